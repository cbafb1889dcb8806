package org.epiunwarp.job.source.reversed;

import java.util.BitSet;
import java.util.PrimitiveIterator;
import org.epiunwarp.engine.series.RigidAlignment;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesView;
import org.epiunwarp.scan.Thumbnail;

/** The mean of some volumes, each moved onto the first of them. */
final class AlignedMean {
  /** Blocks this wide average the noise away, and still show a spoilt or reversed volume. */
  private static final int BLOCK = 3;

  /** Of the blocks' root mean square. Repeats have 0.02, and a head that turned far has 0.1. */
  private static final double GREATEST_MISFIT = 0.15;

  final float[] values;

  /** The volumes that went into it. */
  final BitSet used = new BitSet();

  private int moved;

  /** Takes every one of the volumes. */
  static AlignedMean ofAll(Series series, BitSet volumes) {
    return new AlignedMean(series, volumes, Double.POSITIVE_INFINITY);
  }

  /** Leaves out those that stay unlike the rest once they are aligned. */
  static AlignedMean ofAlike(Series series, BitSet volumes) {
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
      Thumbnail model = new Thumbnail(first, grid, BLOCK);
      RigidAlignment ontoFirst = new RigidAlignment(first, grid.size(), grid.spacing());
      float[] next = new float[first.length];
      while (numbers.hasNext()) {
        int number = numbers.nextInt();
        float[] aligned = ontoFirst.align(reader.read(next));
        if (model.misfit(new Thumbnail(aligned, grid, BLOCK)) <= greatestMisfit) {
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
  int moved() {
    return moved;
  }
}
