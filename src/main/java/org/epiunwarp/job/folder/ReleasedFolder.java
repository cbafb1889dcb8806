package org.epiunwarp.job.folder;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.epiunwarp.job.plan.Candidate;
import org.epiunwarp.job.plan.run.Claim;
import org.epiunwarp.job.plan.run.Destination;
import org.epiunwarp.job.plan.run.Fingerprint;
import org.epiunwarp.job.plan.run.Ledger;
import org.epiunwarp.job.plan.run.OwnFiles;
import org.epiunwarp.scan.GeometryText;

/** What release 0.2.0 left of a scanner's folder. */
final class ReleasedFolder implements Destination.Released {
  static final String KEYS = "series_keys";

  private final Path root;
  private final Collection<Candidate> series;
  private final Ledger ledger;
  private final JsonObject status;

  /** The series' names, by their sidecars' paths. */
  private final Map<Path, String> scans = new HashMap<>();

  ReleasedFolder(Path root, Collection<Candidate> series, Ledger ledger) {
    this.root = root;
    this.series = series;
    this.ledger = ledger;
    status = OwnFiles.readOrEmpty(root.resolve(FolderFiles.STATUS));
    for (JsonElement row :
        status.get("series") instanceof JsonArray
            ? status.getAsJsonArray("series")
            : new JsonArray()) {
      JsonObject cells = row.isJsonObject() ? row.getAsJsonObject() : new JsonObject();
      OwnFiles.strings(cells, "file")
          .forEach(
              file ->
                  scans.put(
                      root.resolve(file.replaceFirst("nii\\.gz$", "json")),
                      String.join("", OwnFiles.strings(cells, "name"))));
    }
  }

  @Override
  public List<Path> folders() {
    return status.has(KEYS) || Files.isDirectory(root.resolve(FolderFiles.FIELDS))
        ? Collections.singletonList(root)
        : Collections.emptyList();
  }

  @Override
  public boolean holdsField(Path folder) {
    return folder.startsWith(root.resolve(FolderFiles.FIELDS));
  }

  static String key(Candidate scan) {
    return Fingerprint.key(
        scan.scan.origin.stem(),
        scan.sidecar().texts("AcquisitionTime").toString(),
        GeometryText.format(scan.geometry()));
  }

  /** Its keys hold a name, a grid and a time. Without the time, another patient's are the same. */
  @Override
  public boolean showsSameScans(boolean weakly) {
    Set<String> keys = new HashSet<>(OwnFiles.strings(status, KEYS));
    for (Candidate scan : series) {
      if ((weakly || !scan.sidecar().texts("AcquisitionTime").isEmpty())
          && keys.contains(key(scan))) {
        return true;
      }
    }
    return false;
  }

  @Override
  public boolean adoptStatus(Claim claim) {
    if (status.has(KEYS)) {
      ledger.adopt(root.resolve(FolderFiles.STATUS), claim);
      ledger.adopt(root.resolve(FolderFiles.PAGE), claim);
    }
    return status.has(KEYS);
  }

  @Override
  public String scanOf(Path sidecar, List<String> sources) {
    List<String> ofField =
        holdsField(sidecar)
            ? OwnFiles.strings(
                OwnFiles.readOrEmpty(sidecar.resolveSibling(FolderFiles.SOURCES)), "Sources")
            : Collections.emptyList();
    return ofField.isEmpty() ? scans.getOrDefault(sidecar, "") : ofField.get(0);
  }
}
