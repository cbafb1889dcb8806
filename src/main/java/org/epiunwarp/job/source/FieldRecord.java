package org.epiunwarp.job.source;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epiunwarp.InputException;
import org.epiunwarp.engine.grid.Vectors;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.job.ResultFiles;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.PhaseEncoding;
import org.epiunwarp.scan.ScanNames;

/**
 * An {@link Acquisition} as report.json holds it. With the displacement, that rebuilds each warp.
 */
public final class FieldRecord {
  private static final int FORMAT_VERSION = 1;

  /** Adds a field in Hz on a map's own grid, and a second scan that has no distortion. */
  private static final int LATEST_VERSION = 2;

  /** Scans after the second. They change the meaning of nothing else, so the format is still 1. */
  private static final String FURTHER = "further_scans";

  private static final String STRUCTURAL = "structural";
  private static final String MAP = "gradient-echo map";
  private static final String BACKGROUNDS = "backgrounds";

  private FieldRecord() {}

  static void addTo(JsonObject report, Acquisition acquisition) {
    report.addProperty(
        "format_version", acquisition.factor(1) == 0 ? LATEST_VERSION : FORMAT_VERSION);
    if (acquisition.ofStructural) {
      report.addProperty("source", "structural scan");
    }
    report.add("field", toJson(acquisition));
  }

  public static void addMapTo(JsonObject report) {
    report.addProperty("format_version", LATEST_VERSION);
    report.addProperty("source", MAP);
  }

  /** Whether a results folder is that of a gradient-echo map, and so holds no acquisition. */
  public static boolean isOfMap(Path folder) {
    Path file = folder.resolve(ResultFiles.REPORT);
    return Files.exists(file) && isOfMap(JsonFiles.read(file));
  }

  private static boolean isOfMap(JsonObject report) {
    return new JsonPrimitive(LATEST_VERSION).equals(report.get("format_version"))
        && new JsonPrimitive(MAP).equals(report.get("source"));
  }

  public static JsonObject toJson(Acquisition acquisition) {
    JsonObject field = new JsonObject();
    field.addProperty("axis", acquisition.direction(0).toString().substring(0, 1));
    field.addProperty("first_polarity", acquisition.direction(0).polarity);
    field.addProperty("polarity_assumed", acquisition.polarityAssumed);
    field.addProperty("first_readout_seconds", acquisition.readout(0));
    field.addProperty("second_readout_seconds", acquisition.readout(1));
    field.addProperty("second_factor", acquisition.factor(1));
    addMotion(field, acquisition.pose(1));
    if (acquisition.ofStructural) {
      field.addProperty(STRUCTURAL, true);
    }
    JsonArray further = new JsonArray();
    for (int scan = 2; scan < acquisition.scans(); scan++) {
      JsonObject entry = new JsonObject();
      entry.addProperty("direction", acquisition.direction(scan).toString());
      entry.addProperty("readout_seconds", acquisition.readout(scan));
      addMotion(entry, acquisition.pose(scan));
      further.add(entry);
    }
    if (!further.isEmpty()) {
      field.add(FURTHER, further);
    }
    double[] backgrounds =
        IntStream.range(0, acquisition.scans()).mapToDouble(acquisition::background).toArray();
    if (Vectors.length(backgrounds) > 0) {
      field.add(BACKGROUNDS, JsonFiles.array(backgrounds));
    }
    return field;
  }

  private static void addMotion(JsonObject entry, RigidMotion moved) {
    entry.add("translation_mm", JsonFiles.array(moved.shift));
    entry.add("rotation_degrees", JsonFiles.array(moved.turnDegrees()));
  }

  private static RigidMotion parseMotion(JsonObject entry) {
    return RigidMotion.ofDegrees(
        numbers(entry, "rotation_degrees", 3), numbers(entry, "translation_mm", 3));
  }

