package org.epiunwarp.engine.warp;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.grid.Vectors;

/**
 * The map {@code T(x) = R x + t} from where a point of the head lay in the first scan to where it
 * lay in the second. Coordinates are in mm from the middle of the grid: along an image's own axes
 * or, within the engine, along a {@link Layout}'s.
 */
public final class RigidMotion {
  public static final RigidMotion NONE = new RigidMotion(new double[3], new double[3]);

  /** R as a rotation vector, in radians. */
  public final double[] turn;

  public final double[] shift;
  private final double[][] rotation = new double[3][3];

  public RigidMotion(double[] turn, double[] shift) {
    this.turn = turn;
    this.shift = shift;
    // Rodrigues' formula.
    double angle = angle();
    double cosine = StrictMath.cos(angle);
    double cross = angle == 0 ? 0 : StrictMath.sin(angle) / angle;
    double outer = angle == 0 ? 0 : (1 - cosine) / (angle * angle);
    for (int i = 0; i < 3; i++) {
      int j = (i + 1) % 3;
      int k = (i + 2) % 3;
      rotation[i][i] = cosine + outer * turn[i] * turn[i];
      rotation[i][j] = outer * turn[i] * turn[j] - cross * turn[k];
      rotation[j][i] = outer * turn[i] * turn[j] + cross * turn[k];
    }
  }

  /** Takes the rotation vector in degrees, as it is stored and shown. */
  public static RigidMotion ofDegrees(double[] turn, double[] shift) {
    return new RigidMotion(Arrays.stream(turn).map(Math::toRadians).toArray(), shift.clone());
  }

  public double[] turnDegrees() {
    // Adding zero turns −0 into 0.
    return Arrays.stream(turn).map(part -> Math.toDegrees(part) + 0.0).toArray();
  }

  public double degrees() {
    return Math.toDegrees(angle());
  }

  /** From the image's axes to a layout's along, width and depth. */
  public RigidMotion in(Layout layout) {
    return permuted(layout.axes(), layout.handedness());
  }

  /** The inverse of {@link #in}. */
  public RigidMotion outOf(Layout layout) {
    int[] inverse = new int[3];
    IntStream.range(0, 3).forEach(a -> inverse[layout.axes()[a]] = a);
    return permuted(inverse, layout.handedness());
  }

  private RigidMotion permuted(int[] axes, int handedness) {
    return new RigidMotion(
        Arrays.stream(axes).mapToDouble(a -> handedness * turn[a]).toArray(),
        Arrays.stream(axes).mapToDouble(a -> shift[a]).toArray());
  }

  /** Rᵀv: a direction of the scanner, as the moved head felt it. */
  public double[] turnBack(double[] v) {
    return IntStream.range(0, 3)
        .mapToDouble(a -> rotation[0][a] * v[0] + rotation[1][a] * v[1] + rotation[2][a] * v[2])
        .toArray();
  }

  public RigidMotion inverse() {
    return new RigidMotion(
        Arrays.stream(turn).map(part -> -part).toArray(),
        Arrays.stream(turnBack(shift)).map(part -> -part).toArray());
  }

  public double angle() {
    return Vectors.length(turn);
  }

  public double distance() {
    return Vectors.length(shift);
  }

  public boolean isNone() {
    return angle() == 0 && distance() == 0;
  }

  /** One coordinate of T(x). */
  public double map(int coordinate, double along, double width, double depth) {
    double[] row = rotation[coordinate];
    return row[0] * along + row[1] * width + row[2] * depth + shift[coordinate];
  }

  /** One entry of R. */
  public double rotation(int row, int column) {
    return rotation[row][column];
  }
}
