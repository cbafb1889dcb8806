package org.epiunwarp.phantom;

import org.epiunwarp.engine.grid.Axis;

/**
 * Anatomy: scalp, skull, fluid, a folded cortex, white matter, nuclei and ventricles. Positions are
 * in mm from the middle of the grid, with x to the right, y to the front and z up. Inside, (u, v,
 * w) are counted from the middle of the brain, in units of the brain's radii.
 */
final class Head {
  static final double GREY_MATTER = 600;
  private static final double SCALP = 170;
  private static final double FATTY_SCALP = 620;
  private static final double MUSCLE = 260;

  /** The brain's share of the field of view, which leaves room for the scalp and for distortion. */
  private static final double FILL = 0.76;

  /** With a neck, the field of view runs between these heights, in radii. */
  private static final double LOWEST = -1.3;

  private static final double HIGHEST = 0.85;

  private static final double SCALP_START = 1.08;
  private static final double SCALP_END = 1.15;
  private static final double FOLDS_PER_RADIUS = 3.1;

  /** The brain's radii in mm. */
  final double[] radii = new double[3];

  /** How far the brain's middle lies above that of the grid, in mm. */
  final double lift;

  private final boolean neck;
  private final Waves waves;

  /** The width of an edge, in radii: about a voxel, so that edges show partial volume. */
  private final double blur;

  /** A head with a neck also has a bright scalp, and the field of view cuts it off at both ends. */
  Head(Axis[] axes, long seed, boolean neck) {
    this.neck = neck;
    double longest = Math.max(axes[0].extent(), Math.max(axes[1].extent(), axes[2].extent()));
    double finest = Double.POSITIVE_INFINITY;
    for (int d = 0; d < radii.length; d++) {
      // A thin slab cuts through the head rather than flattening it.
      double fill = neck && d == 2 ? 2 / (HIGHEST - LOWEST) : FILL;
      radii[d] = fill * Math.max(axes[d].extent(), 0.6 * longest) / 2;
      finest = Math.min(finest, axes[d].spacing / radii[d]);
    }
    lift = neck ? -radii[2] * (LOWEST + HIGHEST) / 2 : 0;
    blur = 1.5 * finest;
    waves = new Waves(seed);
  }

  boolean isBrain(double x, double y, double z) {
    return radius(x / radii[0], y / radii[1], (z - lift) / radii[2]) < 1;
  }

  double signal(double x, double y, double z, Contrast contrast) {
    double u = x / radii[0];
    double v = y / radii[1];
    double w = (z - lift) / radii[2];
    double radius = radius(u, v, w);
    double below = neck ? neck(u, v, w, contrast) : 0;
    if (radius > SCALP_END + blur) {
      return below;
    }
    double skin = contrast.outside * (neck ? FATTY_SCALP : SCALP);
    double scalp = mix(below, skin * inside(SCALP_START - radius), inside(radius - SCALP_END));
    double brain = inside(radius - 1);
    if (brain == 0) {
      return scalp;
    }
    double tissue =
        withDeepParts(folded(u, v, w, 1 - radius, contrast), Math.abs(u), v, w, contrast);
    double texture = 1 + 0.035 * waves.at(7 * v + 1, 7 * w + 2, 7 * u + 3);
    return mix(scalp, tissue * texture, brain);
  }

  /** Muscle under fat, round a dark spine with the cord in its fluid. */
  private double neck(double u, double v, double w, Contrast contrast) {
    if (w > 0) {
      return 0;
    }
    double fromAxis = length(u, 1.1 * (v + 0.25), 0);
    double muscle = MUSCLE * (1 + 0.2 * waves.at(4 * u, 4 * v, w));
    double flesh = contrast.outside * mix(FATTY_SCALP, muscle, inside(fromAxis - 0.58));
    double canal = mix(contrast.fluid, contrast.grey, inside(fromAxis - 0.08));
    double spine = canal * inside(fromAxis - 0.14);
    return mix(flesh, spine, inside(fromAxis - 0.24)) * inside(fromAxis - 0.66);
  }

  /**
   * The unit vector along white matter's fibres: across at the midline, and fanning out from it.
   */
  static double[] fibre(double u, double v, double w) {
    double x = 1 / (1 + 16 * u * u);
    double y = 2 * u * (0.5 + v);
    double z = 2 * u * w + 0.6 * v;
    double length = length(x, y, z);
    return new double[] {x / length, y / length, z / length};
  }

  /** An egg, narrower at the front. */
  private static double radius(double u, double v, double w) {
    return length(u * (1 + 0.09 * Math.max(-1, Math.min(1, v))), v, w);
  }

  /** White matter under a cortex that follows the surface, the sulci and the midline fissure. */
  private double folded(double u, double v, double w, double depth, Contrast contrast) {
    double wave = waves.at(FOLDS_PER_RADIUS * u, 1.2 * FOLDS_PER_RADIUS * v, FOLDS_PER_RADIUS * w);
    double toSulcus = 0.055 * Math.abs(wave) + 0.5 * Math.max(0, depth - 0.24) + 0.012 * depth;
    double toFissure = Math.abs(u) + Math.max(0, depth - 0.48);
    double toFluid = Math.min(depth - 0.02, Math.min(toSulcus, toFissure));
    double tissue = mix(contrast.white(u, v, w), contrast.grey, inside(toFluid - 0.048));
    return mix(tissue, contrast.fluid, inside(toFluid - 0.006));
  }

  /** Lays the paired nuclei and the bowed ventricles over the tissue. */
  private double withDeepParts(double tissue, double side, double v, double w, Contrast contrast) {
    double putamen = length((side - 0.36) / 0.09, (v - 0.1) / 0.2, (w + 0.05) / 0.22);
    double thalamus = length((side - 0.14) / 0.12, (v + 0.12) / 0.15, (w + 0.18) / 0.17);
    double nuclei = inside(0.1 * (Math.min(putamen, thalamus) - 1));
    double bow = 0.08 + 0.9 * (v - 0.08) * (v - 0.08);
    double ventricle = length((side - bow) / 0.07, (v + 0.03) / 0.44, (w - 0.1 + v * v) / 0.22);
    return mix(
        mix(tissue, contrast.nuclei, nuclei), contrast.fluid, inside(0.08 * (ventricle - 1)));
  }

  /** Falls smoothly from 1 to 0 as a signed distance passes through zero. */
  private double inside(double distance) {
    double t = 0.5 - distance / blur;
    return t <= 0 ? 0 : t >= 1 ? 1 : t * t * (3 - 2 * t);
  }

  static double mix(double from, double to, double share) {
    return from + share * (to - from);
  }

  static double length(double x, double y, double z) {
    return Math.sqrt(x * x + y * y + z * z);
  }
}
