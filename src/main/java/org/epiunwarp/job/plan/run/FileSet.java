package org.epiunwarp.job.plan.run;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.remark.Spelling;
import org.epiunwarp.storage.StagedOutput;

/**
 * Files that are made together. Their sidecar is put in place last and holds a fingerprint of what
 * they were made from, so it tells a rerun that they are finished.
 */
public final class FileSet {
  private static final String FINGERPRINT = "EpiUnwarpFingerprint";
  private static final String FILES = "EpiUnwarpFiles";
  private static final String WARNINGS = "EpiUnwarpWarnings";
  private static final String REMARKS = "EpiUnwarpRemarks";

  private final Path folder;
  private final List<String> names;
  private final String marker;

  /** The last of the names is the sidecar's. */
  public FileSet(Path folder, List<String> names) {
    this.folder = folder;
    this.names = new ArrayList<>(names);
    marker = names.get(names.size() - 1);
  }

  /**
   * Makes the files, unless they are finished.
   *
   * @param forced whether to make them even so
   * @param maker writes all but the sidecar, whose content it returns, and adds its remarks; it
   *     returns none if its field must be parted
   */
  Attempt make(
      String fingerprint,
      boolean forced,
      BiFunction<StagedOutput, Remarks, Optional<JsonObject>> maker) {
    try (StagedOutput output = OwnFiles.stage(folder, names)) {
      JsonObject earlier = OwnFiles.readOrEmpty(sidecar());
      if (!forced && isFinished(earlier, fingerprint)) {
        return new Attempt(Attempt.End.KEPT, StoredRemarks.read(earlier.get(REMARKS)));
      }
      Remarks said = new Remarks();
      JsonObject sidecar = maker.apply(output, said).orElse(null);
      if (sidecar == null) {
        return Attempt.PARTED;
      }
      Remarks remarks = new Remarks();
      said.all().stream()
          .filter(Advice::applies)
          .forEach(remark -> remarks.add(Advice.withoutScanOptions(remark)));
      List<String> written = new ArrayList<>(names);
      written.removeIf(name -> !Files.exists(output.file(name)));
      sidecar.add(WARNINGS, JsonFiles.array(remarks.texts(Severity.WARNING, Spelling.STANDARD)));
      sidecar.add(REMARKS, StoredRemarks.coded(remarks));
      sidecar.add(FILES, JsonFiles.array(written));
      sidecar.addProperty(FINGERPRINT, fingerprint);
      JsonFiles.write(output.file(marker), sidecar);
      output.commitSynced();
      return new Attempt(Attempt.End.MADE, remarks.all());
    }
  }

  boolean isFinished(String fingerprint) {
    return isFinished(OwnFiles.readOrEmpty(sidecar()), fingerprint);
  }

  private boolean isFinished(JsonObject sidecar, String fingerprint) {
    return new JsonPrimitive(fingerprint).equals(sidecar.get(FINGERPRINT))
        && OwnFiles.strings(sidecar, FILES).stream()
            .allMatch(name -> Files.exists(folder.resolve(name)));
  }

  public Path sidecar() {
    return folder.resolve(marker);
  }

  /** Removes the files that a sidecar vouches for, and then it. Another's sidecar is left. */
  public static void removeIfOurs(Path sidecar) {
    JsonObject json = OwnFiles.readOrEmpty(sidecar);
    String image = String.valueOf(sidecar.getFileName()).replaceFirst("json$", "nii.gz");
    List<String> files = OwnFiles.strings(json, FILES);
    // A renamed copy of a sidecar still lists the original's files.
    if (files.contains(image) && files.stream().noneMatch(file -> file.matches(".*[/\\\\].*"))) {
      files.forEach(file -> OwnFiles.delete(sidecar.resolveSibling(file)));
      OwnFiles.delete(sidecar);
    }
  }
}
