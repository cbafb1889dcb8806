package org.epiunwarp.phantom;

import org.epiunwarp.engine.grid.Axis;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;

/**
 * Scans of a simulated head at 3 T, for trying the program without data of one's own. They are
 * encoded along the second axis: a first scan or a series towards higher indices.
 */
public final class Sample {
  private static final int AXIS = 1;
  private static final double SNR = 40;
  private static final long SEED = 1;
  private static final double TESLA = 3;

  public final Geometry geometry;

  /** The total readout time in seconds. */
  public final double readout;

  private final Scanner scanner;

  /** A head that fills so many cubic voxels, whose edge is given in mm. */
  public Sample(int width, int height, int slices, double mm) {
    int[] size = {width, height, slices};
    geometry = Geometry.of(size, Affine.scaling(mm, mm, mm));
    readout = Scanner.usualReadout(size[AXIS]);
    Axis[] axes = Scanner.axes(size, geometry.spacing());
    scanner = new Scanner(axes, AXIS, new Head(axes, SEED, false), TESLA);
  }

  /** Two spin-echo scans of the still head, in opposite directions. */
  public SimulatedPair pair() {
    return new SimulatedPair(scanner, readout, readout, Scanner.STILL, SNR, SEED);
  }

  /**
   * An undistorted, T1-weighted scan, with the head moved by a map of mm from the grid's middle.
   */
  public float[] structural(Affine pose) {
    float[] image = scanner.image(pose, 0, Contrast.T1_WEIGHTED, Scanner.NOTHING);
    RicianNoise.add(image, Head.GREY_MATTER / SNR, ~SEED);
    return image;
  }

  /** A diffusion series with head motion, eddy currents and a few lost slices. */
  public SimulatedSeries diffusion(int directions) {
    SeriesPlan plan = SeriesPlan.diffusion(directions, 1000);
    plan.lostSlices = directions / 6;
    return new SimulatedSeries(scanner, plan, readout, SNR, SEED);
  }
}
