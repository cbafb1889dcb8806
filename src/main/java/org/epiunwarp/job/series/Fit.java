package org.epiunwarp.job.series;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.epiunwarp.HeadMotion;
import org.epiunwarp.InputException;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;

/** What realigning found for one series, which its echoes and its phase share. */
final class Fit {
  final Survey survey;
  final List<HeadMotion> poses = new ArrayList<>();

  /** The slices that each volume lost. */
  final List<int[]> lostSlices = new ArrayList<>();

  final boolean replacesSlices;

  /** For the series itself, and for others of its run, in which no slice is replaced. */
  final VolumeStream.Mapping own;

  final VolumeStream.Mapping shared;

  Fit(
      Survey survey,
      boolean replacesSlices,
      VolumeStream.Mapping own,
      VolumeStream.Mapping shared) {
    this.survey = survey;
    this.replacesSlices = replacesSlices;
    this.own = own;
    this.shared = shared;
  }

  static List<Fit> of(
      List<SeriesCorrection> series,
      List<Survey> surveys,
      Realigning how,
      ProgressListener listener) {
    if (series.isEmpty()) {
      return Collections.emptyList();
    }
    throw new InputException(
        Refusal.BAD_OPTION.say("This build cannot realign. Leave out %s.", Option.REALIGN));
  }

  int countLostSlices() {
    return lostSlices.stream().mapToInt(slices -> slices.length).sum();
  }
}
