package org.epiunwarp.job.plan.run;

import com.google.gson.JsonObject;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.epiunwarp.format.Images;
import org.epiunwarp.job.ResultFiles;
import org.epiunwarp.job.plan.Candidate;
import org.epiunwarp.job.plan.Plan;
import org.epiunwarp.job.plan.PlannedField;
import org.epiunwarp.job.source.StoredField;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.storage.ImageNames;

/**
 * Adopts what releases 0.1.0 and 0.2.0 wrote. They kept no record, but each sidecar lists its
 * files.
 */
final class ReleasedOutput {
  /** Of the scans that were there then, as far as they are not these. */
  private static final List<String> UNKNOWN = Collections.singletonList("earlier");

  private final Destination destination;
  private final Destination.Released released;
  private final Ledger ledger;
  private final List<String> inputs;

  private ReleasedOutput(Destination destination, List<String> inputs) {
    this.destination = destination;
    this.inputs = inputs;
    ledger = destination.ledger();
    released = destination.released();
  }

  static void adopt(Plan plan, Destination destination, Fingerprints prints) {
    List<PlannedField> finished = new ArrayList<>(plan.fields);
    finished.removeIf(
        field -> field.scans.size() < 2 || !Files.exists(destination.filesOf(field).sidecar()));
    boolean same =
        destination.released().showsSameScans(finished.isEmpty())
            || finished.stream()
                .anyMatch(
                    field ->
                        Objects.equals(
                            true, Scan.unlessBroken(() -> cameFrom(field, destination, prints))));
    ReleasedOutput output =
        new ReleasedOutput(destination, same ? Collections.emptyList() : UNKNOWN);
    boolean ours = output.released.adoptStatus(new Claim("", output.inputs));
    output.released.folders().forEach(output::adoptUnder);
    for (PlannedField field : plan.withNone()) {
      field.targets.keySet().stream().filter(series -> ours).forEach(output::adoptUnfinished);
    }
  }

  private static boolean cameFrom(
      PlannedField field, Destination destination, Fingerprints prints) {
    FileSet files = destination.filesOf(field);
    Path image = field.first().scan.origin.image;
    return prints.released(field).stream().anyMatch(files::isOf)
        || (new StoredField(destination.resultsOf(field)).cameFrom(image, 0)
            && image.toFile().lastModified() < files.sidecar().toFile().lastModified());
  }

  private void adoptUnder(Path folder) {
    File[] listed = folder.toFile().listFiles(file -> !file.getName().startsWith("."));
    for (File file : listed == null ? new File[0] : listed) {
      if (file.isDirectory() && !Files.isSymbolicLink(file.toPath())) {
        adoptUnder(file.toPath());
      } else if (file.getName().endsWith(".json")) {
        adoptWith(file.toPath());
      }
    }
  }

  private void adoptWith(Path sidecar) {
    JsonObject json = OwnFiles.readOrEmpty(sidecar);
    List<String> names = OwnFiles.strings(json, FileSet.FILES);
    String name = String.valueOf(sidecar.getFileName());
    // A renamed copy of a sidecar still lists the original's files.
    if (json.has(FileSet.FINGERPRINT)
        && (names.contains(name.replaceFirst("json$", "nii.gz")) || name.equals("sources.json"))) {
      names.add(name);
    } else if (name.equals(ResultFiles.REPORT)
        && json.has("format_version")
        && released.holdsField(sidecar.resolveSibling(""))) {
      names = ResultFiles.ofField();
    } else {
      return;
    }
    Claim claim = new Claim(released.scanOf(sidecar, OwnFiles.strings(json, "Sources")), inputs);
    names.stream()
        .filter(file -> !file.matches(".*[/\\\\].*"))
        .forEach(file -> ledger.adopt(sidecar.resolveSibling(file), claim));
  }

  /** A run that was killed may have left a marked image without its sidecar. */
  private void adoptUnfinished(Candidate series) {
    Path image = destination.imageOf(series);
    if (ImageNames.companion(image, ".json") == null
        && Files.exists(image)
        && Objects.equals(
            true, Scan.unlessBroken(() -> Images.open(image).header().isCorrected()))) {
      Claim claim = new Claim(series.name, inputs);
      ImageNames.withCompanions(image).forEach(file -> ledger.adopt(file, claim));
    }
  }
}
