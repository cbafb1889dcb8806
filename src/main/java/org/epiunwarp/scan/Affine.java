package org.epiunwarp.scan;

import java.util.Arrays;
import org.epiunwarp.engine.warp.RigidMotion;

/** An immutable affine map of three-dimensional space. */
public final class Affine {
  private final double[] rows;

  /** From three rows of four numbers, the last of each being the translation. */
  public Affine(double... rows) {
    if (rows.length != 12) {
      throw new IllegalArgumentException("An affine has 12 numbers, not " + rows.length);
    }
    this.rows = rows.clone();
  }

  public static Affine scaling(double x, double y, double z) {
    return new Affine(x, 0, 0, 0, 0, y, 0, 0, 0, 0, z, 0);
  }

  public static Affine of(RigidMotion motion) {
    double[] rows = new double[12];
    Arrays.setAll(rows, i -> i % 4 < 3 ? motion.rotation(i / 4, i % 4) : motion.shift[i / 4]);
    return new Affine(rows);
  }

  /** A turn about the origin, given as a rotation vector in degrees, and then a shift. */
  public static Affine rigid(double[] turn, double[] shift) {
    return of(RigidMotion.ofDegrees(turn, shift));
  }

  /** A turn about the origin, given as a unit quaternion, and then a shift. */
  public static Affine rigid(double a, double b, double c, double d, double... shift) {
    return new Affine(
        1 - 2 * (c * c + d * d),
        2 * (b * c - a * d),
        2 * (b * d + a * c),
        shift[0],
        2 * (b * c + a * d),
        1 - 2 * (b * b + d * d),
        2 * (c * d - a * b),
        shift[1],
        2 * (b * d - a * c),
        2 * (c * d + a * b),
        1 - 2 * (b * b + c * c),
        shift[2]);
  }

  public double get(int row, int column) {
    return rows[4 * row + column];
  }

  public double[] apply(double x, double y, double z) {
    double[] mapped = new double[3];
    for (int row = 0; row < 3; row++) {
      mapped[row] = get(row, 0) * x + get(row, 1) * y + get(row, 2) * z + get(row, 3);
    }
    return mapped;
  }

  /** The map that applies {@code first}, then this. */
  public Affine after(Affine first) {
    double[] product = new double[12];
    for (int row = 0; row < 3; row++) {
      product[4 * row + 3] = get(row, 3);
      for (int column = 0; column < 4; column++) {
        for (int k = 0; k < 3; k++) {
          product[4 * row + column] += get(row, k) * first.get(k, column);
        }
      }
    }
    return new Affine(product);
  }

  public Affine inverse() {
    double determinant = determinant();
    double[] inverse = new double[12];
    for (int row = 0; row < 3; row++) {
      for (int column = 0; column < 3; column++) {
        inverse[4 * row + column] = cofactor(column, row) / determinant;
        inverse[4 * row + 3] -= inverse[4 * row + column] * get(column, 3);
      }
    }
    return new Affine(inverse);
  }

  public double determinant() {
    return get(0, 0) * cofactor(0, 0) + get(0, 1) * cofactor(0, 1) + get(0, 2) * cofactor(0, 2);
  }

  /** How far one step along each input axis goes. */
  public double[] stepLengths() {
    double[] lengths = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      lengths[axis] = Math.hypot(Math.hypot(get(0, axis), get(1, axis)), get(2, axis));
    }
    return lengths;
  }

  /** The input axis that runs most nearly along an output axis. */
  int axisAlong(int row) {
    double[] lengths = stepLengths();
    int best = 0;
    for (int axis = 1; axis < 3; axis++) {
      if (Math.abs(get(row, axis)) / lengths[axis] > Math.abs(get(row, best)) / lengths[best]) {
        best = axis;
      }
    }
    return best;
  }

  public Affine scaled(double factor) {
    return scaling(factor, factor, factor).after(this);
  }

  /** Whether the axes span space, with steps and an origin that a scan could have in some unit. */
  public boolean isUsable() {
    double[] lengths = stepLengths();
    for (int axis = 0; axis < 3; axis++) {
      if (!(Limits.isVoxelEdge(lengths[axis]) && Math.abs(get(axis, 3)) < Limits.LENGTH)) {
        return false;
      }
    }
    return Math.abs(determinant()) > 1e-3 * lengths[0] * lengths[1] * lengths[2];
  }

  private double cofactor(int i, int j) {
    return get((i + 1) % 3, (j + 1) % 3) * get((i + 2) % 3, (j + 2) % 3)
        - get((i + 1) % 3, (j + 2) % 3) * get((i + 2) % 3, (j + 1) % 3);
  }
}
