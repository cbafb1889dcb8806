package org.epiunwarp.job.folder;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.epiunwarp.job.ResultFiles;
import org.epiunwarp.job.plan.run.OwnFiles;
import org.epiunwarp.storage.ImageNames;

/** Lists the images in a folder and its subfolders, but for results. */
final class ImageFiles {
  private ImageFiles() {}

  /** The NIfTI images and perhaps the TIFFs, in the order of their paths. */
  static List<Path> under(Path folder, Path leftOut, boolean tiffs) {
    List<Path> images = new ArrayList<>();
    Set<Path> seen = new HashSet<>();
    seen.add(OwnFiles.real(leftOut));
    seen.add(OwnFiles.real(folder));
    collect(folder, tiffs, seen, images);
    Collections.sort(images);
    return images;
  }

  private static void collect(Path folder, boolean tiffs, Set<Path> seen, List<Path> images) {
    File[] listed = folder.toFile().listFiles();
    File[] entries = listed == null ? new File[0] : listed;
    Arrays.sort(entries);
    for (File entry : entries) {
      Path path = entry.toPath();
      if (!entry.isDirectory()) {
        if (!entry.getName().startsWith(".")
            && (ImageNames.endsWith(path, ".nii", ".nii.gz", ".hdr")
                || (tiffs && ImageNames.isTiff(path)))) {
          images.add(path);
        }
      } else if (!entry.isHidden()
          && !ImageNames.isParaVisionImage(path)
          && !Files.exists(path.resolve(ResultFiles.DISPLACEMENT))
          // A link may lead in a circle.
          && seen.add(OwnFiles.real(path))) {
        collect(path, tiffs, seen, images);
      }
    }
  }

  /** With forward slashes on every system. */
  static String relative(Path folder, Path file) {
    return folder.relativize(file).toString().replace(File.separatorChar, '/');
  }
}
