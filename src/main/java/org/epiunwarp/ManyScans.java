package org.epiunwarp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.epiunwarp.engine.estimate.Corrected;
import org.epiunwarp.engine.estimate.Fusion;
import org.epiunwarp.engine.estimate.Progress;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.series.RigidAlignment;
import org.epiunwarp.engine.verdict.FitCause;
import org.epiunwarp.engine.warp.Distortion;
import org.epiunwarp.engine.warp.MotionWarp;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;

/**
 * One field and one image from more than two scans. Each opposite pair is solved along its own axis
 * and brought to where the head lay in the first, and a {@link Fusion} weighs them.
 */
final class ManyScans {
  /** In voxels, at the median: fields that differ by enough to say so, and that cannot be one. */
  private static final double DIFFERENT = 0.25;

  private static final double FOREIGN = 0.6;

  /** The first two scans, corrected with the common field. */
  final Corrected corrected;

  final Volume combined;
  final List<Remark> remarks = new ArrayList<>();

  /** For each further scan. */
  final List<Warp> warps = new ArrayList<>();

  final List<float[]> images = new ArrayList<>();

  private final SolvedPair main;
  private final int[] size;
  private final double[] voxelSize;
  private final Settings settings;

  /** Takes all the scans, the first two too. */
  ManyScans(
      SolvedPair main,
      List<FurtherScan> scans,
      Pixels first,
      double[] voxelSize,
      Settings settings,
      IntFunction<Progress> progress) {
    this.main = main;
    this.voxelSize = voxelSize;
    this.settings = settings;
    size = first.size();
    Fusion fields = Fusion.ofFields(main.layout);
    fields.add(
        main.layout,
        main.corrected.displacement,
        main.corrected.displacement,
        main.longerShare(),
        main.corrected.seen());
    List<int[]> used = new ArrayList<>();
    for (int[] pair : pairs(scans)) {
      if (addField(fields, scans, pair, progress.apply(Math.max(pair[0], pair[1])))) {
        used.add(pair);
      }
    }
    corrected = new Corrected(main.raw, main.estimate.facts, fields.mean());
    for (FurtherScan scan : scans.subList(2, scans.size())) {
      Warp warp = warp(scan);
      warps.add(warp);
      images.add(warp.layout.toFlat(warp.distortion.undo(warp.toVolume(scan.image))));
    }
    combined = combine(scans, used);
  }

  /** Each further scan takes a later one that opposes it, or else the first earlier one. */
  private List<int[]> pairs(List<FurtherScan> scans) {
    List<int[]> pairs = new ArrayList<>();
    BitSet taken = new BitSet();
    for (int scan = 2; scan < scans.size(); scan = taken.nextClearBit(scan + 1)) {
      FurtherScan one = scans.get(scan);
      IntStream later = IntStream.range(scan + 1, scans.size()).filter(other -> !taken.get(other));
      OptionalInt partner =
          IntStream.concat(later, IntStream.range(0, scan))
              .filter(other -> one.opposes(scans.get(other)))
              .findFirst();
      if (partner.isPresent()) {
        taken.set(partner.getAsInt());
        pairs.add(new int[] {scan, partner.getAsInt()});
      } else {
        remarks.add(
            FitCause.SCAN_UNOPPOSED.say(
                "No scan opposes scan %d, so it was corrected but did not enter the field.",
                scan + 1));
      }
    }
    return pairs;
  }

