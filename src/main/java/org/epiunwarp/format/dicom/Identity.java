package org.epiunwarp.format.dicom;

import com.google.gson.JsonObject;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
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

  /** A shorter number counts only where it stands alone, or it would be found in b1000. */
  private static final int SHORTEST_JOINED_NUMBER = 5;

  private static final Pattern SEPARATORS = Pattern.compile("[^\\p{L}\\p{N}]+");

  private final Sidecar full;
  private final Pattern words;

  Identity(Sidecar full, boolean parRec) {
    this.full = full;
    String name = decoded(value("PatientName"));
    List<String> parts = Arrays.asList(SEPARATORS.split(name));
    List<String> found = new ArrayList<>(parts);
    Collections.reverse(parts);
    Collections.addAll(
        found, name, String.join(" ", parts), value("PatientBirthDate"), value("AccessionNumber"));
    // For PAR, dcm2niix puts the technique where the ID would be.
    found.add(parRec ? "" : decoded(value("PatientID")));
    String any =
        found.stream()
            .filter(
                word ->
                    SEPARATORS.matcher(word).replaceAll("").getBytes(StandardCharsets.UTF_8).length
                        >= SHORTEST_WORD)
            .sorted(Comparator.comparing(String::length).reversed())
            .map(Identity::anyhowSpelt)
            .collect(Collectors.joining("|"));
    words =
        Pattern.compile(
            any.isEmpty() ? "(?!)" : any, Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
  }

  /** dcm2niix reads all text as Latin-1. Text that is UTF-8 when read back is taken to be that. */
  private static String decoded(String text) {
    String again = new String(text.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8);
    boolean misread =
        text.chars().allMatch(letter -> letter <= 0xFF) && again.indexOf('\uFFFD') < 0;
    return Normalizer.normalize(misread ? again : text, Normalizer.Form.NFC);
  }

  /** With or without a sign between its parts. */
  private static String anyhowSpelt(String word) {
    String pattern =
        SEPARATORS
            .splitAsStream(word)
            .filter(part -> !part.isEmpty())
            .map(part -> part.codePoints().mapToObj(Identity::letter).collect(Collectors.joining()))
            .collect(Collectors.joining("[^\\p{L}\\p{N}]?"));
    return word.matches("\\d+") && word.length() < SHORTEST_JOINED_NUMBER
        ? "(?<!\\d)" + pattern + "(?!\\d)"
        : pattern;
  }

  /**
   * A file system or an operator may drop an accent, spell it out, or put a stand-in for the
   * letter.
   */
  private static String letter(int code) {
    String letter = new String(Character.toChars(code));
    String bare = Normalizer.normalize(letter, Normalizer.Form.NFD).replaceAll("\\P{ASCII}", "");
    if (code < 0x80 || Character.UnicodeScript.of(code) != Character.UnicodeScript.LATIN) {
      return letter;
    }
    return "(?:" + letter + "|[_?]{1,2}|" + (bare.isEmpty() ? "[a-z]{1,2}" : bare + "e?") + ")";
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
    return words.matcher(decoded(text)).replaceAll("x");
  }

  JsonObject anonymousSidecar() {
    JsonObject json = full.withoutIdentifiers();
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
