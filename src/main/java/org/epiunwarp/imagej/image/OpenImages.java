package org.epiunwarp.imagej.image;

import ij.ImagePlus;
import ij.WindowManager;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Refusal;

/** Finds ImageJ's open images, those hidden by batch mode too. */
public final class OpenImages {
  private OpenImages() {}

  public static List<ImagePlus> all() {
    List<ImagePlus> images = new ArrayList<>();
    int[] ids = WindowManager.getIDList();
    for (int id : ids == null ? new int[0] : ids) {
      ImagePlus image = WindowManager.getImage(id);
      if (image != null) {
        images.add(image);
      }
    }
    return images;
  }

  /** The one image with this title, or else this ID. */
  public static ImagePlus find(String key, String reference) {
    List<ImagePlus> found = titled(reference);
    if (found.size() == 1) {
      return found.get(0);
    }
    if (found.size() > 1) {
      throw InputException.of(
          Refusal.BAD_OPTION,
          key,
          found.size()
              + " open images are titled \""
              + reference
              + "\". Rename one, or give the number from getImageID().");
    }
    StringJoiner titles = new StringJoiner("\", \"", "Open are \"", "\".");
    for (ImagePlus image : all()) {
      if (Integer.toString(image.getID()).equals(reference)) {
        return image;
      }
      titles.add(image.getTitle());
    }
    throw InputException.of(
        Refusal.BAD_OPTION,
        key,
        "no open image is titled \"" + reference + "\". " + titles.setEmptyValue("Open it first."));
  }

  /** What {@link #find} takes for an image: its title, unless another shares it. */
  public static String reference(ImagePlus image) {
    return titled(image.getTitle()).size() > 1 ? Integer.toString(image.getID()) : image.getTitle();
  }

  private static List<ImagePlus> titled(String title) {
    return all().stream().filter(i -> i.getTitle().equals(title)).collect(Collectors.toList());
  }
}
