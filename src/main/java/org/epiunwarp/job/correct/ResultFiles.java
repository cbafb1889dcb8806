package org.epiunwarp.job.correct;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** The names in a results folder. Scripts outside the project depend on them. */
public final class ResultFiles {
  public static final String FIRST = "first_corrected.nii.gz";
  public static final String SECOND = "second_corrected.nii.gz";
  public static final String COMBINED = "combined.nii.gz";
  public static final String COMBINED_SERIES = "combined_series.nii.gz";
  public static final String DISPLACEMENT = "displacement.nii.gz";
  public static final String FIELD = "fieldmap.nii.gz";
  public static final String FIELD_SIDECAR = "fieldmap.json";
  public static final String ACQPARAMS = "acqparams.txt";
  public static final String INDEX = "index.txt";
  public static final String FIRST_WARP = "first_warp_itk.nii.gz";
  public static final String SECOND_WARP = "second_warp_itk.nii.gz";
  public static final String HISTORY = "convergence.csv";
  public static final String PLOT = "convergence.png";
  public static final String PAGE = "report.html";
  public static final String REPORT = "report.json";

  /** The report is last, so that it marks a finished folder. */
  public static final List<String> ALL =
      Collections.unmodifiableList(
          Arrays.asList(
              FIRST,
              SECOND,
              COMBINED,
              COMBINED_SERIES,
              tiff(FIRST),
              tiff(SECOND),
              tiff(COMBINED),
              tiff(COMBINED_SERIES),
              DISPLACEMENT,
              FIELD,
              FIELD_SIDECAR,
              ACQPARAMS,
              INDEX,
              FIRST_WARP,
              SECOND_WARP,
              HISTORY,
              PLOT,
              PAGE,
              REPORT));

  private ResultFiles() {}

  /** The name of the copy that a TIFF input gets. */
  static String tiff(String name) {
    return name.replace(".nii.gz", ".tif");
  }
}
