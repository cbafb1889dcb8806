package org.epiunwarp.storage;

import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Image file names, in any letter case, and the files that go with them. */
public final class ImageNames {
  private static final Pattern EXTENSION =
      Pattern.compile(
          "(\\.(nii|hdr|img|tiff?|dcm|dicom|ima|par|rec|nrrd|png|zip))?(\\.gz)?$",
          Pattern.CASE_INSENSITIVE);

  public static final String PARAVISION_PIXELS = "2dseq";
  public static final String PARAVISION_HEADER = "visu_pars";

  private ImageNames() {}

  /** Whether a folder is one of ParaVision's reconstructions. What it exported lies within. */
  public static boolean isParaVisionImage(Path folder) {
    return Files.exists(folder.resolve(PARAVISION_PIXELS), LinkOption.NOFOLLOW_LINKS)
        && Files.exists(folder.resolve(PARAVISION_HEADER));
  }

  /** The file's name without its image extension. */
  public static String stem(Path image) {
    return stem(String.valueOf(image.getFileName()));
  }

  /** A file's name, or a window's title, without its image extension. */
  public static String stem(String name) {
    return EXTENSION.matcher(name).replaceFirst("");
  }

  /** The file beside an image with its stem and the first of these extensions that exists. */
  public static @Nullable Path companion(Path image, String... extensions) {
    for (String extension : extensions) {
      for (String spelling : new String[] {extension, extension.toUpperCase(Locale.ROOT)}) {
        Path file = image.resolveSibling(stem(image) + spelling);
        // A broken link counts, so that it is reported and not passed over.
        if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
          return file;
        }
      }
    }
    return null;
  }

  /** The image and each companion that it has: what an output must never replace. */
  public static List<Path> withCompanions(Path image) {
    List<Path> files = new ArrayList<>();
    files.add(image);
    for (String extension : new String[] {".hdr", ".img", ".json", ".bval", ".bvec"}) {
      Path file = companion(image, extension);
      if (file != null) {
        files.add(file);
      }
    }
    return files;
  }

  public static boolean isTiff(Path image) {
    return endsWith(image, ".tif", ".tiff");
  }

  public static boolean isPair(Path image) {
    return endsWith(image, ".hdr", ".hdr.gz", ".img", ".img.gz");
  }

  public static boolean endsWith(Path file, String... extensions) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    for (String extension : extensions) {
      if (name.endsWith(extension)) {
        return true;
      }
    }
    return false;
  }
}
