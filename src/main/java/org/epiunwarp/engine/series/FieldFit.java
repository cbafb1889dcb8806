package org.epiunwarp.engine.series;

import java.util.Optional;
import org.epiunwarp.engine.warp.Resampler;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.engine.warp.VolumeMap;
import org.epiunwarp.remark.Remark;

/**
 * What one volume says of a field: where the head lies in it, and what share of the field displaced
 * it. Both come from one {@link Registration} to the field's undistorted image.
 */
public final class FieldFit {
  /** Beyond this turn from its pair, the head has another field. */
  public static final double LARGE_TURN_DEGREES = 6;

  /** Two shares differ if they lie so many deviations and this part of the larger apart. */
  private static final double DEVIATIONS = 5;

  private static final double SAME_SHARE = 0.12;

  /** In cells, over the head: the error of a field itself, which adds to that of the fit. */
  private static final double SAME_DISPLACEMENT = 0.1;

  private final Resampler usual;
  private final FitImage image;
  private final Registration registration;
  private final Registration.Fit fit;

  /** The whole field's standard deviation over the head, in cells. */
  private final double spread;

  private FieldFit(Resampler usual, Reference reference, FitImage image, double stated) {
    this.usual = usual;
    this.image = image;
    registration = reference.registration();
    fit = registration.poseAndShare(image, usual.distortion, stated, 0);
    spread = fit.spread / usual.layout.grid.along.spacing;
  }

  /**
   * Fits a volume, unless it or the head is blank.
   *
   * @param usual holds the field with a share of a likely size, and the pose that is expected
   * @param stated the share that is expected
   */
  public static Optional<FieldFit> of(
      Resampler usual, Reference reference, float[] volume, double stated) {
    FitImage image = FitImage.fine(usual.toVolume(volume), reference.slices.axis);
    return image.isBlank() || FitImage.fine(reference.head, reference.slices.axis).isBlank()
        ? Optional.empty()
        : Optional.of(new FieldFit(usual, reference, image, stated));
  }

  /**
   * Whether it shows that head, of which a weighted volume need show only the shape. If not,
   * nothing else here means anything.
   */
  public boolean isFound(boolean weighted) {
    return weighted ? fit.isFound() : fit.isSameHead();
  }

  public double share() {
    return fit.share;
  }

  /** Whether a share is as good as the fitted one, for all that the images can tell. */
  public boolean admits(double share) {
    double cell = usual.layout.grid.along.spacing;
    double doubt =
        spread > 0
            ? Math.sqrt(fit.evidence.covariance.get(VolumeMap.RIGID, VolumeMap.RIGID)) / cell
            : 0;
    double allowed =
        DEVIATIONS * doubt + SAME_SHARE * spread * Math.max(Math.abs(share), Math.abs(fit.share));
    return Math.abs(share - fit.share) * spread <= Math.hypot(SAME_DISPLACEMENT, allowed);
  }

  /**
   * The head's pose along the image's axes, if a share clearly puts it over so many cells from
   * where it was expected.
   */
  public Optional<RigidMotion> moved(double share, double cells) {
    if (fit.map.distanceTo(usual.distortion.motion) < cells * usual.layout.grid.along.spacing / 2) {
      return Optional.empty();
    }
    Registration.Fit placed =
        registration.refine(image, usual.distortion.sibling(share, fit.map.motion));
    double least = cells * usual.layout.grid.along.spacing + DEVIATIONS * placed.doubt();

    return placed.map.distanceTo(usual.distortion.motion) > least
        ? Optional.of(placed.map.motion.outOf(usual.layout))
        : Optional.empty();
  }

  /** For a series in which the field's image was not found. */
  public static Remark unlike() {
    return SeriesCause.FIELD_NOT_ALIGNED.say(
        "The series does not look like the scans that gave the field, so the two could not be aligned. Check that both are of one subject and one session.");
  }
}
