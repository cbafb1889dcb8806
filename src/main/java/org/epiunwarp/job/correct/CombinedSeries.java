package org.epiunwarp.job.correct;

import java.util.Arrays;
import java.util.function.BinaryOperator;
import org.epiunwarp.engine.field.Solution;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Vectors;
import org.epiunwarp.job.source.reversed.ReversedScans;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.scan.GradientTable;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesWriter;

/** Makes one series of the two directions', volume by volume. */
final class CombinedSeries {
  private final ReversedScans pair;
  private final Solution solution;

  CombinedSeries(ReversedScans pair, Solution solution) {
    this.pair = pair;
    this.solution = solution;
  }

  /** The first's b-values, each with the direction half way between the two that the head felt. */
  static GradientTable gradients(GradientTable first, GradientTable second) {
    double[][] mean = first.directions();
    double[][] other = second.directions();
    for (int volume = 0; mean != null && other != null && volume < mean.length; volume++) {
      double[] u = mean[volume];
      double[] v = other[volume];
      double length = Vectors.length(u);
      double weight =
          Vectors.dot(u, v) == 0 ? 0 : Math.signum(Vectors.dot(u, v)) * length / Vectors.length(v);
      Arrays.setAll(u, axis -> u[axis] + weight * v[axis]);
      double scale = length == 0 ? 0 : length / Vectors.length(u);
      Arrays.setAll(u, axis -> scale * u[axis]);
    }
    return new GradientTable(first.writtenValues(), mean);
  }

  /** Each volume is the one that best explains the two uncorrected ones. */
  void restore(SeriesWriter writer, Progress listener) {
    write(
        new Series[] {pair.onGrid(0).series(), pair.onGrid(1).series()},
        solution::combine,
        writer,
        listener);
  }

  /**
   * For series that were realigned, whose uncorrected volumes share no columns. Where a scan was
   * stretched it holds the detail, so each counts by the square of its Jacobian.
   */
  void merge(Series first, Series second, SeriesWriter writer, Progress listener) {
    float[] share = shareOfFirst();
    float gain = (float) solution.facts.gain;
    write(
        new Series[] {first, second},
        (a, b) -> {
          for (int i = 0; i < a.length; i++) {
            a[i] = share[i] * a[i] + (1 - share[i]) * gain * b[i];
          }
          return a;
        },
        writer,
        listener);
  }

  private float[] shareOfFirst() {
    float[] seen = pair.mean(1);
    float[] share = new float[seen.length];
    for (int i = 0; i < seen.length; i++) {
      double slope = solution.slope(i);
      double first = Math.pow(Math.max(0, 1 + slope), 2);
      double second = Math.pow(Math.max(0, 1 + solution.facts.secondFactor * slope), 2);
      share[i] = Float.isNaN(seen[i]) ? 1 : (float) (first / (first + second));
    }
    return share;
  }

  private static void write(
      Series[] two, BinaryOperator<float[]> combine, SeriesWriter writer, Progress listener) {
    float[][] values = new float[2][two[0].geometry().voxels()];
    try (Series.Reader first = two[0].open();
        Series.Reader second = two[1].open()) {
      for (int volume = 0; volume < two[0].volumes(); volume++) {
        listener.progress((double) volume / two[0].volumes(), "Combining");
        Parallel.forEach(2, side -> (side == 0 ? first : second).read(values[side]));
        writer.write(combine.apply(values[0], values[1]));
      }
    }
  }
}
