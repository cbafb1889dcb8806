package org.epiunwarp.job.folder;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.format.text.RemarkJson;
import org.epiunwarp.format.text.TextFiles;
import org.epiunwarp.job.ResultFiles;
import org.epiunwarp.job.plan.Candidate;
import org.epiunwarp.job.plan.PlannedField;
import org.epiunwarp.job.plan.run.Claim;
import org.epiunwarp.job.plan.run.Destination;
import org.epiunwarp.job.plan.run.FileSet;
import org.epiunwarp.job.plan.run.Ledger;
import org.epiunwarp.job.plan.run.Verdict;
import org.epiunwarp.job.source.Field;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.remark.Spelling;
import org.epiunwarp.storage.StagedOutput;
import org.jspecify.annotations.Nullable;

/** Names and describes a scanner folder's results. */
final class FolderFiles implements Destination {
  static final String PAGE = "index.html";

  static final String STATUS = "status.json";
  static final String FIELDS = "fields/";
  static final String SOURCES = "sources.json";
  private static final String CORRECTED = "_corrected.nii.gz";

  final Path root;

  /** From the root, where each series' corrected image goes. */
  private final Map<Candidate, String> images = new LinkedHashMap<>();

  private final Set<String> scans = new HashSet<>();
  private @Nullable Ledger ledger;
  private Claim whole = Claim.GENERAL;

  FolderFiles(Path root, Inventory inventory) {
    this.root = root;
    Set<String> taken = new HashSet<>();
    inventory.studies.forEach((place, study) -> name(place, study, taken));
    scans.addAll(inventory.others.keySet());
    images.keySet().forEach(series -> scans.add(series.name));
  }

  /** Images of one name in several folders are told apart by their folders, whatever their case. */
  private void name(String place, List<FolderSeries> study, Set<String> taken) {
    Map<String, Long> counts =
        study.stream()
            .collect(
                Collectors.groupingBy(
                    series -> series.stem.toLowerCase(Locale.ROOT), Collectors.counting()));
    for (FolderSeries series : study) {
      boolean shared = counts.getOrDefault(series.stem.toLowerCase(Locale.ROOT), 0L) > 1;
      String folders = series.name.substring(0, series.name.lastIndexOf('/') + 1);
      String within = folders.startsWith(place) ? folders.substring(place.length()) : folders;
      String stem = place + (shared ? within.replace('/', '_') : "") + series.stem;
      String free = stem;
      for (int count = 2; !taken.add(free.toLowerCase(Locale.ROOT)); count++) {
        free = stem + "-" + count;
      }
      images.put(series, free + CORRECTED);
    }
  }

  /** Takes the folder for a run. The caller closes the record. */
  Ledger open(boolean overwrite) {
    ledger = new Ledger(root, root, overwrite, false);
    return ledger;
  }

  @Override
  public Ledger ledger() {
    return Objects.requireNonNull(ledger);
  }

  @Override
  public boolean hasScan(String name) {
    return scans.contains(name);
  }

  @Override
  public Released released() {
    return new ReleasedFolder(root, images.keySet(), ledger());
  }

  @Override
  public Path resultsOf(PlannedField field) {
    return root.resolve(FIELDS + field.name);
  }

  /** From the root. */
  static String reportOf(String field) {
    return FIELDS + field + "/" + ResultFiles.PAGE;
  }

  @Override
  public FileSet filesOf(PlannedField field) {
    return new FileSet(resultsOf(field), Collections.singletonList(SOURCES));
  }

  @Override
  public JsonObject publish(
      PlannedField field, Field result, StagedOutput output, Remarks remarks) {
    JsonObject sources = new JsonObject();
    sources.add(
        "Sources",
        JsonFiles.array(field.scans.stream().map(scan -> scan.name).collect(Collectors.toList())));
    return sources;
  }

  /** From the root. */
  String nameOf(Candidate series) {
    return Objects.requireNonNull(images.get(series));
  }

  @Override
  public Path imageOf(Candidate series) {
    return root.resolve(nameOf(series));
  }

  @Override
  public void describe(JsonObject sidecar, PlannedField field, Candidate series) {
    sidecar.addProperty("Description", field.whatWasDone());
  }

  /** The page goes until it is true again. */
  @Override
  public void beforeRun(Claim claim) {
    whole = claim;
    ledger().require(root.resolve(STATUS), whole);
    ledger().clear(root.resolve(PAGE), whole);
    ledger().update(root.resolve(STATUS), status("unfinished"), whole);
  }

  private JsonObject status(String status) {
    JsonObject json = new JsonObject();
    json.addProperty("status", status);
    json.add(
        ReleasedFolder.KEYS,
        JsonFiles.array(
            images.keySet().stream().map(ReleasedFolder::key).collect(Collectors.toList())));
    return json;
  }

  void finish(FolderResult result) {
    Remarks remarks = result.remarks;
    boolean warned = !remarks.of(Severity.WARNING).isEmpty();
    JsonObject json =
        status(result.verdict != Verdict.DONE ? "failed" : warned ? "warnings" : "ok");
    json.add("errors", JsonFiles.array(remarks.texts(Severity.REFUSAL, Spelling.STANDARD)));
    RemarkJson.addTo(json, remarks);
    JsonArray rows = new JsonArray();
    for (FolderRow row : result.rows) {
      JsonObject entry = new JsonObject();
      entry.addProperty("name", row.series);
      entry.addProperty("status", row.status.toString());
      entry.addProperty("field", row.field);
      entry.addProperty("file", row.output);
      rows.add(entry);
    }
    json.add("series", rows);
    ledger()
        .write(
            root,
            Arrays.asList(PAGE, STATUS),
            whole,
            output -> {
              TextFiles.write(output.file(PAGE), IndexPage.of(result));
              JsonFiles.write(output.file(STATUS), json);
            });
  }
}
