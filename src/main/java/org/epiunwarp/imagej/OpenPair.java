package org.epiunwarp.imagej;

import ij.ImagePlus;
import ij.WindowManager;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.epiunwarp.InputException;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.job.pair.PairRequest;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Reorientation;
import org.jspecify.annotations.Nullable;

/** Two open images as a job's request. */
final class OpenPair {
  static final List<Field> FIELDS =
      Collections.unmodifiableList(
          Arrays.asList(Fields.FIRST, Fields.SECOND, Fields.PHASE, Fields.READOUT));

  static final List<Field> SERIES_FIELDS =
      Collections.unmodifiableList(
          Arrays.asList(Fields.SLICES, Fields.FIRST_VOLUMES, Fields.SECOND_VOLUMES));

  final OpenScan first;
  final OpenScan second;
  final PairRequest request;

  OpenPair(Options options, ProgressListener listener) {
    first = new OpenScan(options.image(Fields.FIRST), Fields.slices(options), listener);
    second = new OpenScan(options.image(Fields.SECOND), Fields.slices(options), listener);
    if (first.image.equals(second.image)) {
      throw InputException.of(
          Refusal.BAD_IMAGE,
          first.name(),
          "it is chosen twice. Choose two scans with opposite phase encoding.");
    }
    int more = Math.max(first.stack.getNSlices(), second.stack.getNSlices());
    int fewer = Math.min(first.stack.getNSlices(), second.stack.getNSlices());
    if (more > fewer
        && more % fewer == 0
        && Reorientation.find(second.geometry(), first.geometry()) == null) {
      throw InputException.of(
          Refusal.BAD_IMAGE,
          first.name() + " and " + second.name(),
          "they have "
              + first.stack.getNSlices()
              + " and "
              + second.stack.getNSlices()
              + " slices. Choose two scans of one size or, if a stack holds several volumes, give"
              + " the slices per volume (\"slices\", under Advanced).");
    }
    request = Requests.forImages(first, second, options);
  }

  /** Chooses two different images of one size, the active one among them if it has a match. */
  static void preselect(Form form) {
    List<ImagePlus> images = OpenImages.all();
    ImagePlus active = WindowManager.getCurrentImage();
    int best = -1;
    for (int i = 0; i < images.size(); i++) {
      for (int j = i + 1; j < images.size(); j++) {
        int merit = merit(images.get(i), images.get(j), active);
        // Among equals, the pair that was opened last.
        if (merit >= best) {
          best = merit;
          form.select(Fields.FIRST, images.get(i));
          form.select(Fields.SECOND, images.get(j));
        }
      }
    }
  }

  private static int merit(ImagePlus one, ImagePlus other, @Nullable ImagePlus active) {
    boolean samePlane = one.getWidth() == other.getWidth() && one.getHeight() == other.getHeight();
    return (samePlane && one.getBitDepth() != 24 ? 8 : 0)
        + (Results.isResult(one) || Results.isResult(other) ? 0 : 4)
        + (one.getNSlices() == other.getNSlices() ? 2 : 0)
        + (one.equals(active) || other.equals(active) ? 1 : 0);
  }

  static void requireTwoImages() {
    if (OpenImages.all().size() < 2) {
      throw new InputException(
          "Open two scans with opposite phase encoding first. To try it out, choose Plugins > EPI"
              + " Unwarp > Open Sample Pair.");
    }
  }
}
