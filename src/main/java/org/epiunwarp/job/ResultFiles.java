package org.epiunwarp.job;

import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.epiunwarp.format.CorrectedSeries;
import org.epiunwarp.format.text.PerfusionContext;
import org.epiunwarp.scan.ScanNames;
import org.epiunwarp.storage.ImageNames;

/** The names in a results folder. Scripts outside the project depend on them. */
public final class ResultFiles {
  public static final String FIRST = "first_corrected.nii.gz";
  public static final String SECOND = "second_corrected.nii.gz";
  public static final String COMBINED = "combined.nii.gz";
  public static final String COMBINED_SERIES = "combined_series.nii.gz";
  public static final String DISPLACEMENT = "displacement.nii.gz";
  public static final String FIELD = "fieldmap.nii.gz";
  public static final String FIELD_SIDECAR = "fieldmap.json";
  public static final String MAP_FIELD = "map_field.nii.gz";
  public static final String MAP_MAGNITUDE = "map_magnitude.nii.gz";
  public static final String STRUCTURAL = "structural_aligned.nii.gz";
  public static final String ACQPARAMS = "acqparams.txt";
  public static final String INDEX = "index.txt";
  public static final String HISTORY = "convergence.csv";
  public static final String PLOT = "convergence.png";
  public static final String PAGE = "report.html";
  public static final String REPORT = "report.json";

  /** What follows a realigned series' stem in the names of its tables and its page. */
  public static final String MOTION_TABLE = "_motion.tsv";

  public static final String MOTION_SIDECAR = "_motion.json";
  public static final String MOTION_PAGE = "_motion.html";
  public static final String EDDY_TABLE = "_eddy.tsv";

  private ResultFiles() {}

  /** Every name that a folder may hold. The report is last, so that it marks a finished one. */
  public static List<String> all() {
    List<String> names = new ArrayList<>();
    for (int scan = 0; scan < ScanNames.MOST; scan++) {
      addImage(names, corrected(scan));
      Collections.addAll(names, motionTable(scan), motionPage(scan), warp(scan));
      Collections.addAll(names, beside(scan, MOTION_SIDECAR), beside(scan, EDDY_TABLE));
      names.add(PerfusionContext.nameFor(Paths.get(corrected(scan))));
    }
    addImage(names, COMBINED);
    addImage(names, COMBINED_SERIES);
    names.remove(COMBINED);
    names.addAll(ofField());
    return names;
  }

  /** Those of a folder that holds no corrected scan. */
  public static List<String> ofField() {
    return Arrays.asList(
        COMBINED,
        DISPLACEMENT,
        FIELD,
        FIELD_SIDECAR,
        ACQPARAMS,
        INDEX,
        MAP_FIELD,
        MAP_MAGNITUDE,
        STRUCTURAL,
        HISTORY,
        PLOT,
        PAGE,
        REPORT);
  }

  private static void addImage(List<String> names, String image) {
    Collections.addAll(names, image, tiff(image));
    names.addAll(CorrectedSeries.companions(Paths.get(image)));
  }

  /** Such as {@link #FIRST}, for a scan counted from 0. */
  public static String corrected(int scan) {
    return ScanNames.of(scan) + "_corrected.nii.gz";
  }

  public static String motionTable(int scan) {
    return beside(scan, MOTION_TABLE);
  }

  public static String motionPage(int scan) {
    return beside(scan, MOTION_PAGE);
  }

  private static String beside(int scan, String ending) {
    return ImageNames.stem(corrected(scan)) + ending;
  }

  public static String warp(int scan) {
    return ScanNames.of(scan) + "_warp_itk.nii.gz";
  }

  /** The name of the copy that a TIFF input gets. */
  public static String tiff(String name) {
    return name.replace(".nii.gz", ".tif");
  }
}
