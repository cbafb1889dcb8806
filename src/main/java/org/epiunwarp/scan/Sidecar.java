package org.epiunwarp.scan;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Phrase;
import org.epiunwarp.remark.Refusal;
import org.jspecify.annotations.Nullable;

/** A scan's BIDS metadata, from one JSON file or inherited from several. Immutable. */
public final class Sidecar {
  public static final Sidecar EMPTY = new Sidecar(new JsonObject(), Collections.emptyMap());

  static final String SLICE_DIRECTION = "SliceEncodingDirection";
  private static final String SLICE_TIMING = "SliceTiming";

  private final JsonObject values;
  private final Map<String, Object> sources;

  private Sidecar(JsonObject values, Map<String, Object> sources) {
    this.values = values;
    this.sources = sources;
  }

  /** Takes values from a source that messages can name, such as a file or an image's title. */
  public static Sidecar of(Object source, JsonObject values) {
    Map<String, Object> sources = new HashMap<>();
    for (String key : values.keySet()) {
      sources.put(key, source);
    }
    return new Sidecar(values, sources);
  }

  /** These values, replaced by those of a more specific sidecar where it has them. */
  public Sidecar overriddenBy(Sidecar specific) {
    JsonObject merged = toJson();
    merged.asMap().putAll(specific.values.asMap());
    Map<String, Object> mergedSources = new HashMap<>(sources);
    mergedSources.putAll(specific.sources);
    return new Sidecar(merged, mergedSources);
  }

  /** Only the keys that give the direction and the readout time. */
  public Sidecar encodingAlone() {
    JsonObject json = toJson();
    json.keySet()
        .removeIf(
            key ->
                !key.trim()
                    .matches(
                        "(?i)PhaseEncoding\\w+|\\w+(ReadoutTime|EchoSpacing)|\\w+MatrixPE|Manufacturer|ConversionSoftwareVersion"));
    return new Sidecar(json, sources);
  }

  /** The same for the scan on another grid, whose axes it then names. */
  Sidecar restated(Geometry from, Geometry to) {
    JsonObject json = toJson();
    for (String key :
        new String[] {"PhaseEncodingDirection", "PhaseEncodingAxis", SLICE_DIRECTION}) {
      JsonElement value = json.get(key);
      if (value != null && value.isJsonPrimitive() && value.getAsString().matches("[ijk]-?")) {
        PhaseEncoding now = from.restate(PhaseEncoding.parse(key, value.getAsString(), from), to);
        json.addProperty(
            key, new PhaseEncoding(now.axis, key.endsWith("Axis") ? 0 : now.polarity).toString());
      }
    }
    if (Reorientation.find(from, to) == null) {
      // Resampled slices mix the times of several.
      json.remove(SLICE_TIMING);
    } else if (json.has(SLICE_TIMING) && !json.has(SLICE_DIRECTION)) {
      PhaseEncoding slices = from.restate(new PhaseEncoding(2, 1), to);
      if (slices.axis != 2) {
        json.addProperty(SLICE_DIRECTION, slices.toString());
      } else if (slices.polarity < 0 && json.get(SLICE_TIMING).isJsonArray()) {
        // Few tools read the direction, so the list itself is turned round.
        Collections.reverse(json.getAsJsonArray(SLICE_TIMING).asList());
      }
    }
    return new Sidecar(json, sources);
  }

  public JsonObject toJson() {
    return values.deepCopy();
  }

  /** Without the keys that name a patient or a scanner, which no result carries on. */
  public JsonObject withoutIdentifiers() {
    JsonObject json = toJson();
    json.keySet()
        .removeIf(
            key ->
                key.matches(
                    "Patient(Name|ID|BirthDate)|AccessionNumber|StationName|DeviceSerialNumber|WipMemBlock"));
    return json;
  }

  /** Its place among the series of a study. Siemens XA may count in thousands. */
  public double seriesNumber() {
    double number = number("SeriesNumber", Double.NaN);
    return number > 1000 && number % 1000 == 1 && !isFromGe() ? Math.floor(number / 1000) : number;
  }

  private boolean isFromGe() {
    return texts("Manufacturer").stream()
        .anyMatch(maker -> maker.matches("(?i)GE\\b.*|General Electric.*"));
  }

