package org.epiunwarp.job.plan.run;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.epiunwarp.job.plan.Candidate;
import org.epiunwarp.job.plan.PlannedField;
import org.epiunwarp.job.series.MotionTable;
import org.epiunwarp.job.source.Field;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.storage.StagedOutput;

/** Where a plan's results go, and what goes with them. */
public interface Destination {
  /** The field's results folder, as {@code correct} writes it. */
  Path resultsOf(PlannedField field);

  /** The files that {@link #publish} makes. They vouch for the results folder too. */
  FileSet filesOf(PlannedField field);

  /**
   * Writes what goes with a results folder, but for the last of its files.
   *
   * @return the content of that one
   */
  JsonObject publish(PlannedField field, Field result, StagedOutput output, Remarks remarks);

  /** The corrected image. It ends in {@code .nii.gz}, and its companions take its stem. */
  Path imageOf(Candidate series);

  /** Adds to a corrected series' sidecar where it came from. */
  void describe(JsonObject sidecar, PlannedField field, Candidate series);

  /** The names of the files that {@link #publishMotion} writes beside a run's corrected image. */
  default List<String> motionFilesOf(Candidate run) {
    return Collections.emptyList();
  }

  /** Called once for each realigned run, with the series in which its motion was found. */
  default void publishMotion(Candidate run, MotionTable motion, StagedOutput output) {}

  /** The record of the files, which is open for as long as a run lasts. */
  Ledger ledger();

  /** Keys that all its results share, beside those of their scans. */
  default List<String> keys() {
    return Collections.emptyList();
  }

  /** Whether the scan of this name is still among the inputs, planned or not. */
  boolean hasScan(String name);

  /** What an early release may have left here. */
  Released released();

  /** The output of a release that kept no record of its files. */
  interface Released {
    /** Those under which its results lie. */
    List<Path> folders();

    /** Whether a folder lies where it kept the fields' results. */
    boolean holdsField(Path folder);

    /** Whether its status shows these scans. A weak sign will do where no field can tell more. */
    boolean showsSameScans(boolean weakly);

    /** Adopts the files that tell how its run ended, and says whether there were any. */
    boolean adoptStatus(Claim claim);

    /**
     * The scan that a result was made from, by its sidecar's path and Sources, or the empty text.
     */
    String scanOf(Path sidecar, List<String> sources);
  }

  /** Refuses a place whose status is another's. Takes the claim of the whole plan. */
  void beforeRun(Claim whole);

  /** Called before any result is changed. */
  default void beforeChange() {}
}
