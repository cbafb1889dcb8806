package org.epiunwarp.job.series;

import java.util.Optional;
import org.epiunwarp.InputException;
import org.epiunwarp.engine.series.FieldFit;
import org.epiunwarp.engine.series.Reference;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.scan.ImageKind;
import org.epiunwarp.scan.PhaseEncoding;
import org.epiunwarp.scan.Scan;
import org.jspecify.annotations.Nullable;

/**
 * Holds one volume of a series against the field's undistorted image. A series that fits is left as
 * it was stated. Otherwise the field follows the head, and its scale is mended or doubted.
 */
final class FieldCheck {
  /** A series that is displaced by less than this part of what is usual counts as undistorted. */
  private static final double NEXT_TO_NONE = 0.25;

  /**
   * In voxels. A pair's field stays where it is for a smaller move, and a map is always aligned.
   */
  private static final double LEAST_MOVE = 0.5;

  /** The field as it is to be used. */
  final Placement placement;

  boolean oppositePolarity;

  /** Whether the images bear out the scale that is used. */
  boolean scaled;

  private Encoding stated;
  private final Remarks remarks;

  FieldCheck(
      Scan scan, Placement given, @Nullable Reference reference, boolean ofMap, Remarks remarks) {
    this.remarks = remarks;
    stated = given.encoding;

    FieldFit fit = fit(scan, given, reference).orElse(null);
    boolean weighted = scan.gradients().unweighted().isEmpty() && scan.gradients().hasWeighted();
    if (fit != null && fit.isFound(weighted)) {
      if (stated.scale.polarityOpen) {
        choosePolarity(fit);
      }
      double factor = factor(fit);
      // Under a wrong scale, the pose would be wrong too.
      RigidMotion moved = scaled ? fit.moved(factor, ofMap ? 0 : LEAST_MOVE).orElse(null) : null;
      placement = given.adjusted(factor, moved);

    } else {
      placement = given;
      // A map or a single weighted volume may well be unlike its own head.
      if (fit != null && scan.kind() == ImageKind.MAGNITUDE && !weighted) {
        remarks.add(FieldFit.unlike());
      }
    }
    if (stated.scale.polarityOpen) {
      if (fit == null && !ofMap) {
        throw new InputException(EncodingChoice.noPolarity(scan));
      }
      remarks.add(
          CorrectionCause.POLARITY_UNDECIDED.say(
              "Neither its header nor the images give the series' polarity, which was taken as %s. If that is wrong, the distortion was doubled. Give it with %s.",
              new PhaseEncoding(stated.axis, 1), Option.PE));
    }
    if (!scaled) {
      stated.scale.tellOfDoubt(remarks);
    }
  }

  private static Optional<FieldFit> fit(Scan scan, Placement given, @Nullable Reference reference) {
    if (reference == null) {
      return Optional.empty();
    }
    double usual = given.encoding.scale.usual;
    return FieldFit.of(
        given.resampler(usual), reference, scan.volume(scan.clearestVolume()), usual);
  }

  private void choosePolarity(FieldFit fit) {
    if (Math.abs(fit.share() / stated.scale.usual) > NEXT_TO_NONE && !fit.admits(0)) {
      int polarity = fit.share() > 0 ? 1 : -1;
      stated = stated.withFactor(polarity * stated.factor);
      stated.scale.usual *= polarity;
      stated.scale.polarityOpen = false;
      remarks.add(
          CorrectionCause.POLARITY_FITTED.say(
              "No header gives the series' polarity. The images show it to be %s.",
              new PhaseEncoding(stated.axis, polarity)));
    }
  }

  private double factor(FieldFit fit) {
    Encoding.Scale scale = stated.scale;
    boolean unusable = scale.doubt != null && scale.doubt.severity() == Severity.REFUSAL;
    double part = fit.share() / scale.usual;
    if (fit.admits(stated.factor) && !unusable) {
      scaled = true;
    } else if (part < -NEXT_TO_NONE && !fit.admits(scale.usual)) {
      oppositePolarity = true;
      remarks.add(
          CorrectionCause.OPPOSITE_POLARITY.say(
              "The series fits the field's undistorted image much better with the opposite polarity, so its phase-encoding direction or the field's sign is probably wrong, and the distortion was doubled. Mend its sidecar, or give the direction with %s.",
              Option.PE));
    } else if (part < NEXT_TO_NONE || fit.admits(0)) {
      remarks.add(
          CorrectionCause.FITS_UNCORRECTED.say(
              "The series fits the field's undistorted image better without the correction. It may be corrected already, or not be an echo-planar scan, or have another direction or readout time. Check these, and give the last with %s.",
              Option.READOUT));
    } else if (scale.stated) {
      remarks.add(
          CorrectionCause.READOUT_MISFITS.say(
              "The series is distorted %s times as far as its readout time says, so it was corrected %s. A time of about %s s would fit, unless the field's own times are the wrong ones. Mend the sidecar, or give the time with %s.",
              Numbers.text(part, 2),
              part > 1 ? "too little" : "too much",
              seconds(fit),
              Option.READOUT));
    } else {
      scaled = true;
      remarks.add(
          CorrectionCause.SCALE_FITTED.say(
              "The readout time of the series or of its pair is missing or impossible, so the size of the distortion was fitted to the images: %s. That is good to about a fifth. Put the true times in the sidecars.",
              scale.seconds > 0
                  ? "it is that of about " + seconds(fit) + " s"
                  : Numbers.text(Math.abs(fit.share()), 2)
                      + " times that of the pair's first scan, in voxels"));
      return fit.share();
    }
    return stated.factor;
  }

  private String seconds(FieldFit fit) {
    return Numbers.text(Math.abs(fit.share()) * stated.scale.seconds, 2);
  }

  /** A realigned series has its own warning of a large turn. */
  static Remark move(RigidMotion moved, boolean realigned) {
    Remark remark =
        CorrectionCause.HEAD_MOVED.say(
            "The head had moved by %.1f mm and %.1f degrees from where it lay for the field. %s",
            moved.distance(),
            moved.degrees(),
            realigned
                ? "It was brought back there."
                : "The field was moved with it, and the result lies as the series does.");
    return realigned || moved.degrees() < FieldFit.LARGE_TURN_DEGREES
        ? remark
        : remark
            .as(CorrectionCause.FIELD_OF_OTHER_POSE)
            .andThen(
                "So large a turn also changes the field itself, so some distortion is left. Only a new reversed scan or map measures that.");
  }
}
