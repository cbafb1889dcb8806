package org.epiunwarp.engine.grid;

/** Short vectors in double precision. */
public final class Vectors {
  private Vectors() {}

  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int k = 0; k < a.length; k++) {
      sum += a[k] * b[k];
    }
    return sum;
  }

  public static double length(double[] vector) {
    return Math.sqrt(dot(vector, vector));
  }
}
