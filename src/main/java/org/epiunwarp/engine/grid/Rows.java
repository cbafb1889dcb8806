package org.epiunwarp.engine.grid;

/**
 * Element-wise arithmetic on equally long arrays. The output comes first and may be an input.
 *
 * <p>Hot code is built from these few loops, and not from its own: in a run of a second or two,
 * compiling one more loop costs more than a few passes over a row that is in cache.
 */
public final class Rows {
  private Rows() {}

  /** Has the loops compiled. Until then they are far slower. */
  public static void warmUp() {
    RowLoop.warmUp();
  }

  public static void copy(float[] from, float[] to) {
    System.arraycopy(from, 0, to, 0, to.length);
  }

  public static float[] filled(int length, float value) {
    float[] row = new float[length];
    fill(row, value);
    return row;
  }

  public static void fill(float[] out, float value) {
    RowLoop.FILL.run(out, value, out, 0, out);
  }

  public static void clear(float[] out) {
    fill(out, 0);
  }

  /** out = |x|. */
  public static void magnitude(float[] out, float[] x) {
    RowLoop.MAGNITUDE.run(out, 0, x, 0, x);
  }

  /** out = a·x. */
  public static void scale(float[] out, float a, float[] x) {
    RowLoop.SCALE.run(out, a, x, 0, x);
  }

  /** out = a·x + b·y. */
  public static void sum(float[] out, float a, float[] x, float b, float[] y) {
    RowLoop.SUM.run(out, a, x, b, y);
  }

  /** out += a·x. */
  public static void add(float[] out, float a, float[] x) {
    sum(out, 1, out, a, x);
  }

  /** out += a. */
  public static void add(float[] out, float a) {
    RowLoop.ADD_CONSTANT.run(out, a, out, 0, out);
  }

  /** out += a·x + b·y. */
  public static void add(float[] out, float a, float[] x, float b, float[] y) {
    RowLoop.ADD_TWO.run(out, a, x, b, y);
  }

  /** out += a·x + b·y + c·z, where z is not the output. */
  public static void add(float[] out, float a, float[] x, float b, float[] y, float c, float[] z) {
    add(out, a, x, b, y);
    add(out, c, z);
  }

  /** out = Σ weights[n]·rows[first + n], where no row is the output. */
  public static void combine(float[] out, float[] weights, float[][] rows, int first) {
    int n = 2 - weights.length % 2;
    sum(out, weights[0], rows[first], n == 2 ? weights[1] : 0, rows[first + n - 1]);
    for (; n < weights.length; n += 2) {
      add(out, weights[n], rows[first + n], weights[n + 1], rows[first + n + 1]);
    }
  }

  /** out = x·y. */
  public static void multiply(float[] out, float[] x, float[] y) {
    RowLoop.MULTIPLY.run(out, 0, x, 0, y);
  }

  /** out = x/y. */
  public static void divide(float[] out, float[] x, float[] y) {
    RowLoop.DIVIDE.run(out, 0, x, 0, y);
  }

  /** out += a·x·y. */
  public static void addProduct(float[] out, float a, float[] x, float[] y) {
    RowLoop.ADD_PRODUCT.run(out, a, x, 0, y);
  }

  public static void min(float[] out, float[] x, float[] y) {
    RowLoop.MIN.run(out, 0, x, 0, y);
  }

  public static void max(float[] out, float[] x, float[] y) {
    RowLoop.MAX.run(out, 0, x, 0, y);
  }

  /** Keeps each value between two bounds. */
  public static void clamp(float[] out, float low, float high) {
    RowLoop.CLAMP.run(out, low, out, high, out);
  }

  /** Sums in double precision, in four fixed strands so that the additions overlap. */
  public static double dot(float[] x, float[] y) {
    return dot(x, y, x.length);
  }

  /** The same for the first so many. */
  public static double dot(float[] x, float[] y, int count) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int i = 0;
    for (; i < count - 3; i += 4) {
      a += x[i] * y[i];
      b += x[i + 1] * y[i + 1];
      c += x[i + 2] * y[i + 2];
      d += x[i + 3] * y[i + 3];
    }
    for (; i < count; i++) {
      a += x[i] * y[i];
    }
    return a + b + c + d;
  }

  /** How many values are NaN or infinite. */
  public static int countMissing(float[] x) {
    if (Double.isFinite(total(x))) {
      return 0;
    }
    int count = 0;
    for (float value : x) {
      if (!(Math.abs(value) <= Float.MAX_VALUE)) {
        count++;
      }
    }
    return count;
  }

  /** With zeros for what is NaN or infinite: a copy, or the very array if it has no such value. */
  public static float[] finite(float[] x) {
    float[] values = countMissing(x) == 0 ? x : x.clone();
    for (int i = 0; values != x && i < values.length; i++) {
      values[i] = Float.isFinite(values[i]) ? values[i] : 0;
    }
    return values;
  }

  public static boolean hasNegative(float[] x) {
    for (float value : x) {
      if (value < 0) {
        return true;
      }
    }
    return false;
  }

  public static double total(float[] x) {
    double total = 0;
    int i = 0;
    for (; i + 4 <= x.length; i += 4) {
      total += ((double) x[i] + x[i + 1]) + ((double) x[i + 2] + x[i + 3]);
    }
    for (; i < x.length; i++) {
      total += x[i];
    }
    return total;
  }
}
