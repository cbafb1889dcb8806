package org.epiunwarp.job.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Series;

/**
 * What each volume of a series is, for the fit. The gradient table says, and the images decide what
 * it leaves open. They are read only then.
 */
final class Survey {
  /** So many volumes tell fMRI from diffusion. */
  private static final int VOLUMES_TO_TELL = 24;

  /** With fewer, one jerk or the way to the steady state would decide. */
  private static final int FEWEST_FOR_A_MEDIAN = 4;

  /** Tissue changes by under 1% between fMRI volumes, and by several between gradients. */
  private static final double LEAST_DIFFUSION_CHANGE = 0.02;

  /** A gradient echo keeps this much in the steady state, and the next within its first volumes. */
  private static final double LEAST_STEADY_SHARE = 0.45;

  private static final double LEAST_SHARE_AT_THE_START = 0.6;

  /** A volume without a direction that is this much brighter than its shell has no weighting. */
  private static final double LEAST_UNWEIGHTED_EXCESS = 1.35;

  /** Two b = 0 volumes of one series differ by less, in pattern, brightness and share of zeros. */
  private static final double LEAST_DERIVED_CHANGE = 0.08;

  private static final double LEAST_DERIVED_FACTOR = 1.8;
  private static final double LEAST_DERIVED_MASK = 0.15;
  private static final double SHORTEST_DIRECTION = 1e-3;

  /** In s/mm², and zero for a volume that has no weighting. */
  final double[] bValues;

  final double[][] directions;

  /** Trace images and derived maps. */
  final BitSet leftOut = new BitSet();

  /** The volumes that are listed with a weighting that they do not have. */
  final BitSet relabelled = new BitSet();

  private final RawSeries raw;
  private final Remarks remarks;
  private final ProgressListener listener;
  private final boolean fits;

  Survey(RawSeries raw, Remarks remarks, ProgressListener listener) {
    this.raw = raw;
    this.remarks = remarks;
    this.listener = listener;
    int volumes = raw.series.volumes();
    double[] listed = raw.gradients.bValues();
    double[][] vectors = raw.gradients.directions();
    bValues = listed == null ? new double[volumes] : listed;
    directions = vectors == null ? new double[volumes][3] : vectors;
    raw.gradients.unweighted().stream().forEach(volume -> bValues[volume] = 0);
    if (listed == null) {
      fits = !hasDirections() && !looksWeighted();
    } else {
      fits = !hasWeighted() || IntStream.range(0, volumes).anyMatch(this::hasGradient);
    }
    if (fits && hasWeighted()) {
      judgeUndirected();
    }
  }

  /** False for a diffusion series whose table is missing, or has no direction. */
  boolean fits() {
    return fits;
  }

  boolean hasWeighted() {
    return IntStream.range(0, bValues.length).anyMatch(this::isWeighted);
  }

  private boolean hasDirections() {
    return Arrays.stream(directions).anyMatch(g -> length(g) > SHORTEST_DIRECTION);
  }

  private boolean isWeighted(int volume) {
    return bValues[volume] > 0;
  }

  private boolean hasGradient(int volume) {
    return isWeighted(volume) && length(directions[volume]) > SHORTEST_DIRECTION;
  }

  private static double length(double[] vector) {
    return Math.sqrt(Arrays.stream(vector).map(part -> part * part).sum());
  }

  private boolean looksWeighted() {
    List<Thumbnail> seen = thumbnails(Math.min(bValues.length, VOLUMES_TO_TELL));
    int[] tissue = seen.get(0).interior();
    double[] brightness = seen.stream().mapToDouble(image -> image.brightness(tissue)).toArray();
    double brightest = Arrays.stream(brightness).max().orElse(0);
    if (seen.size() < FEWEST_FOR_A_MEDIAN) {
      return brightness[seen.size() - 1] < LEAST_SHARE_AT_THE_START * brightest
          || brightness[0] < LEAST_SHARE_AT_THE_START * brightest;
    }
    double change =
        Thumbnail.median(
            IntStream.range(1, seen.size())
                .mapToDouble(v -> seen.get(v).changeFrom(seen.get(v - 1), tissue)));
    return change > LEAST_DIFFUSION_CHANGE
        || Thumbnail.median(Arrays.stream(brightness)) < LEAST_STEADY_SHARE * brightest;
  }

