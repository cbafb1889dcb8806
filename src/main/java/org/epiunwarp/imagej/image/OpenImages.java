package org.epiunwarp.imagej.image;

import ij.ImagePlus;
import ij.WindowManager;
import java.util.ArrayList;
import java.util.Comparator;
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

  /** The one image with this title, this {@link #reference} or this ID. */
  public static ImagePlus find(String key, String reference) {
    List<ImagePlus> found = titled(reference);
    if (found.size() == 1) {
      return found.get(0);
    }
    if (found.size() > 1) {
      throw InputException.of(
          Refusal.BAD_OPTION,
          key,
          "%1$d open images are titled \"%2$s\". Rename one, or write \"%2$s #1\" for the one that was opened first.",
          found.size(),
          reference);
    }
    StringJoiner titles = new StringJoiner("\", \"", "Open are \"", "\".");
    for (ImagePlus image : all()) {
      if (Integer.toString(image.getID()).equals(reference) || reference(image).equals(reference)) {
        return image;
      }
      titles.add(reference(image));
    }
    throw InputException.of(
        Refusal.BAD_OPTION,
        key,
        "no open image is titled \"" + reference + "\". " + titles.setEmptyValue("Open it first."));
  }

  /** An image's title and, if others share that, its place among them in the order of opening. */
  public static String reference(ImagePlus image) {
    List<ImagePlus> namesakes = titled(image.getTitle());
    namesakes.sort(Comparator.comparingInt(one -> -one.getID()));
    return image.getTitle()
        + (namesakes.size() > 1 && namesakes.contains(image)
            ? " #" + (namesakes.indexOf(image) + 1)
            : "");
  }

  private static List<ImagePlus> titled(String title) {
    return all().stream().filter(i -> i.getTitle().equals(title)).collect(Collectors.toList());
  }
}
