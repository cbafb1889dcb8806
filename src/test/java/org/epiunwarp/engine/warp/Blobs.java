package org.epiunwarp.engine.warp;

import java.util.Arrays;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.epiunwarp.engine.grid.Axis;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.scan.Affine;

/** A smooth head and a smooth field, known at every point, and the scans that they give. */
public final class Blobs {
  public static final Grid GRID = new Grid(new Axis(40, 2), new Axis(36, 2.2), new Axis(28, 2.6));
  public static final double RADIUS = 20;

  /** Each blob's centre, width and height. */
  private final double[][] blobs = new double[40][];

  /** The greatest displacement in mm. */
  private final double reach;

  public Blobs(double reach) {
    this.reach = reach;
    Random random = new Random(1);
    Arrays.setAll(
        blobs,
        n ->
            new double[] {
              random.nextDouble(-18, 18),
              random.nextDouble(-18, 18),
              random.nextDouble(-16, 16),
              random.nextDouble(4, 6),
              random.nextDouble(40, 120)
            });
  }

  /** From degrees and mm. */
  public static RigidMotion pose(double... turnAndShift) {
    return new RigidMotion(
        Arrays.stream(turnAndShift, 0, 3).map(Math::toRadians).toArray(),
        Arrays.copyOfRange(turnAndShift, 3, 6));
  }

  /** A pose with the first few terms of an eddy field, in mm. */
  public static VolumeMap map(RigidMotion pose, double... eddy) {
    double[] step = new double[VolumeMap.PARAMETERS];
    System.arraycopy(eddy, 0, step, VolumeMap.RIGID, eddy.length);
    return VolumeMap.of(pose, RADIUS).plus(step, step.length);
  }

  public double brightness(double[] x) {
    double sum = 0;
    for (double[] b : blobs) {
      double squared =
          (x[0] - b[0]) * (x[0] - b[0])
              + (x[1] - b[1]) * (x[1] - b[1])
              + (x[2] - b[2]) * (x[2] - b[2]);
      sum += b[4] * Math.exp(-squared / (2 * b[3] * b[3]));
    }
    return sum;
  }

  /** In mm. */
  private double displacement(double[] x) {
    return reach * Math.sin(x[0] / 15 + x[1] / 20) * Math.cos(x[2] / 18);
  }

  public Volume head() {
    return sampled(this::brightness);
  }

  public Distortion distortion(RigidMotion pose) {
    return Distortion.of(sampled(x -> displacement(x) / GRID.along.spacing), 1, pose);
  }

  /**
   * The scan under {@link VolumeMap}'s formula, inverted by iteration, with a differenced Jacobian.
   */
  public Volume recorded(VolumeMap map) {
    Affine rigid =
        Affine.rigid(
            Arrays.stream(map.motion.turn).map(Math::toDegrees).toArray(), map.motion.shift);
    return sampled(
        y -> {
          double[] x = y.clone();
          for (int step = 0; step < 15; step++) {
            double[] there = place(x, rigid, map);
            Arrays.setAll(x, a -> x[a] - there[a] + y[a]);
          }
          double[] here = place(x, rigid, map);
          double[] jacobian = new double[12];
          for (int a = 0; a < 3; a++) {
            double[] beside = x.clone();
            beside[a] += 1e-5;
            double[] there = place(beside, rigid, map);
            for (int row = 0; row < 3; row++) {
              jacobian[4 * row + a] = (there[row] - here[row]) / 1e-5;
            }
          }
          return brightness(x) / new Affine(jacobian).determinant();
        });
  }

  private double[] place(double[] x, Affine rigid, VolumeMap map) {
    double[] y = rigid.apply(x[0], x[1], x[2]);
    double[] terms = VolumeMap.eddyTerms(y[0] / map.radius, y[1] / map.radius, y[2] / map.radius);
    for (int k = 0; k < terms.length; k++) {
      y[0] += map.parameter(VolumeMap.RIGID + k) * terms[k];
    }
    y[0] += displacement(x);
    return y;
  }

  private static Volume sampled(ToDoubleFunction<double[]> function) {
    Volume volume = Volume.onCells(GRID);
    int width = GRID.width.cells;
    Parallel.forEach(
        GRID.along.cells,
        p -> {
          for (int c = 0; c < GRID.columns(); c++) {
            volume.planes[p][c] =
                (float)
                    function.applyAsDouble(
                        new double[] {
                          GRID.along.position(p),
                          GRID.width.position(c % width),
                          GRID.depth.position(Math.floorDiv(c, width))
                        });
          }
        });
    return volume;
  }
}
