package org.epiunwarp.scan;

import java.util.function.IntSupplier;
import java.util.regex.Pattern;

/** What an image's numbers mean, which decides how they are moved. */
public enum Values {
  /** Its sum is kept, so it grows brighter where it is squeezed. */
  SIGNAL,
  /** Such as ADC or T2. It is averaged, and never scaled. */
  QUANTITY,
  /** They are neither mixed nor scaled. */
  LABELS;

  /** A trace image, a mean or a projection is derived too, but is still signal. */
  private static final Pattern TYPE =
      Pattern.compile(
          "(?i)QUANTITY|E?ADC|EXP|(COL)?FA|TENSOR|(REL)?CB[FV]|MTT|TTP|T-?TEST|GLM|[TR][12][ _]?(STAR|\\*)?[ _]?MAP");

  private static final Pattern NAME =
      Pattern.compile("(.*[_ -])?(FA|(?i:e?adc|colfa|cbf|[TR][12](star)?map))");

  /** dcm2niix's {@code _ADC} may be a whole series, so a name counts for one volume alone. */
  public static Values declaredBy(Sidecar sidecar, String stem, IntSupplier volumes) {
    return sidecar.texts("ImageType").stream().anyMatch(type -> TYPE.matcher(type).matches())
            || (NAME.matcher(stem).matches() && volumes.getAsInt() == 1)
        ? QUANTITY
        : SIGNAL;
  }
}
