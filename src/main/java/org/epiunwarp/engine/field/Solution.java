package org.epiunwarp.engine.field;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.epiunwarp.engine.estimate.Agreement;
import org.epiunwarp.engine.estimate.Corrected;
import org.epiunwarp.engine.estimate.Estimate;
import org.epiunwarp.engine.estimate.Support;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Threads;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.solve.Step;
import org.epiunwarp.engine.verdict.AxisTrial;
import org.epiunwarp.engine.verdict.FitCause;
import org.epiunwarp.engine.warp.Distortion;
import org.epiunwarp.engine.warp.Resampler;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;
import org.epiunwarp.settings.Solver;

/**
 * The field of some scans on one grid, and those scans corrected. Images are flat arrays, first
 * index fastest, and show the head as it lay in the first scan.
 */
public final class Solution {
  private static final long ADMM_BYTES_PER_VOXEL = 76;
  private static final long GAUSS_NEWTON_BYTES_PER_VOXEL = 128;

  /** The first scan's. */
  public final Layout layout;

  /** The first scan's, in voxels. */
  public final float[] displacement;

  /** The one image that best explains all the scans, on the first's intensity scale. */
  public final float[] combined;

  /** These four are of the first scan and the one that it was paired with. */
  public final Estimate.Facts facts;

  public final Agreement before;
  public final Agreement after;
  public final List<Step> history = new ArrayList<>();

  public final Remarks remarks = new Remarks();

  /** Whether a pair was left out because its field is not that of the others. */
  public final boolean pairsDisagree;

  private final List<Resampler> resamplers = new ArrayList<>();
  private final List<float[]> images = new ArrayList<>();
  private final int partner;
  private final double signalOfFirst;

  /**
   * Takes scans of which at least one opposes the first.
   *
   * @param follower is given each step of the history as it ends
   * @throws Refused if no field can be estimated
   */
  public static Solution of(
      List<EncodedImage> scans, Settings settings, Progress progress, Consumer<Step> follower) {
    return Threads.limitedBy(settings, () -> new Solution(scans, settings, progress, follower));
  }

  public static Solution of(List<EncodedImage> scans, Settings settings, Progress progress) {
    return of(scans, settings, progress, step -> {});
  }

  private Solution(
      List<EncodedImage> scans, Settings settings, Progress progress, Consumer<Step> follower) {
    List<int[]> pairs = pairs(scans);
    double share = 1.0 / pairs.size();
    partner = pairs.get(0)[1];
    SolvedPair reference =
        new SolvedPair(
            scans.get(0),
            scans.get(partner),
            settings,
            progress.part(0, share),
            follower.andThen(history::add));
    layout = reference.layout;
    signalOfFirst = reference.raw.first.sum();
    facts = reference.estimate.facts;
    remarks.addAll(reference.remarks);

    Consensus consensus = new Consensus(reference, settings.get(Setting.MOTION));
    List<int[]> agreeing = new ArrayList<>();
    for (int n = 1; n < pairs.size(); n++) {
      int[] pair = pairs.get(n);
      EncodedImage one = scans.get(pair[0]);
      Consumer<Remark> said =
          remark -> remarks.add(remark.about("Scans " + (pair[0] + 1) + " and " + (pair[1] + 1)));
      SolvedPair solved =
          new SolvedPair(
              one,
              scans.get(pair[1]),
              settings,
              progress.part(n * share, (n + 1) * share),
              step -> {});
      solved.remarks.forEach(said);
      if (consensus.add(solved, one.factor, said)) {
        agreeing.add(pair);
      }
    }
    pairsDisagree = agreeing.size() < pairs.size() - 1;

    Corrected common = consensus.corrected();
    before = common.before;
    after = common.after;
    List<Supplier<float[]>> flats = addResamplers(scans, consensus, common);
    // A pair that shares a scan with the reference adds little to the image.
    agreeing.removeIf(pair -> pair[1] == 0 || pair[1] == partner);
    Volume fused = consensus.combined(common, agreeing, scans, resamplers);
    flats.add(() -> layout.toFlat(fused));
    flats.add(() -> layout.toFlat(common.displacement));
    // One thread alone clears each of these large arrays, so they are made side by side.
    images.addAll(Parallel.map(flats.size(), n -> flats.get(n).get()));
    displacement = images.remove(images.size() - 1);
    combined = images.remove(images.size() - 1);
    progress.part(0, 1).progress(1, "Done");
  }

