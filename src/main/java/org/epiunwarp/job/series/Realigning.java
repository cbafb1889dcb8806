package org.epiunwarp.job.series;

import java.util.Arrays;
import org.epiunwarp.InputException;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remark;

/** What is done to a series beside unwarping it. */
public enum Realigning {
  OFF,
  /** Head motion and eddy currents are undone, and lost slices are replaced by their prediction. */
  ON,
  /** The same, but lost slices are only listed. */
  KEEPING_SLICES;

  /** From the options {@link Option#REALIGN} and {@link Option#KEEP_SLICES}. */
  public static Realigning of(boolean realign, boolean keepSlices) {
    if (keepSlices && !realign) {
      throw new InputException(
          Refusal.BAD_OPTION.say(
              "%s has no effect by itself, since only realigning replaces slices. Leave it out, or add %s.",
              Option.KEEP_SLICES, Option.REALIGN));
    }
    return !realign ? OFF : keepSlices ? KEEPING_SLICES : ON;
  }

  /**
   * Finds the motion of one series, or of the two directions of one protocol on one grid together.
   * A diffusion series without a table is passed over with a warning. When off, it only tells of a
   * move since the field.
   */
  public void fit(Progress progress, SeriesCorrection... directions) {
    if (this != OFF) {
      Fit.together(Arrays.asList(directions), this == ON, progress.part(0, 1));
    }
    for (SeriesCorrection one : directions) {
      one.reference = null;
      if (one.placement.moved != null) {
        one.remarks.add(FieldCheck.move(one.placement.moved, one.fit != null));
      }
    }
  }

  /** The part of a series' time that goes to the fit, for a progress bar. */
  public double shareOfFit() {
    return this == OFF ? 0 : 0.6;
  }

  /** For the summary of a job that only unwarped a series of several volumes. */
  public static Remark offer() {
    return CorrectionCause.COULD_REALIGN.say(
        "Head motion within a series and eddy currents were not corrected; %s does that in the same resampling.",
        Option.REALIGN);
  }
}
