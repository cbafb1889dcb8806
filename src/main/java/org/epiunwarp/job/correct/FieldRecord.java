package org.epiunwarp.job.correct;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.epiunwarp.Correction;
import org.epiunwarp.HeadMotion;
import org.epiunwarp.InputException;
import org.epiunwarp.Warp;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.job.pair.Acquisition;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.PhaseEncoding;
import org.epiunwarp.scan.ScanNames;
import org.epiunwarp.scan.Volumes;

/** The part of report.json that, with the displacement image, rebuilds each scan's warp. */
public final class FieldRecord {
  static final int FORMAT_VERSION = 1;

  /** Scans after the second. They change the meaning of nothing else, so the format is still 1. */
  private static final String FURTHER = "further_scans";

  public final Acquisition acquisition;

  /** The second scan's displacement as a multiple of the first's. */
  public final double secondFactor;

  public final HeadMotion motion;

  /** By scan. */
  private final List<HeadMotion> motions;

  /** The record is of the scans as they came, so its motions include what retuning did to them. */
  public FieldRecord(Acquisition acquisition, Correction correction) {
    this(acquisition, correction.secondFactor(), motions(acquisition, correction));
  }

  public FieldRecord(Acquisition acquisition, double secondFactor, HeadMotion motion) {
    this(acquisition, secondFactor, Arrays.asList(HeadMotion.NONE, motion));
  }

  private FieldRecord(Acquisition acquisition, double secondFactor, List<HeadMotion> motions) {
    this.acquisition = acquisition;
    this.secondFactor = secondFactor;
    this.motions = motions;
    motion = motions.get(1);
  }

  private static List<HeadMotion> motions(Acquisition acquisition, Correction correction) {
    List<HeadMotion> motions = new ArrayList<>();
    for (int scan = 0; scan < acquisition.scans(); scan++) {
      HeadMotion found = correction.motion(scan);
      double[] translation = found.translationMm();
      translation[acquisition.direction(scan).axis] += acquisition.shiftMm(scan);
      motions.add(HeadMotion.of(translation, found.rotationDegrees()));
    }
    return motions;
  }

  /** A scan's displacement along its own axis, as a multiple of the first's. Scans count from 0. */
  public double factor(int scan) {
    return scan == 1 ? secondFactor : acquisition.factor(scan);
  }

  public HeadMotion motion(int scan) {
    return motions.get(scan);
  }

  public Warp firstWarp(float[] displacement, Geometry geometry) {
    return warp(displacement, geometry, 1, HeadMotion.NONE);
  }

  public Warp secondWarp(float[] displacement, Geometry geometry) {
    return warp(displacement, geometry, secondFactor, motion);
  }

  private Warp warp(float[] displacement, Geometry geometry, double factor, HeadMotion moved) {
    return Warp.of(
        Volumes.image(displacement, geometry),
        acquisition.direction.axis,
        factor,
        moved,
        geometry.spacing());
  }

  public void addTo(JsonObject report) {
    report.addProperty("format_version", FORMAT_VERSION);
    JsonObject field = new JsonObject();
    field.addProperty("axis", acquisition.direction.toString().substring(0, 1));
    field.addProperty("first_polarity", acquisition.direction.polarity);
    field.addProperty("polarity_assumed", acquisition.polarityAssumed);
    field.addProperty("first_readout_seconds", acquisition.firstReadout);
    field.addProperty("second_readout_seconds", acquisition.secondReadout);
    field.addProperty("second_factor", secondFactor);
    addMotion(field, motion);
    JsonArray further = new JsonArray();
    for (int scan = 2; scan < motions.size(); scan++) {
      JsonObject entry = new JsonObject();
      entry.addProperty("direction", acquisition.direction(scan).toString());
      entry.addProperty("readout_seconds", acquisition.readout(scan));
      addMotion(entry, motion(scan));
      further.add(entry);
    }
    if (!further.isEmpty()) {
      field.add(FURTHER, further);
    }
    report.add("field", field);
  }

  private static void addMotion(JsonObject entry, HeadMotion moved) {
    entry.add("translation_mm", array(moved.translationMm()));
    entry.add("rotation_degrees", array(moved.rotationDegrees()));
  }

  private static HeadMotion parseMotion(JsonObject entry) {
    return HeadMotion.of(
        numbers(member(entry, "translation_mm")), numbers(member(entry, "rotation_degrees")));
  }

  /** Reads the record of a results folder. */
  public static FieldRecord read(Path folder) {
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
      if (version == FORMAT_VERSION) {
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
            + ", and this program reads "
            + FORMAT_VERSION
            + ". Update EPI Unwarp, or run \"correct\" again.");
  }

  /** Reads the member "field" that {@link #addTo} writes. */
  public static FieldRecord parse(JsonObject field) {
    String letter = member(field, "axis").getAsString();
    int polarity = member(field, "first_polarity").getAsInt();
    double first = seconds(member(field, "first_readout_seconds"));
    double second = seconds(member(field, "second_readout_seconds"));
    double factor = member(field, "second_factor").getAsDouble();
    if (!letter.matches("[ijk]")
        || Math.abs(polarity) != 1
        || first <= 0
        || second <= 0
        || !(factor < 0)) {
      throw new IllegalStateException("A value is out of range");
    }
    boolean assumed = member(field, "polarity_assumed").getAsBoolean();
    PhaseEncoding taken = new PhaseEncoding("ijk".indexOf(letter), polarity);
    Acquisition acquisition = new Acquisition(taken, assumed, first, second);
    List<HeadMotion> motions = new ArrayList<>(Arrays.asList(HeadMotion.NONE, parseMotion(field)));
    JsonArray further =
        field.has(FURTHER) ? member(field, FURTHER).getAsJsonArray() : new JsonArray();
    for (JsonElement entry : further) {
      acquisition = andScan(acquisition, entry.getAsJsonObject());
      motions.add(parseMotion(entry.getAsJsonObject()));
    }
    return new FieldRecord(acquisition, factor, motions);
  }

  private static Acquisition andScan(Acquisition acquisition, JsonObject entry) {
    String direction = member(entry, "direction").getAsString();
    double readout = seconds(member(entry, "readout_seconds"));
    if (!direction.matches("[ijk]-?")
        || readout <= 0
        || Double.isNaN(readout) == acquisition.hasReadouts()
        || acquisition.scans() == ScanNames.MOST) {
      throw new IllegalStateException("A further scan is out of range");
    }
    return acquisition.andScan(
        new PhaseEncoding("ijk".indexOf(direction.charAt(0)), direction.endsWith("-") ? -1 : 1),
        readout);
  }

  private static JsonElement member(JsonObject object, String key) {
    JsonElement member = object.get(key);
    if (member == null) {
      throw new IllegalStateException("No " + key);
    }
    return member;
  }

  private static double seconds(JsonElement value) {
    return value.isJsonNull() ? Double.NaN : value.getAsDouble();
  }

  private static double[] numbers(JsonElement array) {
    return array.getAsJsonArray().asList().stream().mapToDouble(JsonElement::getAsDouble).toArray();
  }

  static JsonArray array(double[] values) {
    JsonArray array = new JsonArray();
    for (double value : values) {
      array.add(value);
    }
    return array;
  }
}
