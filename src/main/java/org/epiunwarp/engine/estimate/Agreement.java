package org.epiunwarp.engine.estimate;

import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.model.Pair;

/** How alike the two images of a pair are, with the second multiplied by a gain. */
public final class Agreement {
  public final double squaredDifference;
  public final double correlation;

  Agreement(Pair pair, double gain) {
    double[][] byPlane = new double[pair.first.planes.length][];
    Parallel.forEach(
        byPlane.length,
        p -> byPlane[p] = moments(pair.first.planes[p], pair.second.planes[p], gain));
    double[] sums = new double[5];
    for (double[] moments : byPlane) {
      for (int k = 0; k < sums.length; k++) {
        sums[k] += moments[k];
      }
    }
    squaredDifference = sums[4];
    double cells = (double) pair.grid().cells();
    double covariance = (sums[2] + sums[3] - sums[4]) / 2 - sums[0] * sums[1] / cells;
    double spread = (sums[2] - sums[0] * sums[0] / cells) * (sums[3] - sums[1] * sums[1] / cells);
    correlation = spread > 0 ? covariance / Math.sqrt(spread) : 0;
  }

  /** The part of an earlier squared difference that is left. */
  public double partLeftOf(Agreement before) {
    return before.squaredDifference > 0 ? squaredDifference / before.squaredDifference : 1;
  }

  /** The sums of x, y, x², y² and (x − y)². */
  private static double[] moments(float[] first, float[] second, double gain) {
    double sumX = 0;
    double sumY = 0;
    double squaresX = 0;
    double squaresY = 0;
    double differences = 0;
    for (int i = 0; i < first.length; i++) {
      double x = first[i];
      double y = gain * second[i];
      sumX += x;
      sumY += y;
      squaresX += x * x;
      squaresY += y * y;
      differences += (x - y) * (x - y);
    }
    return new double[] {sumX, sumY, squaresX, squaresY, differences};
  }
}
