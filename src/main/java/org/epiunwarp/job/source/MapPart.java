package org.epiunwarp.job.source;

import java.util.Locale;
import org.epiunwarp.scan.ImageKind;
import org.epiunwarp.scan.Scan;

/** What one image of a gradient-echo map holds, as its name and its sidecar declare. */
public enum MapPart {
  MAGNITUDE,
  PHASE,
  /** A field that the scanner or another program has worked out. */
  FREQUENCY;

  /** Philips calls a map's magnitude a field map too, but gives it no unit. */
  public static MapPart of(Scan image) {
    String name = image.origin.stem().toLowerCase(Locale.ROOT);
    if (name.matches("(.*_)?magnitude[12]?")) {
      return MAGNITUDE;
    }
    if (name.matches("(.*_)?phase(diff|[12])") || image.kind() == ImageKind.PHASE) {
      return PHASE;
    }
    boolean inHertz =
        image.sidecar().texts("Units").stream()
            .anyMatch(unit -> unit.matches("(?i)hz|rad/s|t|tesla"));
    return inHertz
            || name.matches("(.*_)?fieldmap(hz)?")
            || image.sidecar().texts("ImageType").contains("B0 MAP")
        ? FREQUENCY
        : MAGNITUDE;
  }
}
