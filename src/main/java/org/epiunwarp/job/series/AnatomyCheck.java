package org.epiunwarp.job.series;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.SeriesView;

/**
 * Holds one volume of a series against the pair's combined image. The two may differ in contrast,
 * so the misfit is the share of the volume's variance that no function of the other image explains.
 */
final class AnatomyCheck {
  /** A rival with less than this share of the misfit is much better. */
  private static final double MUCH_BETTER = 0.75;

  /** Only where the polarities disagree by a voxel or more can the images tell them apart. */
  private static final double LEAST_DISPLACEMENT = 0.5;

  /** In voxels: the head may have slid along the encoding axis, or the scanner been retuned. */
  private static final int FURTHEST_SLIDE = 2;

  private static final int MOST_SAMPLES = 40_000;
  private static final int LEAST_SAMPLES = 400;
  private static final int LEVELS = 16;

  private final int stride;
  private final int[] samples;

  /** The combined image's level of brightness at each sample. */
  private final int[] levels;

  private AnatomyCheck(float[] anatomy, float[] field, Encoding encoding, Geometry grid) {
    int axis = encoding.axis;
    stride = grid.layout(axis).alongStride;
    int count = Math.min(MOST_SAMPLES, anatomy.length);
    // A step that no row's length divides keeps the samples from lining up.
    samples =
        IntStream.range(0, count)
            .map(n -> (int) ((n + 0.618 * n % 1) * anatomy.length / count))
            .filter(
                i ->
                    Float.isFinite(anatomy[i])
                        && Math.abs(encoding.factor * field[i]) > LEAST_DISPLACEMENT)
            .filter(
                i ->
                    i / stride % grid.size(axis) >= FURTHEST_SLIDE
                        && i / stride % grid.size(axis) < grid.size(axis) - FURTHEST_SLIDE)
            .toArray();
    double[] sorted = Arrays.stream(samples).mapToDouble(i -> anatomy[i]).sorted().toArray();
    double white = sorted.length == 0 ? 1 : sorted[(int) (0.99 * sorted.length)];
    levels =
        Arrays.stream(samples)
            .map(i -> Math.max(0, Math.min(LEVELS - 1, (int) (LEVELS * anatomy[i] / white))))
            .toArray();
  }

  /**
   * Warns if the volume fits much better with the opposite polarity, or with no correction. Gives
   * whether it is the former.
   */
  static boolean fitsOppositePolarity(Scan scan, Placement stated, Remarks remarks) {
    float[] anatomy = scan.showsAnatomy() ? stated.anatomy() : null;
    AnatomyCheck check =
        anatomy == null
            ? null
            : new AnatomyCheck(anatomy, stated.values, stated.encoding, scan.geometry());
    if (check == null || check.samples.length < LEAST_SAMPLES) {
      return false;
    }
    BitSet plain = new BitSet();
    plain.set(Math.max(0, scan.gradients().unweighted().nextSetBit(0)));
    float[] volume = SeriesView.select(scan.series(), plain).firstVolume();
    double limit = MUCH_BETTER * check.misfit(stated.apply(volume));
    double opposite = check.misfit(stated.resampler(-1).apply(volume));
    double uncorrected = check.misfit(volume);
    boolean reversed = opposite < limit && opposite < uncorrected;
    if (reversed) {
      remarks.add(
          CorrectionCause.OPPOSITE_POLARITY.say(
              "The series fits the pair's combined image much better with the opposite polarity, so its phase-encoding direction is probably wrong and the distortion was doubled. Mend its sidecar, or give the direction with %s.",
              Option.PE));
    } else if (uncorrected < limit) {
      remarks.add(
          CorrectionCause.FITS_UNCORRECTED.say(
              "The series fits the pair's combined image much better without the correction. It may be corrected already, or not be an echo-planar scan, or have another direction or readout time. Check these, and give the last with %s.",
              Option.READOUT));
    }
    return reversed;
  }

  private double misfit(float[] image) {
    return IntStream.rangeClosed(-FURTHEST_SLIDE, FURTHEST_SLIDE)
        .mapToDouble(slide -> misfit(image, slide * stride))
        .min()
        .orElse(1);
  }

  private double misfit(float[] image, int offset) {
    double[] sums = new double[LEVELS];
    int[] counts = new int[LEVELS];
    double squares = 0;
    for (int n = 0; n < samples.length; n++) {
      // The root keeps a pile-up of signal from outweighing all else.
      float signal = image[samples[n] + offset];
      double value = signal > 0 && Float.isFinite(signal) ? Math.sqrt(signal) : 0;
      sums[levels[n]] += value;
      counts[levels[n]]++;
      squares += value * value;
    }
    double explained =
        IntStream.range(0, LEVELS)
            .mapToDouble(level -> sums[level] * sums[level] / Math.max(1, counts[level]))
            .sum();
    double total = Arrays.stream(sums).sum();
    return (squares - explained) / (squares - total * total / samples.length);
  }
}
