package org.epiunwarp.job.correct;

import java.util.Arrays;
import java.util.function.BinaryOperator;
import org.epiunwarp.Correction;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.format.text.GradientTable;
import org.epiunwarp.job.pair.ScanPair;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesWriter;
import org.epiunwarp.scan.Volumes;

/** Makes one series of the two directions', volume by volume. */
final class CombinedSeries {
  private final ScanPair pair;
  private final Correction correction;

  CombinedSeries(ScanPair pair, Correction correction) {
    this.pair = pair;
    this.correction = correction;
  }

  /** The first's b-values, each with the direction half way between the two that the head felt. */
  static GradientTable gradients(GradientTable first, GradientTable second) {
    double[][] mean = first.directions();
    double[][] other = second.directions();
    for (int volume = 0; mean != null && other != null && volume < mean.length; volume++) {
      double[] u = mean[volume];
      double[] v = other[volume];
      double length = Math.sqrt(dot(u, u));
      double weight = dot(u, v) == 0 ? 0 : Math.signum(dot(u, v)) * length / Math.sqrt(dot(v, v));
      Arrays.setAll(u, axis -> u[axis] + weight * v[axis]);
      double scale = length == 0 ? 0 : length / Math.sqrt(dot(u, u));
      Arrays.setAll(u, axis -> scale * u[axis]);
    }
    return new GradientTable(first.writtenValues(), mean);
  }

  private static double dot(double[] u, double[] v) {
    return u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
  }

  /** Each volume is the one that best explains the two uncorrected ones. */
  void restore(SeriesWriter writer, ProgressListener listener) {
    Geometry grid = pair.geometry;
    write(
        new Series[] {pair.firstSeries(), pair.secondSeries()},
        (a, b) ->
            Volumes.values(correction.combine(Volumes.image(a, grid), Volumes.image(b, grid))),
        writer,
        listener);
  }

  /**
   * For series that were realigned, whose uncorrected volumes share no columns. Where a scan was
   * stretched it holds the detail, so each counts by the square of its Jacobian.
   */
  void merge(Series first, Series second, SeriesWriter writer, ProgressListener listener) {
    float[] share = shareOfFirst();
    float gain = (float) correction.gain();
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
    float[] d = Volumes.values(correction.displacement());
    int axis = correction.axis();
    int length = pair.geometry.size(axis);
    int stride = (axis > 0 ? pair.geometry.size(0) : 1) * (axis > 1 ? pair.geometry.size(1) : 1);
    float[] seen = pair.second();
    float[] share = new float[d.length];
    for (int i = 0; i < d.length; i++) {
      int before = i / stride % length > 0 ? 1 : 0;
      int after = i / stride % length + 1 < length ? 1 : 0;
      double slope = (d[i + after * stride] - d[i - before * stride]) / Math.max(1, before + after);
      double first = Math.pow(Math.max(0, 1 + slope), 2);
      double second = Math.pow(Math.max(0, 1 + correction.secondFactor() * slope), 2);
      share[i] = Float.isNaN(seen[i]) ? 1 : (float) (first / (first + second));
    }
    return share;
  }

  private static void write(
      Series[] two,
      BinaryOperator<float[]> combine,
      SeriesWriter writer,
      ProgressListener listener) {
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
