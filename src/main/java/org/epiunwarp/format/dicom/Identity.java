package org.epiunwarp.format.dicom;

import com.google.gson.JsonObject;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.epiunwarp.scan.Sidecar;

/** Who was scanned. It is held only to tell studies apart, and to keep it out of every output. */
final class Identity {
  /** Keys that identify someone, or hold free text that might. */
  private static final Pattern PRIVATE_KEY =
      Pattern.compile(
          "Patient(?!Position).*|.*UID|.*Physician.*|Operator.*|Study.*|Accession.*|.*Date.*"
              + "|.*Comments|.*Procedure.*|Institution.*");

  /** A shorter word would match a direction such as PA, or a series' number. */
  private static final int SHORTEST_WORD = 3;

  private static final Pattern SEPARATORS = Pattern.compile("[^\\p{L}\\p{N}]+");

  private final Sidecar full;
  private final Pattern words;

  Identity(Sidecar full, boolean parRec) {
    this.full = full;
    String name = value("PatientName");
    String born = value("PatientBirthDate");
    List<String> found = new ArrayList<>(Arrays.asList(SEPARATORS.split(name)));
    found.addAll(Arrays.asList(name, born, value("AccessionNumber")));
    // For PAR, dcm2niix puts the technique where the ID would be.
    found.add(parRec ? "" : value("PatientID"));
    String any =
        found.stream()
            .filter(word -> SEPARATORS.matcher(word).replaceAll("").length() >= SHORTEST_WORD)
            .sorted(Comparator.comparing(String::length).reversed())
            .map(Identity::withAnySeparators)
            .collect(Collectors.joining("|"));
    words =
        Pattern.compile(
            any.isEmpty() ? "(?!)" : "(?<![\\p{L}\\p{N}])(" + any + ")(?![\\p{L}\\p{N}])",
            Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
  }

  private static String withAnySeparators(String text) {
    return Arrays.stream(SEPARATORS.split(text))
        .filter(word -> !word.isEmpty())
        .map(Pattern::quote)
        .collect(Collectors.joining("[^\\p{L}\\p{N}]?"));
  }

  /** The same for the series of one visit. A PAR file has only a name and a day to tell by. */
  String study(String day) {
    String uid = value("StudyInstanceUID");
    return digest(
        value("PatientName"),
        value("PatientBirthDate"),
        uid.isEmpty() ? day : uid + value("PatientID"));
  }

  String series(String otherwise) {
    String uid = value("SeriesInstanceUID");
    return digest(uid.isEmpty() ? otherwise : uid);
  }

  /** A text, such as a path, with an x for each name, birth date or ID in it. */
  String removedFrom(String text) {
    return words.matcher(text).replaceAll("x");
  }

  JsonObject anonymousSidecar() {
    JsonObject json = full.toJson();
    json.keySet().removeIf(key -> PRIVATE_KEY.matcher(key).matches());
    for (String key : new String[] {"SeriesDescription", "ProtocolName"}) {
      if (json.has(key)) {
        json.addProperty(key, removedFrom(value(key)));
      }
    }
    return json;
  }

  private String value(String key) {
    return String.join(" ", full.texts(key));
  }

  private static String digest(String... parts) {
    byte[] bytes = String.join("\n", parts).getBytes(StandardCharsets.UTF_8);
    return UUID.nameUUIDFromBytes(bytes).toString().replace("-", "").substring(0, 12);
  }
}
