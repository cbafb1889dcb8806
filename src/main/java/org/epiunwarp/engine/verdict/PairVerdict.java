package org.epiunwarp.engine.verdict;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.epiunwarp.engine.estimate.Corrected;
import org.epiunwarp.engine.estimate.Estimate;
import org.epiunwarp.engine.estimate.Support;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.match.Differences;
import org.epiunwarp.engine.solve.Monitor;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Remark;

/** What there is to say of a result: what was undone besides the field, and why to doubt it. */
public final class PairVerdict {
  /** The part of the squared difference that is left. */
  private static final double POOR_FIT = 0.6;

  private static final double LARGE_TURN_DEGREES = 3;
  private static final double LARGE_SHIFT_CELLS = 2;
  private static final double MUCH_FOLDING = 0.04;

  /** Less {@link FieldShape#bending} than this is noise. */
  private static final double NO_BENDING = 1.2e-3;

  /**
   * The most {@link RoughFit#roughness} of a true field, and what each percent of noise may add.
   */
  private static final double ROUGHEST = 0.2;

  private static final double ROUGHNESS_PER_NOISE = 0.05;

  /** Root mean squares of the local gain that get a note, and a warning. */
  private static final double SOME_SHADING = 0.04;

  private static final double MUCH_SHADING = 0.13;
  private static final double MUCH_CONTRAST = 0.06;

  /** The median displacement in the object, in voxels, that is next to none. */
  private static final double NO_DISPLACEMENT = 0.2;

  /** Parts of the signal that get a note, and a warning. */
  private static final double SOME = 0.005;

  private static final double MUCH_UNMATCHED = 0.05;
  private static final double MUCH_UNSEEN = 0.4;

  private static final String[] SCANS = {"first", "second"};

  private final List<Remark> remarks = new ArrayList<>();

  private PairVerdict() {}

  /** Takes the image's axes that serve as the grid's along, width and depth. */
  public static List<Remark> on(
      Estimate estimate, Corrected corrected, int[] axes, Monitor monitor) {
    PairVerdict verdict = new PairVerdict();

    Optional<Remark> rival = new Rivals(estimate, axes, monitor).best();
    rival.ifPresent(verdict.remarks::add);
    verdict.onImages(estimate.facts.differences);

    // A wrong story spoils everything below, which would only hide the cause.
    if (!rival.isPresent()) {
      verdict.onMotion(estimate.facts, corrected.first.grid);
      verdict.onIntensities(estimate.facts.differences);
      verdict.onSupport(
          estimate.facts.support, corrected.hasGaps() || estimate.facts.differences.isMasked());
      verdict.onField(estimate, corrected);
    }
    return verdict.remarks;
  }

  private void onImages(Differences differences) {
    for (int side = 0; side < 2; side++) {
      if (differences.offsets[side] != 0) {
        remarks.add(
            FitCause.BACKGROUND_OFFSET.say(
                "The %s image's background lies near %s, not zero, as after z-scoring or adding a"
                    + " constant. That offset was left out of the correction.",
                SCANS[side], Numbers.text(differences.offsets[side], 3)));
      }
      if (differences.masked[side]) {
        remarks.add(
            FitCause.MASKED.say(
                "A mask cuts the %s image's tissue, as skull stripping does. The field near the cut is"
                    + " a guess. Give the scans as they left the scanner, and mask the results.",
                SCANS[side]));
      }
    }
    if (differences.cropped) {
      remarks.add(
          FitCause.CROPPED.say(
              "Tissue runs past the ends of the phase-encoding axis and does not wrap round, as in a"
                  + " crop. What was displaced beyond those ends cannot be restored."));
    }
  }

  private void onMotion(Estimate.Facts facts, Grid grid) {
    RigidMotion absurd = facts.differences.absurdMotion;
    if (!absurd.isNone()) {
      remarks.add(
          FitCause.ABSURD_MOTION.say(
              "The scans seem to lie %.0f mm and %.0f degrees apart, which no head in a coil does, so"
                  + " no motion was undone. Check the phase-encoding axis, and that both show the same"
                  + " subject in the same position.",
              absurd.distance(), absurd.degrees()));
    }
    double degrees = facts.motion.degrees();
    double distance = facts.motion.distance();
    if (degrees > LARGE_TURN_DEGREES
        || distance > LARGE_SHIFT_CELLS * Math.cbrt(grid.cellVolume())) {
      remarks.add(
          FitCause.LARGE_MOTION.say(
              "The head moved by %.1f mm and %.1f degrees between the scans. That was undone, but so"
                  + " large a motion also changes the field itself. Use scans taken closer together,"
                  + " if there are any.",
              distance, degrees));
    }
  }

