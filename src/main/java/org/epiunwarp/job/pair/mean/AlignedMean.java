package org.epiunwarp.job.pair.mean;

import java.util.BitSet;
import java.util.PrimitiveIterator;
import org.epiunwarp.engine.series.RigidAlignment;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesView;

/** The mean of some volumes, each moved onto the first of them. */
public final class AlignedMean {
  /** Blocks this wide average the noise away, and still show a spoilt or reversed volume. */
  private static final int BLOCK = 3;

  /** Of the blocks' root mean square. Repeats have 0.02, and a head that turned far has 0.1. */
  private static final double GREATEST_MISFIT = 0.15;

  public final float[] values;

  /** The volumes that went into it. */
  public final BitSet used = new BitSet();

  private int moved;

  /** Takes every one of the volumes. */
  public static AlignedMean ofAll(Series series, BitSet volumes) {
    return new AlignedMean(series, volumes, Double.POSITIVE_INFINITY);
  }

  /** Leaves out those that stay unlike the rest once they are aligned. */
  public static AlignedMean ofAlike(Series series, BitSet volumes) {
    AlignedMean mean = new AlignedMean(series, volumes, GREATEST_MISFIT);
    BitSet rest = (BitSet) volumes.clone();
    rest.andNot(mean.used);
    if (rest.cardinality() <= mean.used.cardinality()) {
      return mean;
    }
    // The first volume may be the odd one.
    AlignedMean other = new AlignedMean(series, rest, GREATEST_MISFIT);
    return other.used.cardinality() > mean.used.cardinality() ? other : mean;
  }

  private AlignedMean(Series series, BitSet volumes, double greatestMisfit) {
    Geometry grid = series.geometry();
    PrimitiveIterator.OfInt numbers = volumes.stream().iterator();
    try (Series.Reader reader = SeriesView.select(series, volumes).open()) {
      float[] first = reader.read(new float[grid.voxels()]);
      used.set(numbers.nextInt());
      if (!numbers.hasNext()) {
        values = first;
        return;
      }
      values = first.clone();
      double[] model = blocks(first, grid);
      float[] next = new float[first.length];
      while (numbers.hasNext()) {
        int number = numbers.nextInt();
        float[] aligned =
            RigidAlignment.onto(first, reader.read(next), grid.size(), grid.spacing());
        if (misfit(model, blocks(aligned, grid)) <= greatestMisfit) {
          used.set(number);
          moved += aligned == next ? 0 : 1;
          add(aligned, used.cardinality());
        }
      }
    }
  }

  private void add(float[] volume, int count) {
    for (int i = 0; i < values.length; i++) {
      values[i] += (volume[i] - values[i]) / count;
    }
  }

  /** How many of the volumes used had moved. */
  public int moved() {
    return moved;
  }

  private static double[] blocks(float[] volume, Geometry grid) {
    int width = (grid.size(0) + BLOCK - 1) / BLOCK;
    int height = (grid.size(1) + BLOCK - 1) / BLOCK;
    double[] sums = new double[width * height * ((grid.size(2) + BLOCK - 1) / BLOCK)];
    for (int row = 0, at = 0; at < volume.length; row++) {
      int start = width * (row % grid.size(1) / BLOCK + height * (row / grid.size(1) / BLOCK));
      for (int i = 0; i < grid.size(0); i++, at++) {
        sums[start + i / BLOCK] += Float.isFinite(volume[at]) ? volume[at] : 0;
      }
    }
    return sums;
  }

  /** What the best gain leaves of the difference: the sine of the angle between the two. */
  private static double misfit(double[] a, double[] b) {
    double aa = 0;
    double ab = 0;
    double bb = 0;
    for (int i = 0; i < a.length; i++) {
      aa += a[i] * a[i];
      ab += a[i] * b[i];
      bb += b[i] * b[i];
    }
    return aa * bb > 0 ? Math.sqrt(Math.max(0, 1 - ab * ab / (aa * bb))) : 1;
  }
}
