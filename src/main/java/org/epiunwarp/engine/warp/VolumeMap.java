package org.epiunwarp.engine.warp;

import java.util.Arrays;
import org.epiunwarp.engine.grid.Rows;

/**
 * Where one volume of a series recorded the head's point x:
 *
 * <pre>y = T(x) + e (D(x) + E(T(x))).</pre>
 *
 * <p>T is rigid, and the static displacement D moves with the head. The encoding axis e and the
 * eddy currents' displacement E, a quadratic, stay with the scanner.
 *
 * <p>All parameters are lengths: the turn as its arc at a radius, the shift, and E's coefficients
 * for positions in units of that radius.
 */
public final class VolumeMap {
  public static final int RIGID = 6;
  public static final int EDDY = 10;
  public static final int PARAMETERS = RIGID + EDDY;

  public final RigidMotion motion;
  public final double radius;
  private final double perRadius;
  private final double[] parameters;

  private VolumeMap(double[] parameters, double radius) {
    this.parameters = parameters;
    this.radius = radius;
    perRadius = 1 / radius;
    motion =
        new RigidMotion(
            new double[] {parameters[0] / radius, parameters[1] / radius, parameters[2] / radius},
            Arrays.copyOfRange(parameters, 3, RIGID));
  }

  public static VolumeMap of(RigidMotion motion, double radius) {
    double[] parameters = new double[PARAMETERS];
    for (int a = 0; a < 3; a++) {
      parameters[a] = radius * motion.turn[a];
      parameters[3 + a] = motion.shift[a];
    }
    return new VolumeMap(parameters, radius);
  }

  public double parameter(int index) {
    return parameters[index];
  }

  /** About how far a point at the radius lies from where another pose puts it. */
  public double distanceTo(RigidMotion other) {
    double[] others = of(other, radius).parameters;
    double squares = 0;
    for (int k = 0; k < RIGID; k++) {
      squares += (parameters[k] - others[k]) * (parameters[k] - others[k]);
    }
    return Math.sqrt(squares);
  }

  /** With the first so many parameters changed. */
  public VolumeMap plus(double[] step, int count) {
    double[] sum = parameters.clone();
    for (int k = 0; k < count; k++) {
      sum[k] += step[k];
    }
    return new VolumeMap(sum, radius);
  }

  /** E's terms at a position in units of the radius. */
  public static double[] eddyTerms(double x, double y, double z) {
    return new double[] {1, x, y, z, x * x, x * y, x * z, y * y, y * z, z * z};
  }

  /** Their derivatives by x, which runs along e. */
  public static double[] eddyTermSlopes(double x, double y, double z) {
    return new double[] {0, 1, 0, 0, 2 * x, y, z, 0, 0, 0};
  }

  /** The terms whose derivative is not zero. */
  public static int[] stretchingTerms() {
    return new int[] {1, 4, 5, 6};
  }

  /** Writes y, less its static displacement, and gives E's slope along e. */
  public double place(double along, double width, double depth, double[] out) {
    for (int a = 0; a < 3; a++) {
      out[a] = motion.map(a, along, width, depth);
    }
    double[] c = parameters;
    double x = out[0] * perRadius;
    double y = out[1] * perRadius;
    double z = out[2] * perRadius;
    double linear = c[7] + c[11] * y + c[12] * z;
    out[0] +=
        c[6]
            + x * (linear + c[10] * x)
            + y * (c[8] + c[13] * y + c[14] * z)
            + z * (c[9] + c[15] * z);
    return (linear + 2 * c[10] * x) * perRadius;
  }

  /** As {@link #place}, for many points: a row for each axis, and then one of E's slopes. */
  public float[][] place(float[][] points) {
    float[][] y = new float[4][points[0].length];
    for (int a = 0; a < 3; a++) {
      Arrays.fill(y[a], (float) motion.shift[a]);
      Rows.add(
          y[a],
          (float) motion.rotation(a, 0),
          points[0],
          (float) motion.rotation(a, 1),
          points[1],
          (float) motion.rotation(a, 2),
          points[2]);
    }
    if (Arrays.stream(parameters, RIGID, PARAMETERS).anyMatch(c -> c != 0)) {
      addEddy(y);
    }
    return y;
  }

  /** E = c + x (e₀ + e₀₀ x + e₀₁ y + e₀₂ z) + y (e₁ + e₁₁ y + e₁₂ z) + z (e₂ + e₂₂ z). */
  private void addEddy(float[][] y) {
    float[] sum = Rows.filled(y[0].length, (float) parameters[RIGID]);
    float[] factor = y[3];
    int[] firstSquare = {10, 13, 15};
    for (int a = 2; a >= 0; a--) {
      Arrays.fill(factor, (float) (parameters[RIGID + 1 + a] * perRadius));
      for (int b = a; b < 3; b++) {
        Rows.add(
            factor, (float) (parameters[firstSquare[a] + b - a] * perRadius * perRadius), y[b]);
      }
      Rows.addProduct(sum, 1, factor, y[a]);
    }
    Rows.add(factor, (float) (parameters[firstSquare[0]] * perRadius * perRadius), y[0]);
    Rows.add(y[0], 1, sum);
  }
}
