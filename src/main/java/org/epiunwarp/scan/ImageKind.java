package org.epiunwarp.scan;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** What an image's values are, as its sidecar and its name declare. */
public enum ImageKind {
  FIELD_MAP("a field map", "FIELDMAPHZ", "fieldmaphz"),
  PHASE("a phase image", "PHASE P", "ph part-phase"),
  REAL("a real part", "REAL", "real part-real"),
  IMAGINARY("an imaginary part", "IMAGINARY", "imaginary part-imag"),
  DERIVED(
      "a derived map",
      "QUANTITY ADC EADC EXP TRACE TRACEW FA COLFA TENSOR TENSOR_B0 CALC_BVALUE PROCESSED REFORMATTED MPR MIP SUBTRACTION SUB MEAN CBF RELCBF CBV RELCBV MTT TTP T-TEST TTEST GLM",
      "adc"),
  MAGNITUDE("a magnitude image", "", "");

  /** Such as "a phase image". */
  public final String words;

  private final String imageTypes;
  private final String nameParts;

  ImageKind(String words, String imageTypes, String nameParts) {
    this.words = words;
    this.imageTypes = imageTypes;
    this.nameParts = nameParts;
  }

  /**
   * Magnitude, unless something else is declared.
   *
   * @param stem the image's name, of which BIDS's {@code part} and dcm2niix's last suffix count
   */
  public static ImageKind of(Sidecar sidecar, String stem) {
    List<String> types =
        sidecar.texts("ImageType").stream()
            .map(type -> type.toUpperCase(Locale.ROOT))
            .collect(Collectors.toList());
    List<String> parts = Arrays.asList(stem.toLowerCase(Locale.ROOT).split("_", -1));
    for (ImageKind kind : values()) {
      if (kind != MAGNITUDE && (kind.isAmong(types) || kind.isNamedBy(parts))) {
        return kind;
      }
    }
    // Exports and anonymisers call whole runs derived, but no map has a phase encoding.
    boolean encoded =
        !sidecar.texts("PhaseEncodingDirection").isEmpty()
            || !sidecar.texts("PhaseEncodingAxis").isEmpty();
    return types.contains("DERIVED") && !encoded ? DERIVED : MAGNITUDE;
  }

  private boolean isAmong(List<String> types) {
    return !Collections.disjoint(types, Arrays.asList(imageTypes.split(" ")));
  }

  /** A suffix such as "_ph" may mean other things, so it counts only after dcm2niix's number. */
  private boolean isNamedBy(List<String> parts) {
    int last = parts.size() - 1;
    for (String mark : nameParts.split(" ", -1)) {
      boolean suffix =
          last > 0 && parts.get(last).equals(mark) && parts.get(last - 1).matches("e?\\d+");
      boolean bids =
          mark.equals("part-phase")
              && parts.get(0).startsWith("sub-")
              && parts.get(last).equals("phase");
      if (suffix || bids || (mark.startsWith("part-") && parts.contains(mark))) {
        return true;
      }
    }
    return false;
  }
}