  private boolean addField(
      Fusion fields, List<FurtherScan> scans, int[] numbers, Progress progress) {
    FurtherScan one = scans.get(numbers[0]);
    FurtherScan other = scans.get(numbers[1]);
    String subject = "Scans " + (numbers[0] + 1) + " and " + (numbers[1] + 1);
    CheckedPair input = new CheckedPair(one.image, other.image);
    requireSize(input.pixels);
    Layout layout = input.layout(voxelSize, one.axis);
    SolvedPair pair = new SolvedPair(input, layout, -other.factor / one.factor, settings, progress);
    pair.remarks.forEach(remark -> remarks.add(remark.about(subject)));
    Volume head = layout.from(main.layout, main.corrected.combined);
    Distortion none = Distortion.of(head.zerosLike(), 0, RigidMotion.NONE);
    RigidMotion moved = motion(head, pair.corrected.combined, none);
    Volume field =
        MotionWarp.of(
            pair.corrected.displacement.copy().scale(1 / one.factor), moved, none.field, 0);
    // A drift in frequency, or a shift along the columns, adds a constant to a pair's field.
    double[] apart =
        Fusion.offsetAndScatter(field, layout.from(main.layout, main.corrected.displacement), head);
    double reversed =
        Fusion.offsetAndScatter(
            field.copy().scale(-1), layout.from(main.layout, main.corrected.displacement), head)[1];
    if (apart[1] > FOREIGN || reversed < apart[1] / 2) {
      remarks.add(
          FitCause.FIELDS_DISAGREE
              .say(
                  "Their field lies %.1f voxels from that of the first two scans, so it was left out, and"
                      + " their correction is wrong. Check their polarity and readout times. If the shim"
                      + " changed, correct each pair on its own.",
                  apart[1])
              .about(subject));
      return false;
    }
    if (apart[1] > DIFFERENT) {
      remarks.add(
          FitCause.FIELDS_DIFFER
              .say(
                  "Their field lies %.1f voxels from that of the first two scans, as when a gradient echo loses signal or the object has no texture. Their mean was taken, and is no surer than that. Spin-echo scans give a truer field.",
                  apart[1])
              .about(subject));
    }
    Volume seen = MotionWarp.inView(layout.grid, moved).multiply(pair.corrected.seen());
    fields.add(
        layout,
        field.plus((float) -apart[0]),
        field,
        Math.abs(one.factor) * pair.longerShare(),
        seen);
    return true;
  }

  private void requireSize(Pixels image) {
    if (!Arrays.equals(image.size(), size)) {
      throw new InputException(
          Refusal.GRIDS_DIFFER.say(
              "A further scan is %s, unlike the first. Give scans of one size.", image.describe()));
    }
  }

  private RigidMotion motion(Volume head, Volume image, Distortion distortion) {
    return settings.get(Setting.MOTION)
        ? RigidAlignment.motion(head, image, distortion)
        : RigidMotion.NONE;
  }

  private Warp warp(FurtherScan scan) {
    Pixels pixels = new Pixels(scan.image, "A further scan");
    requireSize(pixels);
    Layout layout = pixels.layout(voxelSize, scan.axis);
    Distortion still =
        Distortion.of(
            layout.from(main.layout, corrected.displacement), scan.factor, RigidMotion.NONE);
    RigidMotion moved =
        motion(layout.from(main.layout, corrected.combined), layout.toVolume(pixels.values), still);
    return new Warp(size, layout, still.sibling(scan.factor, moved));
  }

  /** Pairs that share a scan with the first add little, and are left out. */
  private Volume combine(List<FurtherScan> scans, List<int[]> pairs) {
    Fusion fusion = Fusion.ofImages(main.layout);
    fusion.add(
        main.layout,
        corrected.combined,
        corrected.displacement,
        main.longerShare(),
        corrected.seen());
    for (int[] pair : pairs) {
      if (pair[1] >= 2) {
        Warp one = warps.get(pair[0] - 2);
        Warp other = warps.get(pair[1] - 2);
        Volume first = one.toVolume(scans.get(pair[0]).image);
        Volume second = other.toVolume(scans.get(pair[1]).image);
        Volume image =
            Corrected.combine(
                first,
                one.distortion,
                second,
                other.distortion,
                first.sum() / second.sum(),
                0,
                main.estimate.facts.noisiness);
        Volume head = one.layout.from(main.layout, corrected.combined);
        Volume seen = MotionWarp.inView(one.layout.grid, one.distortion.motion);
        fusion.add(
            one.layout,
            image.scale(head.dot(image) / image.dot(image)),
            one.layout.from(main.layout, corrected.displacement),
            Math.max(Math.abs(one.distortion.share), Math.abs(other.distortion.share)),
            seen);
      }
    }
    return fusion.mean();
  }
}
