package org.epiunwarp.scan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.epiunwarp.InputException;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remarks;
import org.jspecify.annotations.Nullable;

/**
 * Finds the volumes in plain stacks, which hold slice after slice and have no header to say where
 * one volume ends.
 */
public final class PlainStacks {
  private static final int FEWEST_SLICES = 3;

  /**
   * In standard errors: how much more a slice must resemble the one a volume on than its
   * neighbours.
   */
  private static final double SURE = 5;

  private static final double SUSPECT = 3.5;

  /** Slices that share no more of their detail than this show different things. */
  private static final double LEAST_LIKENESS = 0.1;

  /** No slab is this much deeper than it is wide. */
  private static final double TOO_DEEP = 1.5;

  private PlainStacks() {}

  /**
   * Cuts each plain stack by the user's word, or else by a repeating pattern in it or in another
   * scan of its kind.
   */
  public static List<Scan> cut(List<Scan> scans, Remarks remarks) {
    List<Geometry> volumes = new ArrayList<>();
    List<Repeat> repeats = new ArrayList<>();
    for (Scan scan : scans) {
      Repeat repeat = isPlain(scan) && scan.overrides().slices == 0 ? Repeat.in(scan) : Repeat.NONE;
      repeats.add(repeat);
      volumes.add((repeat.score > SURE ? scan.cut(repeat.slices) : scan).geometry());
    }
    List<Scan> cut = new ArrayList<>();
    for (int n = 0; n < scans.size(); n++) {
      cut.add(cut(scans.get(n), volumes, repeats.get(n), remarks));
    }
    return cut;
  }

  /** The same for a scan alone, whose volumes may be known to have a certain grid. */
  public static Scan cut(Scan scan, @Nullable Geometry volume, Remarks remarks) {
    return isPlain(scan)
            && scan.overrides().slices == 0
            && volume != null
            && fits(volume, scan.geometry())
        ? inferred(scan, volume.size(2), remarks)
        : cut(Collections.singletonList(scan), remarks).get(0);
  }

  private static boolean isPlain(Scan scan) {
    return scan.volumes() == 1 && !scan.geometry().isOriented();
  }

  private static boolean fits(Geometry volume, Geometry stack) {
    return volume.size(0) == stack.size(0)
        && volume.size(1) == stack.size(1)
        && stack.size(2) % volume.size(2) == 0;
  }

  private static Scan cut(Scan scan, List<Geometry> volumes, Repeat repeat, Remarks remarks) {
    Geometry stack = scan.geometry();
    int given = scan.overrides().slices;
    if (!isPlain(scan) || given == stack.size(2)) {
      return scan;
    }
    if (given > 0 && stack.size(2) % given != 0) {
      throw InputException.of(
          Refusal.BAD_IMAGE,
          scan.name(),
          "its %d planes do not make whole volumes of %d slices. Check %s.",
          stack.size(2),
          given,
          Option.SLICES);
    }
    if (given > 0) {
      return scan.cut(given);
    }
    int slices =
        volumes.stream()
            // Thinner slices explain a greater number of them too.
            .filter(volume -> fits(volume, stack) && volume.spacing()[2] < 1.5 * stack.spacing()[2])
            .mapToInt(volume -> volume.size(2))
            .min()
            .orElse(stack.size(2));
    double[] mm = stack.spacing();
    boolean deep =
        slices * mm[2] > TOO_DEEP * Math.max(stack.size(0) * mm[0], stack.size(1) * mm[1]);
    if (slices == stack.size(2) && (deep || repeat.score > SUSPECT)) {
      remarks.add(
          StackCause.MAY_BE_SERIES
              .say(
                  "its %d slices were taken as one volume, but %s. If it is a series, give %s.",
                  slices,
                  deep
                      ? "that is far deeper than it is wide"
                      : "they may repeat after " + repeat.slices,
                  Option.SLICES)
              .about(scan.name()));
    }
    return inferred(scan, slices, remarks);
  }

