package org.epiunwarp.job.plan.run;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.job.plan.PlanCause;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.remark.Spelling;
import org.epiunwarp.storage.StagedOutput;

/**
 * Files that are made together. Their sidecar is put in place last and holds a fingerprint of what
 * they were made from, so it tells a rerun that they are finished.
 */
public final class FileSet {
  static final String FINGERPRINT = "EpiUnwarpFingerprint";
  static final String FILES = "EpiUnwarpFiles";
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
   * What an earlier run said of them, if it finished them from the same things.
   *
   * @param vouched further files that must be whole
   */
  Optional<Attempt> kept(String fingerprint, Collection<Path> vouched, Ledger ledger) {
    JsonObject earlier = OwnFiles.readOrEmpty(sidecar());
    if (!isOf(fingerprint)) {
      return Optional.empty();
    }
    List<Path> files = new ArrayList<>(vouched);
    files.add(sidecar());
    OwnFiles.strings(earlier, FILES).forEach(name -> files.add(folder.resolve(name)));
    List<Remark> remarks = StoredRemarks.read(earlier.get(REMARKS));
    for (Path file : files) {
      Ledger.State state = ledger.state(file);
      if (state == Ledger.State.CHANGED && !ledger.overwrites()) {
        remarks.add(
            PlanCause.RESULT_CHANGED.say(
                "%s has changed since it was written, and was left as it is. To have it made again, delete it or add %s.",
                file.getFileName(), Option.OVERWRITE));
      } else if (state != Ledger.State.INTACT) {
        return Optional.empty();
      }
    }
    return Optional.of(new Attempt(Attempt.End.KEPT, remarks));
  }

  /**
   * Makes the files.
   *
   * @param maker writes all but the sidecar, whose content it returns, and adds its remarks; it
   *     returns none if its field must be parted
   */
  Attempt make(
      String fingerprint,
      Claim claim,
      Ledger ledger,
      BiFunction<StagedOutput, Remarks, Optional<JsonObject>> maker) {
    essentials().forEach(file -> ledger.require(file, claim));
    try (StagedOutput output = OwnFiles.stage(folder, names)) {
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
      ledger.commit(output, folder, names, claim);
      return new Attempt(Attempt.End.MADE, remarks.all());
    }
  }

  boolean isOf(String fingerprint) {
    return new JsonPrimitive(fingerprint).equals(OwnFiles.readOrEmpty(sidecar()).get(FINGERPRINT));
  }

  /** The first file and the sidecar. The others may not be written. */
  List<Path> essentials() {
    return Arrays.asList(folder.resolve(names.get(0)), sidecar());
  }

  List<Path> all() {
    return names.stream().map(folder::resolve).collect(Collectors.toList());
  }

  public Path sidecar() {
    return folder.resolve(marker);
  }
}
