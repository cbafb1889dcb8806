package org.epiunwarp.job.bids;

import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.job.bids.raw.BidsImage;
import org.epiunwarp.job.plan.Candidate;
import org.epiunwarp.job.plan.PlanCause;
import org.epiunwarp.job.plan.PlannedField;
import org.epiunwarp.job.plan.run.Claim;
import org.epiunwarp.job.plan.run.Destination;
import org.epiunwarp.job.plan.run.FileSet;
import org.epiunwarp.job.plan.run.Fingerprint;
import org.epiunwarp.job.plan.run.Ledger;
import org.epiunwarp.job.series.MotionTable;
import org.epiunwarp.job.source.Acquisition;
import org.epiunwarp.job.source.Field;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.storage.StagedOutput;

/** Names and describes one subject's results as BIDS derivatives. */
final class SubjectFiles implements Destination {
  private static final String DESCRIPTION = "_desc-preproc_";
  private static final String CONFOUNDS = "_desc-confounds_timeseries";
  private static final String IMAGE = ".nii.gz";

  private final Derivatives out;
  private final String subject;
  private final Ledger ledger;
  private Claim whole = Claim.GENERAL;

  SubjectFiles(Derivatives out, String subject, Ledger ledger) {
    this.ledger = ledger;
    this.out = out;
    this.subject = subject;
  }

  @Override
  public Path resultsOf(PlannedField field) {
    return out.root.resolve(Derivatives.resultsOf(subject, field.name));
  }

  @Override
  public FileSet filesOf(PlannedField field) {
    return new FileSet(
        out.root.resolve(BidsImage.of(field.first()).session()).resolve("fmap"),
        Stream.of("fieldmap" + IMAGE, "fieldmap.json", "magnitude" + IMAGE, "magnitude.json")
            .map(ending -> field.name + DESCRIPTION + ending)
            .collect(Collectors.toList()));
  }

  @Override
  public JsonObject publish(
      PlannedField field, Field result, StagedOutput output, Remarks remarks) {
    String start = field.name + DESCRIPTION;
    float[] anatomy = result.anatomy();
    if (anatomy != null) {
      Images.write(output.file(start + "magnitude" + IMAGE), result.geometry, anatomy);
    }
    Acquisition scans = result.acquisition;
    if (scans == null || scans.hasReadouts()) {
      Images.write(
          output.file(start + "fieldmap" + IMAGE),
          result.geometry,
          scans == null ? result.values : scans.toHz(result.values));
      JsonObject sidecar =
          ofField(
              field,
              "The off-resonance field at undistorted positions"
                  + (field.isByStructural() ? ", inferred from a structural scan." : "."));
      sidecar.addProperty("Units", "Hz");
      JsonFiles.write(output.file(start + "fieldmap.json"), sidecar);
    } else {
      remarks.add(
          PlanCause.NO_FIELD_IN_HZ.say(
              "No sidecar gives TotalReadoutTime, so there is no field map in Hz."));
    }
    return ofField(
        field,
        field.isMap()
            ? "The map's magnitude."
            : field.isByStructural()
                ? "The run, corrected."
                : "The scans of the field, corrected and combined.");
  }

  private static JsonObject ofField(PlannedField field, String description) {
    JsonObject sidecar = new JsonObject();
    describe(sidecar, description, field.scans.stream());
    // Unique in the subject, as BIDS asks, and of the letters that other tools accept in one.
    sidecar.addProperty("B0FieldIdentifier", field.name.replaceAll("\\W", "_"));
    return sidecar;
  }

  @Override
  public Path imageOf(Candidate series) {
    BidsImage run = BidsImage.of(series);
    return out.root
        .resolve(run.folder())
        .resolve(run.entities.without("desc") + DESCRIPTION + run.entities.suffix + IMAGE);
  }

  @Override
  public void describe(JsonObject sidecar, PlannedField field, Candidate series) {
    describe(sidecar, field.whatWasDone(), Stream.concat(Stream.of(series), field.scans.stream()));
  }

  private static void describe(JsonObject sidecar, String description, Stream<Candidate> sources) {
    sidecar.addProperty("Description", description);
    sidecar.add(
        "Sources",
        JsonFiles.array(sources.map(Derivatives::source).distinct().collect(Collectors.toList())));
    sidecar.addProperty("SkullStripped", false);
  }

  /** A single-band reference is no time series, and the echoes of a run have one table. */
  @Override
  public List<String> motionFilesOf(Candidate run) {
    String stem = BidsImage.of(run).entities.without("echo", "part", "desc") + CONFOUNDS;
    return run.isReference()
        ? Collections.emptyList()
        : Arrays.asList(stem + ".tsv", stem + ".json");
  }

  @Override
  public void publishMotion(Candidate run, MotionTable motion, StagedOutput output) {
    List<String> names = motionFilesOf(run);
    if (names.isEmpty()) {
      return;
    }
    motion.write(output.file(names.get(0)));
    JsonFiles.write(output.file(names.get(1)), MotionTable.description());
  }

  @Override
  public Ledger ledger() {
    return ledger;
  }

  /** A dataset's images may be mended in place, and its results then follow. */
  @Override
  public List<String> keys() {
    return Collections.singletonList(Fingerprint.key(out.raw.toString()));
  }

  @Override
  public boolean hasScan(String name) {
    return Files.exists(out.raw.resolve(name), LinkOption.NOFOLLOW_LINKS);
  }

  @Override
  public void beforeRun(Claim claim) {
    whole = claim;
    ledger.require(out.statusOf(subject), whole);
    out.describe();
  }

  /** Without its status, a subject that is killed from here on shows as unfinished. */
  @Override
  public void beforeChange() {
    ledger.clear(out.statusOf(subject), whole);
  }

  void finish(SubjectStatus status) {
    ledger.update(out.statusOf(subject), status.toJson(), whole);
    ledger.begin();
  }

  @Override
  public Released released() {
    return new ReleasedSubject(out, subject, ledger);
  }
}
