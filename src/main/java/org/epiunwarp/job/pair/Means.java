package org.epiunwarp.job.pair;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.StringJoiner;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.job.pair.mean.AlignedMean;
import org.epiunwarp.job.pair.mean.VolumeGroups;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Remarks;

/** Makes the image of each scan that the field is estimated from, and says what went into it. */
final class Means {
  /** More would hardly lower the noise, and the head has longer to move. */
  private static final int MOST_VOLUMES = 32;

  private static final int MOST_RANGES = 8;

  private Means() {}

  /** Each on its scan's own grid. It settles {@link Scan#chosen}. */
  static float[][] of(List<Scan> scans, Remarks remarks) {
    BitSet[] wanted = scans.stream().map(scan -> scan.chosen).toArray(BitSet[]::new);
    if (scans.stream().anyMatch(Scan::hasAChoice)) {
      VolumeGroups[] groups = new VolumeGroups[scans.size()];
      Parallel.forEach(groups.length, i -> groups[i] = scans.get(i).groups());
      wanted = VolumeGroups.matching(Arrays.asList(groups)).toArray(wanted);
    }
    BitSet[] alike = wanted;
    AlignedMean[] means = new AlignedMean[scans.size()];
    Parallel.forEach(
        means.length,
        i -> {
          Scan scan = scans.get(i);
          means[i] =
              scan.hasAChoice()
                  ? AlignedMean.ofAlike(scan.stored, earliest(alike[i]))
                  : AlignedMean.ofAll(scan.stored, scan.chosen);
        });
    for (int i = 0; i < means.length; i++) {
      settle(scans.get(i), alike[i], means[i], remarks);
    }
    return Arrays.stream(means).map(mean -> mean.values).toArray(float[][]::new);
  }

  private static BitSet earliest(BitSet volumes) {
    BitSet earliest = new BitSet();
    volumes.stream().limit(MOST_VOLUMES).forEach(earliest::set);
    return earliest;
  }

  private static void settle(Scan scan, BitSet alike, AlignedMean mean, Remarks remarks) {
    scan.requireUnweighted(mean.used);
    BitSet unlike = (BitSet) scan.chosen.clone();
    unlike.andNot(mean.used);
    BitSet spare = (BitSet) alike.clone();
    spare.andNot(earliest(alike));
    unlike.andNot(spare);
    if (!unlike.isEmpty() && !scan.listsNoUnweighted()) {
      remarks.add(
          PairCause.VOLUMES_LEFT_OUT
              .say(
                  "the estimate leaves out %s, counted from 0, as unlike the rest or the other scan: diffusion-weighted, derived, spoilt or not in steady state.%s",
                  ranges(unlike), scan.howToChoose())
              .about(scan.name()));
    }
    double lowest = scan.gradients().lowest();
    if (scan.usesLowShell()) {
      remarks.add(
          PairCause.LOW_SHELL_USED
              .say(
                  "it has no volume of b = 0, so the estimate uses its lowest shell, b = %s.",
                  Numbers.text(lowest, 3))
              .about(scan.name()));
    }
    if (mean.moved() > 0) {
      remarks.add(
          PairCause.VOLUMES_ALIGNED
              .say(
                  "the head moved between the volumes of the estimate, so they were aligned to volume %d.",
                  mean.used.nextSetBit(0))
              .about(scan.name()));
    }
    scan.chosen.clear();
    scan.chosen.or(mean.used);
  }

  /** Such as "volumes 1-5, 7". */
  private static String ranges(BitSet volumes) {
    StringJoiner text =
        new StringJoiner(", ", volumes.cardinality() > 1 ? "volumes " : "volume ", "");
    int from = volumes.nextSetBit(0);
    for (int count = 0; from >= 0 && count < MOST_RANGES; count++) {
      int end = volumes.nextClearBit(from);
      text.add(end - from > 1 ? from + "-" + (end - 1) : Integer.toString(from));
      from = volumes.nextSetBit(end);
    }
    return text + (from < 0 ? "" : " and more");
  }
}
