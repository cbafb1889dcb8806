package org.epiunwarp.job.folder;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.epiunwarp.InputException;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.format.text.RemarkJson;
import org.epiunwarp.format.text.TextFiles;
import org.epiunwarp.job.ResultFiles;
import org.epiunwarp.job.plan.Candidate;
import org.epiunwarp.job.plan.Plan;
import org.epiunwarp.job.plan.PlannedField;
import org.epiunwarp.job.plan.run.Destination;
import org.epiunwarp.job.plan.run.FileSet;
import org.epiunwarp.job.plan.run.Fingerprint;
import org.epiunwarp.job.plan.run.OwnFiles;
import org.epiunwarp.job.plan.run.Verdict;
import org.epiunwarp.job.source.Field;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.remark.Spelling;
import org.epiunwarp.scan.GeometryText;
import org.epiunwarp.storage.ImageNames;
import org.epiunwarp.storage.StagedOutput;

/** Names and describes a scanner folder's results. */
final class FolderFiles implements Destination {
  static final String PAGE = "index.html";

  private static final String STATUS = "status.json";
  private static final String FIELDS = "fields/";
  private static final String SOURCES = "sources.json";
  private static final String CORRECTED = "_corrected.nii.gz";
  private static final String KEYS = "series_keys";

  final Path root;

  /** From the root, where each series' corrected image goes. */
  private final Map<Candidate, String> images = new LinkedHashMap<>();

  private final List<String> keys;

  FolderFiles(Path root, Map<String, List<FolderSeries>> studies) {
    this.root = root;
    studies.forEach((place, study) -> study.forEach(series -> name(place, series, study)));
    keys = images.keySet().stream().map(FolderFiles::key).collect(Collectors.toList());
  }

  /** Images of one name in several folders are told apart by their folders. */
  private void name(String place, FolderSeries series, List<FolderSeries> study) {
    boolean shared =
        study.stream().filter(other -> other.stem.equalsIgnoreCase(series.stem)).count() > 1;
    String folders = series.name.substring(0, series.name.lastIndexOf('/') + 1);
    String within = folders.startsWith(place) ? folders.substring(place.length()) : folders;
    String stem = place + (shared ? within.replace('/', '_') : "") + series.stem;
    String free = stem;
    for (int count = 2;
        images.values().stream().anyMatch((free + CORRECTED)::equalsIgnoreCase);
        count++) {
      free = stem + "-" + count;
    }
    images.put(series, free + CORRECTED);
  }

  /** Refuses to replace anything but earlier results of these same series. */
  void requireOwn(Plan plan) {
    List<String> earlier = OwnFiles.strings(OwnFiles.readOrEmpty(root.resolve(STATUS)), KEYS);
    if (!Collections.disjoint(earlier, keys)) {
      return;
    }
    List<String> names = new ArrayList<>(Arrays.asList(PAGE, STATUS));
    names.addAll(images.values());
    plan.fields.forEach(field -> names.add(FIELDS + field.name));
    for (String name : names) {
      if (Files.exists(root.resolve(name))) {
        throw InputException.of(
            Refusal.BAD_DESTINATION,
            root.resolve(name),
            "this already exists, and was not made from these scans. Add %s to replace it, or choose another place.",
            Option.OVERWRITE);
      }
    }
  }

  /** Tells a series from another patient's of the same name, without reading its voxels. */
  private static String key(Candidate series) {
    return Fingerprint.of(
            series.scan.origin.stem(),
            series.sidecar().texts("AcquisitionTime").toString(),
            GeometryText.format(series.geometry()))
        .substring(0, 12);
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
    // A user's own conversion may have kept these.
    sidecar.keySet().removeIf(key -> key.matches("Patient(Name|ID|BirthDate)|AccessionNumber"));
    sidecar.addProperty("Description", field.whatWasDone());
  }

  /** The page goes until it is true again, and the record claims the folder for these series. */
  @Override
  public void beforeChange() {
    OwnFiles.update(root.resolve(STATUS), status("unfinished"));
    OwnFiles.delete(root.resolve(PAGE));
  }

  private JsonObject status(String status) {
    JsonObject json = new JsonObject();
    json.addProperty("status", status);
    json.add(KEYS, JsonFiles.array(keys));
    return json;
  }

  /** An image that an earlier plan called for would pass for a current one. */
  void removeUnplanned(Plan plan) {
    for (Candidate series : images.keySet()) {
      Path sidecar = ImageNames.companion(imageOf(series), ".json");
      if (sidecar != null
          && plan.fieldFor(series) == null
          && !plan.none.targets.containsKey(series)) {
        FileSet.removeIfOurs(sidecar);
      }
    }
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
    try (StagedOutput output = OwnFiles.stage(root, Arrays.asList(PAGE, STATUS))) {
      TextFiles.write(output.file(PAGE), IndexPage.of(result));
      JsonFiles.write(output.file(STATUS), json);
      output.commit();
    }
  }
}