  private void onIntensities(Differences differences) {
    if (differences.shading > MUCH_SHADING) {
      remarks.add(
          FitCause.MUCH_SHADING.say(
              "The scans' brightness differs from place to place by about %.0f%%, as when the scanner has normalised one or unwarped both. That was fitted apart from the field, which then rests on edges alone and is less sure. Give scans without those filters, if there are any.",
              100 * differences.shading));
    } else if (differences.shading > SOME_SHADING) {
      remarks.add(
          FitCause.SHADING.say(
              "The scans' brightness differs smoothly by about %.0f%%, as when a coil's profile was removed from one. That was fitted apart from the field.",
              100 * differences.shading));
    }
    if (differences.contrast > MUCH_CONTRAST) {
      remarks.add(
          FitCause.OTHER_CONTRAST.say(
              "The scans differ in contrast, by about %.0f%%. That was matched as far as it can be, but some of it may be in the field. Give two scans of one sequence, echo time, repetition time and filter, both in steady state.",
              100 * differences.contrast));
    }
  }

  /** Clipped voxels are unseen too, but have their own warning. */
  private void onSupport(Support support, boolean lacksVoxels) {
    if (support.unmatched > SOME) {
      remarks.add(
          (support.unmatched > MUCH_UNMATCHED ? FitCause.MUCH_UNMATCHED : FitCause.SOME_UNMATCHED)
              .say(
                  "%.0f%% of the signal has no counterpart in the other scan, as when a slice is lost or"
                      + " tissue leaves the view. The field there follows its neighbours; the report"
                      + " shows where.",
                  Math.max(1, 100 * support.unmatched)));
    }
    if (lacksVoxels && support.unseen > SOME) {
      remarks.add(
          (support.unseen > MUCH_UNSEEN ? FitCause.MUCH_UNSEEN : FitCause.SOME_UNSEEN)
              .say(
                  "Only one scan covers %.0f%% of the object. The field there is extrapolated; the"
                      + " report shows where.",
                  Math.max(1, 100 * support.unseen)));
    }
  }

  private void onField(Estimate estimate, Corrected corrected) {
    double left = corrected.after.partLeftOf(corrected.before);
    // A mask is a difference too, and has its own warning.
    if (left > POOR_FIT && !estimate.facts.differences.isMasked()) {
      remarks.add(
          FitCause.POOR_FIT.say(
              "The field explains only %.0f%% of the difference between the two images. They may be"
                  + " noisy or hardly distorted. Check that their phase encoding is opposite and"
                  + " their contrast the same.",
              100 * Math.max(0, 1 - left)));
    } else if (FieldShape.bending(estimate.fit.field, estimate.fit.corrected.mean()) < NO_BENDING) {
      remarks.add(
          FitCause.SAME_DIRECTION.say(
              "The scans differ by little more than a shift or a turn, as two with the same direction"
                  + " of phase encoding do. Then the distortion is still there. Check that their"
                  + " directions are opposite, and that neither is stored mirrored."));
    } else if (FieldShape.typicalSize(corrected) < NO_DISPLACEMENT) {
      remarks.add(
          FitCause.LITTLE_FIELD.say(
              "Most of the object needs next to no correction: under %s voxels. The scanner may have unwarped the scans already, or their readout is very short.",
              NO_DISPLACEMENT));
    }
    if (estimate.fit.roughness()
        > ROUGHEST + ROUGHNESS_PER_NOISE * estimate.facts.noise.orElse(Double.POSITIVE_INFINITY)) {
      remarks.add(
          FitCause.UNPHYSICAL_FIELD.say(
              "The field is rough throughout the tissue, where a magnetic field is smooth, so it stands for some other difference. Check that the scans show the same subject with the same contrast, and that neither was resampled or flipped."));
    }
    double folding =
        FieldShape.partNearFolding(corrected, Math.max(1, -estimate.facts.secondFactor));
    if (folding > MUCH_FOLDING) {
      remarks.add(
          FitCause.NEAR_FOLDING.say(
              "%.0f%% of the object is near the folding limit, where one scan has squeezed its signal"
                  + " beyond recovery. The field is unreliable there; only a shorter readout helps.",
              100 * folding));
    }
  }
}