  /** Returns what makes each scan's corrected image. */
  private List<Supplier<float[]>> addResamplers(
      List<EncodedImage> scans, Consensus consensus, Corrected common) {
    List<Supplier<float[]>> flats = new ArrayList<>();
    for (int n = 0; n < scans.size(); n++) {
      EncodedImage scan = scans.get(n);
      Volume known = n == 0 ? common.first : n == partner ? common.second : null;
      Distortion distortion =
          n == 0
              ? common.firstDistortion
              : n == partner ? common.secondDistortion : consensus.distortion(scan, common);
      resamplers.add(new Resampler(scan.layout, distortion));
      flats.add(() -> scan.layout.toFlat(known != null ? known : distortion.undo(scan.volume())));
    }
    return flats;
  }

  /** Each scan takes a later one that opposes it, or else the first earlier one. */
  private List<int[]> pairs(List<EncodedImage> scans) {
    List<int[]> pairs = new ArrayList<>();
    BitSet taken = new BitSet();
    for (int scan = 0; scan < scans.size(); scan = taken.nextClearBit(scan + 1)) {
      EncodedImage one = scans.get(scan);
      IntStream later = IntStream.range(scan + 1, scans.size()).filter(other -> !taken.get(other));
      OptionalInt opposite =
          IntStream.concat(later, IntStream.range(0, scan))
              .filter(other -> one.opposes(scans.get(other)))
              .findFirst();
      if (opposite.isPresent()) {
        taken.set(opposite.getAsInt());
        pairs.add(new int[] {scan, opposite.getAsInt()});
      } else {
        remarks.add(
            FitCause.SCAN_UNOPPOSED.say(
                "No scan opposes scan %d, so it was corrected but did not enter the field.",
                scan + 1));
      }
    }
    return pairs;
  }

  /** The phase-encoding axis as two opposite scans show it, whatever their layouts say. */
  public static int axisOf(EncodedImage first, EncodedImage second, Progress progress) {
    return first
        .layout
        .axes()[AxisTrial.best(SolvedPair.checked(first, second), progress::checkpoint)];
  }

  /** About how much heap a pair needs, beyond its two images. */
  public static long bytesNeeded(long voxels, Settings settings) {
    return voxels
        * (settings.get(Setting.SOLVER) == Solver.ADMM
            ? ADMM_BYTES_PER_VOXEL
            : GAUSS_NEWTON_BYTES_PER_VOXEL);
  }

  public int scans() {
    return images.size();
  }

  /** One scan on its own intensity scale, with its distortion and its motion undone. */
  public float[] corrected(int scan) {
    return images.get(scan);
  }

  public Resampler resampler(int scan) {
    return resamplers.get(scan);
  }

  /** How the head had moved in a scan, along the image's axes. */
  public RigidMotion pose(int scan) {
    return resampler(scan).pose();
  }

  /** As {@link #combined}, for two other volumes of the first scan and its partner. */
  public float[] combine(float[] ofFirst, float[] ofPartner) {
    Volume first = resampler(0).toVolume(ofFirst);
    // The same cells count as air in a dimmer volume.
    float air = (float) (facts.air * (first.sum() / signalOfFirst));
    return layout.toFlat(
        Corrected.combine(
            first,
            resampler(0).distortion,
            resampler(partner).toVolume(ofPartner),
            resampler(partner).distortion,
            facts.gain,
            air,
            facts.noisiness));
  }

  /** The displacement's slope at a voxel. */
  public double slope(int voxel) {
    int plane = layout.locate(voxel)[0];
    int below = plane > 0 ? 1 : 0;
    int above = plane < layout.grid.along.cells - 1 ? 1 : 0;
    return (displacement[voxel + above * layout.alongStride]
            - displacement[voxel - below * layout.alongStride])
        / Math.max(1, below + above);
  }

  /**
   * Whether the field at a voxel only follows its neighbours, because there is no signal, the scans
   * cannot be compared, or one of them nearly folds.
   */
  public boolean isGuess(int voxel) {
    int[] at = layout.locate(voxel);
    return Math.abs(slope(voxel)) * Math.max(1, -facts.secondFactor) > Support.NEAR_FOLDING
        || !facts.support.holds(at[0], at[1]);
  }

  /** How much of the pair's squared difference the correction removed. */
  public double ssdReductionPercent() {
    return 100 * (1 - after.partLeftOf(before));
  }
}
