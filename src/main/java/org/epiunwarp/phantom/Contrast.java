package org.epiunwarp.phantom;

/** How bright each tissue is under one kind of scan. */
final class Contrast {
  static final Contrast SPIN_ECHO = new Contrast(370, Head.GREY_MATTER, 500, 1250, 1);
  static final Contrast GRADIENT_ECHO = new Contrast(520, 660, 480, 780, 0.6);

  static final Contrast T1_WEIGHTED = new Contrast(800, 540, 650, 170, 1.9);

  // Diffusivities in mm²/s.
  private static final double ALONG_FIBRES = 1.7e-3;
  private static final double ACROSS_FIBRES = 0.3e-3;
  private static final double IN_GREY_MATTER = 0.8e-3;
  private static final double IN_FLUID = 3e-3;
  private static final double IN_SCALP = 1.2e-3;

  final double grey;
  final double nuclei;
  final double fluid;

  /** Of scalp and neck, as a multiple of their signal in a spin echo. */
  final double outside;

  /** With any gradient across its fibres. */
  private final double white;

  private final double b;
  private final double[] gradient;

  private Contrast(double white, double grey, double nuclei, double fluid, double outside) {
    this.white = white;
    this.grey = grey;
    this.nuclei = nuclei;
    this.fluid = fluid;
    this.outside = outside;
    b = 0;
    gradient = new double[3];
  }

  /** A spin echo with diffusion weighting along a unit vector in the head's own axes. */
  Contrast(double b, double[] gradient) {
    white = SPIN_ECHO.white * Math.exp(-b * ACROSS_FIBRES);
    grey = SPIN_ECHO.grey * Math.exp(-b * IN_GREY_MATTER);
    nuclei = SPIN_ECHO.nuclei * Math.exp(-b * IN_GREY_MATTER);
    fluid = SPIN_ECHO.fluid * Math.exp(-b * IN_FLUID);
    outside = Math.exp(-b * IN_SCALP);
    this.b = b;
    this.gradient = gradient;
  }

  /** White matter at a position in units of the brain's radii. */
  double white(double u, double v, double w) {
    if (b == 0) {
      return white;
    }
    double[] fibre = Head.fibre(u, v, w);
    double cosine = fibre[0] * gradient[0] + fibre[1] * gradient[1] + fibre[2] * gradient[2];
    return white * Math.exp(-b * (ALONG_FIBRES - ACROSS_FIBRES) * cosine * cosine);
  }
}
