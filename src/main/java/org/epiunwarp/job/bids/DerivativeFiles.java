package org.epiunwarp.job.bids;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.storage.StagedOutput;

/**
 * Derivative files that are made together. Their sidecar is put in place last and holds a
 * fingerprint of what they were made from, so it tells a rerun that they are finished.
 */
final class DerivativeFiles {
  private static final String FINGERPRINT = "EpiUnwarpFingerprint";
  private static final String FILES = "EpiUnwarpFiles";
  private static final String WARNINGS = "EpiUnwarpWarnings";

  final Path folder;
  private final List<String> names;
  private final String marker;
  private final String fingerprint;

  /** The last of the names is the sidecar's. */
  DerivativeFiles(Path folder, String fingerprint, String... names) {
    this.folder = folder;
    this.fingerprint = fingerprint;
    this.names = Arrays.asList(names);
    marker = names[names.length - 1];
  }

  /**
   * Makes the files, unless they are finished.
   *
   * @param forced whether to make them even so
   * @param maker writes all but the sidecar, whose content it returns, and adds any warnings
   * @return whether they were made
   */
  boolean make(boolean forced, Maker maker) {
    try (StagedOutput output = Derivatives.stage(folder, names)) {
      if (!forced && isFinished()) {
        return false;
      }
      List<String> warnings = new ArrayList<>();
      JsonObject sidecar = maker.make(output, warnings);
      List<String> written = new ArrayList<>(names);
      written.removeIf(name -> !Files.exists(output.file(name)));
      sidecar.addProperty("SkullStripped", false);
      sidecar.add(WARNINGS, array(warnings));
      sidecar.add(FILES, array(written));
      sidecar.addProperty(FINGERPRINT, fingerprint);
      JsonFiles.write(output.file(marker), sidecar);
      output.commit();
      return true;
    }
  }

  private boolean isFinished() {
    JsonObject sidecar = Derivatives.readOrEmpty(folder.resolve(marker));
    return new JsonPrimitive(fingerprint).equals(sidecar.get(FINGERPRINT))
        && strings(sidecar, FILES).stream().allMatch(name -> Files.exists(folder.resolve(name)));
  }

  Path sidecar() {
    return folder.resolve(marker);
  }

  List<String> warnings() {
    return strings(JsonFiles.read(sidecar()), WARNINGS);
  }

  /** Removes the files that a sidecar vouches for, and then it. Another's sidecar is left. */
  static void removeIfOurs(Path sidecar) {
    JsonObject json = Derivatives.readOrEmpty(sidecar);
    String name = String.valueOf(sidecar.getFileName());
    String stem = name.substring(0, name.lastIndexOf('_') + 1);
    List<String> files = strings(json, FILES);
    // A renamed copy of a sidecar still lists the original's files.
    if (!files.isEmpty()
        && files.stream().allMatch(file -> file.matches(Pattern.quote(stem) + "[\\w.]+"))) {
      files.forEach(file -> Derivatives.delete(sidecar.resolveSibling(file)));
      Derivatives.delete(sidecar);
    }
  }

  static JsonArray array(Collection<String> texts) {
    JsonArray array = new JsonArray();
    texts.forEach(array::add);
    return array;
  }

  static List<String> strings(JsonObject json, String key) {
    List<String> strings = new ArrayList<>();
    if (json.get(key) instanceof JsonArray) {
      json.getAsJsonArray(key).forEach(element -> strings.add(element.getAsString()));
    }
    return strings;
  }

  /** Writes a product's files. */
  interface Maker {
    JsonObject make(StagedOutput output, List<String> warnings);
  }
}
