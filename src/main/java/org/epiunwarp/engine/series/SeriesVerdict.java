package org.epiunwarp.engine.series;

import java.util.BitSet;
import java.util.List;
import org.epiunwarp.engine.warp.VolumeMap;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Spelt;

/** What a realigned series leaves undone, and why to doubt it. */
final class SeriesVerdict {
  /** A step of this part of the head's radius between volumes means motion within them too. */
  private static final double LARGE_STEP = 0.08;

  /** With fewer directions, an eddy field cannot be told from the tissue's own anisotropy. */
  private static final int FEW_DIRECTIONS = 10;

  private static final double MANY_LOST = 0.05;

  private SeriesVerdict() {}

  static void on(Trajectory run, List<Trajectory> all) {
    Remarks remarks = run.remarks;
    onPlacing(run, remarks);
    onMotion(run.tracks, remarks);
    onSlices(run, remarks);
    if (run.slices.areTooFew()) {
      remarks.add(
          SeriesCause.FEW_SLICES.say(
              "With so few slices, only motion within their plane was corrected."));
    }
    long weighted =
        all.stream()
            .flatMap(one -> one.tracks.stream())
            .filter(t -> t.fitted && t.isWeighted())
            .count();
    if (run.isDiffusion() && weighted < FEW_DIRECTIONS) {
      remarks.add(
          SeriesCause.FEW_DIRECTIONS.say(
              "So few weighted volumes (%d) hardly predict each other. Some of their motion and eddy currents is left.",
              weighted));
    }
    if (run.isDiffusion() && all.stream().noneMatch(Trajectory::hasUnweighted)) {
      remarks.add(
          SeriesCause.NO_UNWEIGHTED_VOLUME.say(
              "The series has no unweighted volume, so it was placed by its weighted ones, which is less sure."));
    }
  }

  private static void onPlacing(Trajectory run, Remarks remarks) {
    if (run.unlikeReference) {
      remarks.add(FieldFit.unlike());
    }
    BitSet unplaced = run.unplaced();
    int first = unplaced.nextSetBit(0);
    if (first > 0
        && first + unplaced.cardinality() == run.tracks.size()
        && !run.isDiffusion()
        && run.tracks.get(first).blank) {
      remarks.add(
          SeriesCause.NOISE_VOLUMES.say(
              "The series ends in noise alone: %s. The motion table has n/a there.",
              Spelt.volumes(unplaced)));
    } else if (first >= 0) {
      remarks.add(
          SeriesCause.VOLUMES_NOT_ALIGNED.say(
              "No head was found in %s, which could not be aligned. Each keeps the pose of the one before, and the motion table has n/a. Look at them, and leave out what is empty or spoilt.",
              Spelt.volumes(unplaced)));
    }
    BitSet untied = run.where(track -> track.untied);
    if (!untied.isEmpty()) {
      remarks.add(
          SeriesCause.SHELL_NOT_ALIGNED.say(
              "The mean of %s shows too little of the head, and could not be aligned to b = 0. If the head moved just before or after them, that is left. Compare their mean with b = 0.",
              Spelt.volumes(untied)));
    }
  }

  private static void onSlices(Trajectory run, Remarks remarks) {
    BitSet alone = run.where(track -> track.predictors.isEmpty() && track.lostSlices().length > 0);
    if (!alone.isEmpty()) {
      remarks.add(
          SeriesCause.SLICES_NOT_REPLACED.say(
              "A slice lost its signal in %s, and there is no like volume to predict it from. It was left as it is, and the sidecar lists it.",
              Spelt.volumes(alone)));
    }
    double lost =
        run.tracks.stream().mapToInt(track -> track.lostSlices().length).average().orElse(0)
            / run.slices.count;
    if (lost > MANY_LOST) {
      remarks.add(
          SeriesCause.MANY_SLICES_LOST.say(
              "%.0f%% of the slices lost signal, too many for the rest to predict well. Look at the"
                  + " series, and leave out its worst volumes.",
              100 * lost));
    }
  }

  private static void onMotion(List<Track> tracks, Remarks remarks) {
    double turn = 0;
    double step = 0;
    int worst = 0;
    for (int v = 0; v < tracks.size(); v++) {
      VolumeMap map = tracks.get(v).map;
      turn = Math.max(turn, map.motion.degrees());
      double moved = map.distanceTo(tracks.get(Math.max(0, v - 1)).map.motion);
      worst = moved > step ? v : worst;
      step = Math.max(step, moved);
    }
    if (turn > FieldFit.LARGE_TURN_DEGREES) {
      remarks.add(
          SeriesCause.HEAD_TURNED_FAR.say(
              "The head turned by up to %.1f degrees. That was undone, but so large a motion also"
                  + " changes the field itself. Leave out the volumes that the motion table shows.",
              turn));
    }
    if (step > LARGE_STEP * tracks.get(worst).map.radius) {
      remarks.add(
          SeriesCause.SUDDEN_MOTION.say(
              "The head moved by %.1f mm just before %s. So large a motion also"
                  + " spoils volumes from within, which is not corrected. Leave out those around it.",
              step, Spelt.volume(worst)));
    }
  }
}