  /** Reads the record of a results folder. */
  public static Acquisition read(Path folder) {
    Path file = folder.resolve(ResultFiles.REPORT);
    if (!Files.exists(file)) {
      throw InputException.of(
          Refusal.BAD_FIELD,
          folder,
          "there is no " + ResultFiles.REPORT + " here. Give a folder that \"correct\" wrote.");
    }
    JsonObject report = JsonFiles.read(file);
    try {
      int version = member(report, "format_version").getAsInt();
      if (version == FORMAT_VERSION || version == LATEST_VERSION) {
        return parse(member(report, "field").getAsJsonObject());
      }
    } catch (IllegalArgumentException | IllegalStateException | UnsupportedOperationException e) {
      throw InputException.of(
              Refusal.BAD_FIELD,
              file,
              "it is damaged, or was not written by EPI Unwarp. Run \"correct\" again.")
          .causedBy(e);
    }
    throw InputException.of(
        Refusal.BAD_FIELD,
        file,
        "it has format version "
            + report.get("format_version")
            + ", and this program reads up to "
            + LATEST_VERSION
            + ". Update EPI Unwarp, or run \"correct\" again.");
  }

  /** Reads what {@link #toJson} gives. */
  public static Acquisition parse(JsonObject field) {
    int polarity = member(field, "first_polarity").getAsInt();
    PhaseEncoding first =
        direction(member(field, "axis").getAsString() + (polarity < 0 ? "-" : ""));
    List<PhaseEncoding> directions = new ArrayList<>(Arrays.asList(first, first.reversed()));
    DoubleStream.Builder readouts =
        DoubleStream.builder()
            .add(seconds(field, "first_readout_seconds"))
            .add(seconds(field, "second_readout_seconds"));
    List<RigidMotion> poses = new ArrayList<>(Arrays.asList(RigidMotion.NONE, parseMotion(field)));
    for (JsonElement entry :
        field.has(FURTHER) ? member(field, FURTHER).getAsJsonArray() : new JsonArray()) {
      directions.add(direction(member(entry.getAsJsonObject(), "direction").getAsString()));
      readouts.add(seconds(entry.getAsJsonObject(), "readout_seconds"));
      poses.add(parseMotion(entry.getAsJsonObject()));
    }
    double[] seconds = readouts.build().toArray();
    boolean undistorted = seconds.length == 2 && seconds[1] == 0;
    boolean assumed = member(field, "polarity_assumed").getAsBoolean();
    require(
        Math.abs(polarity) == 1
            && (member(field, "second_factor").getAsDouble() < 0 || undistorted)
            && seconds.length <= ScanNames.MOST);
    double[] distorted = Arrays.copyOf(seconds, undistorted ? 1 : seconds.length);
    require(
        Arrays.stream(distorted).allMatch(time -> time > 0)
            || Arrays.stream(distorted).allMatch(Double::isNaN));
    if (undistorted && field.has(STRUCTURAL)) {
      return Acquisition.withStructural(first, assumed, seconds[0]);
    }
    return new Acquisition(directions, assumed, seconds)
        .with(
            poses,
            field.has(BACKGROUNDS)
                ? numbers(field, BACKGROUNDS, seconds.length)
                : new double[seconds.length]);
  }

  private static PhaseEncoding direction(String text) {
    require(text.matches("[ijk]-?"));
    return new PhaseEncoding("ijk".indexOf(text.charAt(0)), text.endsWith("-") ? -1 : 1);
  }

  private static void require(boolean inRange) {
    if (!inRange) {
      throw new IllegalStateException("A value is out of range");
    }
  }

  private static JsonElement member(JsonObject object, String key) {
    JsonElement member = object.get(key);
    if (member == null) {
      throw new IllegalStateException("No " + key);
    }
    return member;
  }

  private static double seconds(JsonObject object, String key) {
    return member(object, key).isJsonNull() ? Double.NaN : member(object, key).getAsDouble();
  }

  private static double[] numbers(JsonObject object, String key, int count) {
    double[] values =
        member(object, key).getAsJsonArray().asList().stream()
            .mapToDouble(JsonElement::getAsDouble)
            .toArray();
    require(values.length == count && Double.isFinite(Vectors.length(values)));
    return values;
  }
}