  /** Scanners list trace images and true b = 0 volumes alike, and append maps as b = 0. */
  private void judgeUndirected() {
    int volumes = bValues.length;
    int[] directed = IntStream.range(0, volumes).filter(this::hasGradient).toArray();
    int last = directed[directed.length - 1];
    int[] doubtful =
        IntStream.range(0, volumes).filter(v -> isWeighted(v) && !hasGradient(v)).toArray();
    if (doubtful.length == 0 && last == volumes - 1) {
      return;
    }
    List<Thumbnail> seen = thumbnails(volumes);
    int[] tissue = seen.get(directed[0]).interior();
    double[] brightness = seen.stream().mapToDouble(image -> image.brightness(tissue)).toArray();

    double lowest = Arrays.stream(directed).mapToDouble(v -> bValues[v]).min().orElse(0);
    // The lowest shell is the brightest, so no trace image exceeds it.
    double shell =
        Thumbnail.median(
            Arrays.stream(directed)
                .filter(v -> bValues[v] < 1.2 * lowest)
                .mapToDouble(v -> brightness[v]));
    double plain =
        Thumbnail.median(
            IntStream.range(0, last).filter(v -> !isWeighted(v)).mapToDouble(v -> brightness[v]));
    double border =
        Double.isNaN(plain) ? LEAST_UNWEIGHTED_EXCESS * shell : Math.sqrt(plain * shell);
    for (int volume : doubtful) {
      (brightness[volume] > border ? relabelled : leftOut).set(volume);
    }
    relabelled.stream().forEach(volume -> bValues[volume] = 0);
    leaveOutAppendedMaps(seen, tissue, last);
    relabelled.andNot(leftOut);
    tell();
  }

  /** Each is held against the last b = 0 volume before it, where the head lay most alike. */
  private void leaveOutAppendedMaps(List<Thumbnail> seen, int[] tissue, int lastDirected) {
    Thumbnail known = null;
    for (int volume = 0; volume < bValues.length; volume++) {
      if (isWeighted(volume)) {
        continue;
      }
      Thumbnail image = seen.get(volume);
      if (volume > lastDirected && known != null) {
        double gain = Math.abs(Math.log(image.brightness(tissue) / known.brightness(tissue)));
        boolean alike =
            gain < Math.log(LEAST_DERIVED_FACTOR)
                && image.changeFrom(known, tissue) < LEAST_DERIVED_CHANGE
                && image.blank < known.blank + LEAST_DERIVED_MASK;
        leftOut.set(volume, !alike);
      }
      known = leftOut.get(volume) ? known : image;
    }
  }

  private void tell() {
    if (!relabelled.isEmpty()) {
      remarks.add(
          CorrectionCause.LISTED_AS_WEIGHTED.say(
              "Listed with a high b-value and no direction, but as bright as an unweighted image: %s. The new table says b = 0 there.",
              named(relabelled)));
    }
    if (!leftOut.isEmpty()) {
      remarks.add(
          CorrectionCause.LEFT_OUT_OF_FIT.say(
              "Taken for a trace image or a derived map, and so corrected but left out of the fit: %s.",
              named(leftOut)));
    }
  }

  private static String named(BitSet volumes) {
    return (volumes.cardinality() == 1 ? "volume " : "volumes ")
        + volumes.stream().mapToObj(String::valueOf).collect(Collectors.joining(", "))
        + " (counted from 0)";
  }

  private List<Thumbnail> thumbnails(int count) {
    Geometry grid = raw.series.geometry();
    List<Thumbnail> seen = new ArrayList<>();
    float[] volume = new float[grid.voxels()];
    try (Series.Reader reader = raw.series.open()) {
      while (seen.size() < count) {
        listener.progress(0, "Reading");
        seen.add(new Thumbnail(reader.read(volume), grid));
      }
    }
    return seen;
  }
}