  private static Scan inferred(Scan scan, int slices, Remarks remarks) {
    int planes = scan.geometry().size(2);
    if (slices == planes) {
      return scan;
    }
    remarks.add(
        StackCause.STACK_CUT
            .say(
                "its %d planes were taken as %d volumes of %d slices. If that is wrong, give %s.",
                planes, planes / slices, slices, Option.SLICES)
            .about(scan.name()));
    return scan.cut(slices);
  }

  /** Within a volume, slices grow less alike with their distance. A series has a peak. */
  private static final class Repeat {
    static final Repeat NONE = new Repeat(0, 0);

    /** More pairs of slices than this add nothing to the certainty. */
    private static final int MOST_PAIRS = 200;

    final int slices;
    final double score;

    Repeat(int slices, double score) {
      this.slices = slices;
      this.score = score;
    }

    /** The shortest that is sure, or else the likeliest. */
    static Repeat in(Scan stack) {
      int planes = stack.geometry().size(2);
      float[] detail = detail(stack.series());
      Repeat best = NONE;
      for (int period = FEWEST_SLICES; 2 * period <= planes && best.score <= SURE; period++) {
        double score = planes % period == 0 ? peak(detail, planes, period) : 0;
        best = score > best.score ? new Repeat(period, score) : best;
      }
      return best;
    }

    /**
     * Each plane's differences over two rows and columns, scaled to a length of 1. It is first cut
     * off at its mean, which leaves the outline that every contrast shares.
     */
    private static float[] detail(Series stack) {
      int step = 2 * stack.geometry().size(0) + 2;
      int pixels = stack.geometry().size(0) * stack.geometry().size(1);
      float[] values = Rows.finite(stack.firstVolume());
      for (int start = 0; start < values.length; start += pixels) {
        float mean =
            (float)
                IntStream.range(start, start + pixels)
                    .mapToDouble(i -> values[i])
                    .average()
                    .orElse(0);
        for (int i = start; i < start + pixels; i++) {
          values[i] =
              i + step < start + pixels
                  ? Math.min(mean, values[i + step]) - Math.min(mean, values[i])
                  : 0;
        }
        double length = Math.sqrt(product(values, pixels, start, start));
        for (int i = start; length > 0 && i < start + pixels; i++) {
          values[i] = (float) (values[i] / length);
        }
      }
      return values;
    }

    private static double product(float[] values, int pixels, int one, int other) {
      double sum = 0;
      for (int i = 0; i < pixels; i++) {
        sum += (double) values[one + i] * values[other + i];
      }
      return sum;
    }

    /** The lesser of two paired t statistics: against the slice before, and the one after. */
    private static double peak(float[] detail, int planes, int period) {
      int pixels = detail.length / planes;
      int pairs = Math.min(MOST_PAIRS, planes - period - 1);
      double[][] likeness = new double[3][pairs];
      for (int n = 0; n < 3; n++) {
        int lag = period - 1 + n;
        Arrays.setAll(likeness[n], k -> product(detail, pixels, k * pixels, (k + lag) * pixels));
      }
      return Arrays.stream(likeness[1]).average().orElse(0) < LEAST_LIKENESS
          ? 0
          : Math.min(lead(likeness[1], likeness[0]), lead(likeness[1], likeness[2]));
    }

    private static double lead(double[] one, double[] other) {
      double[] gains = IntStream.range(0, one.length).mapToDouble(k -> one[k] - other[k]).toArray();
      double mean = Arrays.stream(gains).average().orElse(0);
      double variance =
          Arrays.stream(gains).map(gain -> (gain - mean) * (gain - mean)).sum()
              / (gains.length - 1);
      // A few slices may agree by chance, so their spread is never taken as next to none.
      return mean
          / Math.sqrt((variance + LEAST_LIKENESS * LEAST_LIKENESS / gains.length) / gains.length);
    }
  }
}
