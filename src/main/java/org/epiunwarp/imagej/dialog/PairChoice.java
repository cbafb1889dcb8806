package org.epiunwarp.imagej.dialog;

import ij.ImagePlus;
import ij.WindowManager;
import java.util.List;
import org.epiunwarp.InputException;
import org.epiunwarp.imagej.image.OpenImages;
import org.epiunwarp.imagej.macro.Questions;
import org.epiunwarp.imagej.view.Results;
import org.epiunwarp.remark.Refusal;
import org.jspecify.annotations.Nullable;

/** Which two of the open images a dialog starts with. */
public final class PairChoice {
  private PairChoice() {}

  /** Chooses two different images of one size, the active one among them if it has a match. */
  public static void preselect(Form form) {
    List<ImagePlus> images = OpenImages.all();
    ImagePlus active = WindowManager.getCurrentImage();
    int best = -1;
    for (int i = 0; i < images.size(); i++) {
      for (int j = i + 1; j < images.size(); j++) {
        int merit = merit(images.get(i), images.get(j), active);
        // Among equals, the pair that was opened last.
        if (merit >= best) {
          best = merit;
          form.select(Questions.FIRST, images.get(i));
          form.select(Questions.SECOND, images.get(j));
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

  public static void requireTwoImages() {
    if (OpenImages.all().size() < 2) {
      throw new InputException(
          Refusal.BAD_IMAGE.say(
              "Open two scans with opposite phase encoding first. To try it out, choose Plugins > EPI"
                  + " Unwarp > Open Sample Pair."));
    }
  }
}
