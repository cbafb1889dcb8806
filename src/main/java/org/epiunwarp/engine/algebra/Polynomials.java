package org.epiunwarp.engine.algebra;

/**
 * The products of three Legendre polynomials up to a total degree, on the cube [−1, 1]³. They come
 * by rising degree, so a lower degree's are the first of a higher one's.
 */
public final class Polynomials {
  private final int degree;
  private final int[][] powers;

  public Polynomials(int degree) {
    this.degree = degree;
    powers = new int[count(degree)][];
    int term = 0;
    for (int total = 0; total <= degree; total++) {
      for (int x = total; x >= 0; x--) {
        for (int y = total - x; y >= 0; y--) {
          powers[term++] = new int[] {x, y, total - x - y};
        }
      }
    }
  }

  public static int count(int degree) {
    return (degree + 1) * (degree + 2) * (degree + 3) / 6;
  }

  public int count() {
    return powers.length;
  }

  /** The polynomials of one coordinate, by degree. */
  public double[] at(double x) {
    double[] values = new double[degree + 1];
    values[0] = 1;
    for (int n = 0; n < degree; n++) {
      values[n + 1] = ((2 * n + 1) * x * values[n] - (n > 0 ? n * values[n - 1] : 0)) / (n + 1);
    }
    return values;
  }

  /** One product, given each coordinate's polynomials. */
  public double term(int index, double[] x, double[] y, double[] z) {
    int[] power = powers[index];
    return x[power[0]] * y[power[1]] * z[power[2]];
  }
}
