package org.epiunwarp.phantom;

import java.util.Random;
import org.epiunwarp.scan.Affine;

/** A phantom's two scans and the truth behind them, as flat arrays with the first index fastest. */
public final class SimulatedPair {
  private static final double MAP_NOISE = Head.GREY_MATTER / 60;

  public final float[] first;
  public final float[] second;

  /** The head as it lay for the first scan, without distortion or noise. */
  public final float[] object;

  /** The off-resonance field during the first scan, at the object's voxel centres. */
  public final float[] fieldHz;

  /** 1 in the object's brain and the fluid around it, 0 elsewhere. */
  public final float[] mask;

  /** The first scan is encoded towards higher indices, and the second the other way. */
  SimulatedPair(
      Scanner scanner,
      double firstReadout,
      double secondReadout,
      Affine secondPose,
      double snr,
      long seed) {
    first = scanner.image(Scanner.STILL, firstReadout, Contrast.SPIN_ECHO, Scanner.NOTHING);
    second = scanner.image(secondPose, -secondReadout, Contrast.SPIN_ECHO, Scanner.NOTHING);
    RicianNoise.add(first, Head.GREY_MATTER / snr, 2 * seed);
    RicianNoise.add(second, Head.GREY_MATTER / snr, 2 * seed + 1);
    object = scanner.image(Scanner.STILL, 0, Contrast.SPIN_ECHO, Scanner.NOTHING);
    fieldHz = scanner.atCentres(scanner.field::hertz);
    mask = scanner.atCentres((x, y, z) -> scanner.head.isBrain(x, y, z) ? 1 : 0);
  }

  /** A gradient-echo map of the still head: the phase difference in radians, and the magnitude. */
  public float[][] map(double echoGap) {
    Random random = new Random(0);
    float[][] map = new float[2][object.length];
    for (int i = 0; i < object.length; i++) {
      double angle = 2 * Math.PI * fieldHz[i] * echoGap;
      double real = object[i] * StrictMath.cos(angle) + MAP_NOISE * random.nextGaussian();
      double imaginary = object[i] * StrictMath.sin(angle) + MAP_NOISE * random.nextGaussian();
      map[0][i] = (float) StrictMath.atan2(imaginary, real);
      map[1][i] = (float) Head.length(real, imaginary, 0);
    }
    return map;
  }
}
