package org.epiunwarp.job.source.reversed;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.epiunwarp.InputException;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Phrase;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Spelt;
import org.epiunwarp.scan.Contrasts;
import org.epiunwarp.scan.GradientTable;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.VolumeLabels;
import org.jspecify.annotations.Nullable;

/** Makes the image of each scan that the field is estimated from, and says what went into it. */
public final class Means {
  /** More would hardly lower the noise, and the head has longer to move. */
  private static final int MOST_VOLUMES = 32;

  private Means() {}

  /** Of a scan that has no partner to be like. */
  public static float[] ofOne(Scan scan, Remarks remarks) {
    return of(Collections.singletonList(scan), i -> Option.FIRST_VOLUMES, false, remarks)[0].values;
  }

  /** Each on its scan's own grid. The function gives the option that chooses a scan's volumes. */
  static AlignedMean[] of(
      List<Scan> scans,
      IntFunction<@Nullable Option> options,
      boolean canBeChosen,
      Remarks remarks) {
    IntFunction<Phrase> advice =
        i -> {
          Option option = canBeChosen ? options.apply(i) : null;
          return option == null
              ? Phrase.of("")
              : Phrase.of(" To choose the volumes yourself, use %s.", option);
        };
    BitSet[] alike = new BitSet[scans.size()];
    Parallel.forEach(alike.length, i -> alike[i] = candidates(scans.get(i), options.apply(i)));
    for (int i = 0; i < alike.length; i++) {
      requireAny(alike[i], scans.get(i), advice.apply(i));
    }
    BitSet ours = new BitSet();
    IntStream.range(0, alike.length)
        .filter(i -> scans.get(i).overrides().volumes() == null && alike[i].cardinality() > 1)
        .forEach(ours::set);
    if (!ours.isEmpty()) {
      Contrasts[] contrasts = new Contrasts[alike.length];
      Parallel.forEach(
          alike.length, i -> contrasts[i] = scans.get(i).labels(Progress.NONE).contrasts(alike[i]));
      List<BitSet> matching = Contrasts.matching(Arrays.asList(contrasts));
      ours.stream().forEach(i -> alike[i] = matching.get(i));
    }
    AlignedMean[] means = new AlignedMean[alike.length];
    Parallel.forEach(
        means.length,
        i ->
            means[i] =
                ours.get(i)
                    ? AlignedMean.ofAlike(scans.get(i).series(), earliest(alike[i]))
                    : AlignedMean.ofAll(scans.get(i).series(), alike[i]));
    for (int i = 0; i < means.length; i++) {
      tell(scans.get(i), alike[i], means[i], advice.apply(i), remarks);
    }
    return means;
  }

  /** The volumes that the user chose, or else those that may be unweighted. */
  private static BitSet candidates(Scan scan, @Nullable Option option) {
    String chosen = scan.overrides().volumes();
    if (chosen != null) {
      return VolumeChoice.parse(option == null ? scan.name() : option, chosen, scan.volumes());
    }
    return scan.volumes() == 1
        ? VolumeChoice.all(1)
        : scan.labels(Progress.NONE).of(VolumeLabels.Kind.UNWEIGHTED, VolumeLabels.Kind.UNKNOWN);
  }

  private static void requireAny(BitSet candidates, Scan scan, Phrase advice) {
    if (candidates.isEmpty()) {
      Path table = scan.origin.converted == null ? scan.origin.bval : null;
      throw InputException.of(
          Refusal.BAD_TABLE,
          table == null ? scan.name() : table,
          "no volume has a b-value of about 100 or less; the lowest is %d. Give a scan that has such a volume.%s",
          Math.round(scan.gradients().lowest()),
          advice);
    }
  }

  private static BitSet earliest(BitSet volumes) {
    BitSet earliest = new BitSet();
    volumes.stream().limit(MOST_VOLUMES).forEach(earliest::set);
    return earliest;
  }

  private static void tell(
      Scan scan, BitSet alike, AlignedMean mean, Phrase advice, Remarks remarks) {
    GradientTable table = scan.gradients();
    boolean byUser = scan.overrides().volumes() != null;
    BitSet unlike = table.bValues() == null ? VolumeChoice.all(scan.volumes()) : table.unweighted();
    unlike.andNot(mean.used);
    BitSet spare = (BitSet) alike.clone();
    spare.andNot(earliest(alike));
    unlike.andNot(spare);
    if (!byUser && !unlike.isEmpty()) {
      remarks.add(
          PairCause.VOLUMES_LEFT_OUT
              .say(
                  "the estimate leaves out %s, as unlike the rest or the other scan: diffusion-weighted, derived, spoilt or not in steady state.%s",
                  Spelt.volumes(unlike), advice)
              .about(scan.name()));
    }
    if (!byUser && table.hasOnlyALowShell()) {
      remarks.add(
          PairCause.LOW_SHELL_USED
              .say(
                  "it has no volume of b = 0, so the estimate uses its lowest shell, b = %s.",
                  Numbers.text(table.lowest(), 3))
              .about(scan.name()));
    }
    if (mean.moved() > 0) {
      remarks.add(
          PairCause.VOLUMES_ALIGNED
              .say(
                  "the head moved between the volumes of the estimate, so they were aligned to %s.",
                  Spelt.volume(mean.used.nextSetBit(0)))
              .about(scan.name()));
    }
  }
}
