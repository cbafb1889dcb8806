package org.epiunwarp.imagej.macro;

import ij.Prefs;
import org.epiunwarp.format.dicom.Dcm2niix;

/** What the user sets once, kept with ImageJ's own preferences. */
public final class Preferences {
  private static final String CONVERTER = "epiunwarp.dcm2niix";
  private static final String OPENS_NIFTI = "epiunwarp.open_nifti";

  private Preferences() {}

  /** The program dcm2niix or its folder, or an empty text to search for it. */
  public static String converter() {
    return Prefs.get(CONVERTER, "");
  }

  public static void setConverter(String place) {
    Prefs.set(CONVERTER, place);
    System.setProperty(Dcm2niix.PROPERTY, place);
  }

  /** Whether Fiji's own ways of opening a NIfTI file use our reader. */
  public static boolean opensNifti() {
    return Prefs.get(OPENS_NIFTI, true);
  }

  public static void setOpensNifti(boolean on) {
    Prefs.set(OPENS_NIFTI, on);
  }

  /** Tells the jobs what an earlier run of ImageJ stored. */
  public static void restore() {
    if (!converter().isEmpty()) {
      System.setProperty(Dcm2niix.PROPERTY, converter());
    }
  }
}
