package org.epiunwarp.format.text;

import java.nio.file.Path;
import org.epiunwarp.scan.Sidecar;
import org.epiunwarp.storage.ImageNames;

/** Reads sidecars from their JSON files. */
public final class Sidecars {
  private Sidecars() {}

  public static Sidecar read(Path file) {
    return Sidecar.of(file, JsonFiles.read(file));
  }

  /** The sidecar with an image's name, or the empty one. */
  public static Sidecar beside(Path image) {
    Path file = ImageNames.companion(image, ".json");
    return file == null ? Sidecar.EMPTY : read(file);
  }
}
