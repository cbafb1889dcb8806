package org.epiunwarp.job.apply;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.epiunwarp.InputException;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.text.Sidecar;
import org.epiunwarp.job.correct.FieldRecord;
import org.epiunwarp.job.correct.ResultFiles;
import org.epiunwarp.job.series.RawSeries;
import org.epiunwarp.job.series.SeriesCorrection;
import org.epiunwarp.job.series.VolumeStream;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Reorientation;
import org.epiunwarp.scan.Series;
import org.epiunwarp.storage.ImageNames;
import org.jspecify.annotations.Nullable;

/** A field that is ready to correct other series: from a pair's results, or a map in Hz. */
public final class KnownField {
  private static final double PROTON_HZ_PER_TESLA = 42.577478e6;

  final String name;
  final Geometry geometry;

  /** With a record, the first scan's displacement in voxels. Without one, Hz. */
  final float[] values;

  final @Nullable FieldRecord record;

  private Supplier<float @Nullable []> anatomy = () -> null;

  private KnownField(String name, Geometry geometry, float[] values, @Nullable FieldRecord record) {
    this.name = name;
    this.geometry = geometry;
    this.values = values;
    this.record = record;
  }

  /** The result of a pair. The name is for messages. */
  public static KnownField ofPair(
      String name, Geometry geometry, float[] displacement, FieldRecord record) {
    return new KnownField(name, geometry, displacement, record);
  }

  /** A field in Hz at undistorted positions. */
  public static KnownField inHz(String name, Geometry geometry, float[] hertz) {
    return new KnownField(name, geometry, hertz, null);
  }

  /** Reads a results folder, or an image in Hz. */
  public static KnownField read(Path source) {
    if (Files.isDirectory(source)) {
      FieldRecord record = FieldRecord.read(source);
      Series displacement = oneVolume(source.resolve(ResultFiles.DISPLACEMENT));
      return ofPair(source.toString(), displacement.geometry(), displacement.firstVolume(), record)
          .withAnatomy(source.resolve(ResultFiles.COMBINED));
    }
    Series map = oneVolume(source);
    float toHz = (float) hertzPerUnit(source);
    float[] hertz = map.firstVolume();
    for (int i = 0; i < hertz.length; i++) {
      hertz[i] *= toHz;
    }
    KnownField field = inHz(source.toString(), map.geometry(), hertz);
    return source.endsWith(ResultFiles.FIELD)
        ? field.withAnatomy(source.resolveSibling(ResultFiles.COMBINED))
        : field;
  }

  /** Adds the pair's combined image, on the field's grid, to check series and to align them to. */
  public KnownField withAnatomy(float[] combined) {
    anatomy = () -> combined;
    return this;
  }

  /** The same from a file, which is read when it is needed. It may be missing. */
  public KnownField withAnatomy(Path combined) {
    anatomy =
        () -> {
          Series image = Files.exists(combined) ? Images.open(combined) : null;
          Reorientation match = image == null ? null : Placement.match(image.geometry(), geometry);
          return image != null && match != null && match.isIdentity() ? image.firstVolume() : null;
        };
    return this;
  }

  float @Nullable [] anatomy(Remarks remarks) {
    try {
      return anatomy.get();
    } catch (InputException damaged) {
      remarks.add(
          ApplyCause.ANATOMY_UNREAD.say(
              "The series was not compared with the pair's combined image. %s", damaged.remark()));
      return null;
    }
  }

  /** The files that {@link #read} reads. */
  static List<Path> files(Path source) {
    return Files.isDirectory(source)
        ? Arrays.asList(
            source.resolve(ResultFiles.REPORT),
            source.resolve(ResultFiles.DISPLACEMENT),
            source.resolve(ResultFiles.COMBINED))
        : ImageNames.withCompanions(source);
  }

  private static Series oneVolume(Path file) {
    Series series = Images.open(file);
    if (series.volumes() != 1) {
      throw InputException.of(
          Refusal.BAD_FIELD,
          file,
          "it has "
              + series.volumes()
              + " volumes, and a field has one. Give a field map in Hz,"
              + " or a folder that \"correct\" wrote.");
    }
    return series;
  }

  private static double hertzPerUnit(Path map) {
    String units = Sidecar.beside(map).text("Units");
    Path folder = map.resolveSibling("");
    if (units == null
        && map.endsWith(ResultFiles.DISPLACEMENT)
        && Files.exists(folder.resolve(ResultFiles.REPORT))) {
      throw InputException.of(
          Refusal.BAD_FIELD, map, "this is in voxels, not in Hz. Give the folder that holds it.");
    }
    switch (units == null ? "hz" : units.toLowerCase(Locale.ROOT)) {
      case "hz":
        return 1;
      case "rad/s":
        return 1 / (2 * Math.PI);
      case "t":
      case "tesla":
        return PROTON_HZ_PER_TESLA;
      default:
        throw InputException.of(
            Refusal.BAD_FIELD,
            map,
            "its sidecar gives the Units as \"" + units + "\". Give a field in Hz, rad/s or T.");
    }
  }

  /**
   * Brings the field to a series and checks that the two belong together. It corrects nothing yet.
   */
  public SeriesCorrection correction(RawSeries raw, SeriesFacts facts) {
    Series series = raw.series;
    VolumeStream.requireMemory(series);
    Remarks remarks = new Remarks();
    Sidecar sidecar = facts.sidecar == null ? raw.sidecar : facts.sidecar;
    Placement placement =
        new Placement(
            this,
            series,
            new EncodingChoice(this, series, sidecar, facts, remarks),
            facts.labels,
            remarks);
    int missing = Rows.countMissing(values);
    if (missing > 0) {
      remarks.add(
          ApplyCause.FIELD_INCOMPLETE.say(
              missing + " voxels of the field are NaN or infinite. They count as zero."));
    }
    SeriesCorrection correction =
        new SeriesCorrection(raw.labels(facts.labels), placement, remarks);
    AnatomyCheck.run(raw, placement, remarks);
    return correction;
  }
}
