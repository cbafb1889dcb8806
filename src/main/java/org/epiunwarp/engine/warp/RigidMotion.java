package org.epiunwarp.engine.warp;

/**
 * The map {@code T(x) = R x + t} from where a point of the head lay in the first scan to where it
 * lay in the second. Coordinates are along, width and depth, from the middle of the grid.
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

  public double angle() {
    return length(turn);
  }

  public double distance() {
    return length(shift);
  }

  public boolean isNone() {
    return angle() == 0 && distance() == 0;
  }

  private static double length(double[] v) {
    return Math.sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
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