  /** A key's value or array of values as text, without blanks, nulls and "n/a". */
  public List<String> texts(String key) {
    JsonElement value = values.get(spelling(key));
    List<String> texts = new ArrayList<>();
    if (value != null) {
      for (JsonElement element :
          value.isJsonArray() ? value.getAsJsonArray() : Collections.singleton(value)) {
        String text = element.isJsonPrimitive() ? element.getAsString().trim() : element.toString();
        if (!element.isJsonNull() && !text.isEmpty() && !text.equalsIgnoreCase("n/a")) {
          texts.add(text);
        }
      }
    }
    return texts;
  }

  public @Nullable String text(String key) {
    List<String> texts = texts(key);
    if (texts.size() > 1) {
      throw InputException.of(
          Refusal.BAD_SIDECAR, source(key), "it has " + texts.size() + " values. Give one.");
    }
    return texts.isEmpty() ? null : texts.get(0);
  }

  /**
   * A key's one number. A key that only informs is not worth a refusal, so any fault is absence.
   */
  public double number(String key, double absent) {
    List<String> texts = texts(key);
    double value = texts.size() == 1 ? Numbers.parse(texts.get(0)) : Double.NaN;
    return Double.isNaN(value) ? absent : value;
  }

  public @Nullable PhaseEncoding phaseEncoding(Geometry geometry) {
    String key = "PhaseEncodingDirection";
    String direction = text(key);
    if (direction != null) {
      return PhaseEncoding.parse(source(key), direction, geometry);
    }
    key = "PhaseEncodingAxis";
    String axis = text(key);
    return axis == null
        ? null
        : new PhaseEncoding(PhaseEncoding.parse(source(key), axis, geometry).axis, 0);
  }

  /**
   * The readout time: stated, or else from the echo spacing, or else estimated in either way.
   *
   * @param lines the image's size along the phase-encoding axis
   */
  public @Nullable ReadoutTime readoutTime(int lines) {
    for (String prefix : new String[] {"", "Estimated"}) {
      String key = prefix + "TotalReadoutTime";
      Double total = seconds(key);
      if (total != null) {
        return mended(new ReadoutTime(source(key), total, !prefix.isEmpty()));
      }
      key = prefix + "EffectiveEchoSpacing";
      Double spacing = seconds(key);
      if (spacing != null) {
        String matrix = text("ReconMatrixPE");
        double count = matrix == null ? lines : parsed("ReconMatrixPE", matrix);
        return mended(new ReadoutTime(source(key), spacing * (count - 1), !prefix.isEmpty()));
      }
    }
    return null;
  }

  /**
   * Old releases of dcm2niix spread the time of GE's acquired lines over all the lines of an
   * interpolated image.
   */
  private ReadoutTime mended(ReadoutTime stated) {
    String release =
        String.join("", texts("ConversionSoftwareVersion"))
            .replaceFirst(".*?(1\\.0\\.\\d{8}).*", "v$1");
    double lines = number("ReconMatrixPE", Double.NaN) - 1;
    double ratio = lines / (number("AcquisitionMatrixPE", Double.NaN) - 1);
    // A time that no longer follows from the spacing was put right by hand.
    boolean untouched =
        Math.abs(
                number("EffectiveEchoSpacing", stated.seconds / lines) * lines / stated.seconds - 1)
            < 0.01;
    return isFromGe()
            && release.matches("v1\\.0\\.\\d{8}")
            && release.compareTo(ReadoutTime.MENDING_RELEASE) < 0
            && ratio > 1.02
            && ratio < 8
            && untouched
        ? stated.mendedBy(ratio)
        : stated;
  }

  private @Nullable Double seconds(String key) {
    String text = text(key);
    if (text == null) {
      return null;
    }
    String plain = text.toLowerCase(Locale.ROOT);
    return parsed(key, plain.replaceFirst("m?s(ec)?$", "").trim())
        / (plain.contains("ms") ? 1000 : 1);
  }

  private double parsed(String key, String text) {
    double value = Numbers.parse(text);
    if (Double.isNaN(value)) {
      throw InputException.of(
          Refusal.BAD_SIDECAR,
          source(key),
          Phrase.quote(text) + " is not a number. Correct it, or remove the key.");
    }
    return value;
  }

  /** The key as the file spells it: one typed by hand may differ in case or have stray spaces. */
  private String spelling(String key) {
    if (!values.has(key)) {
      for (String written : values.keySet()) {
        if (written.trim().equalsIgnoreCase(key)) {
          return written;
        }
      }
    }
    return key;
  }

  private String source(String key) {
    return sources.get(spelling(key)) + ", " + key;
  }
}
