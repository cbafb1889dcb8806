package org.epiunwarp.job.source;

import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.epiunwarp.InputException;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.ScanFiles;
import org.epiunwarp.job.ResultFiles;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.Sidecar;
import org.jspecify.annotations.Nullable;

/** A field that the user gives as an image, from a file or a window. */
public final class GivenMap implements FieldSource {
  private static final double PROTON_HZ_PER_TESLA = 42.577478e6;

  private final Scan map;
  private final @Nullable Acquisition acquisition;
  private final Supplier<float @Nullable []> anatomy;

  /**
   * Takes a map in the units of its sidecar, or else in Hz.
   *
   * @param acquisition that of a map which this program estimated; only such a one may be in voxels
   * @param anatomy gives an undistorted image on its grid, or null
   */
  public GivenMap(
      Scan map, @Nullable Acquisition acquisition, Supplier<float @Nullable []> anatomy) {
    this.map = map;
    this.acquisition = acquisition;
    this.anatomy = anatomy;
  }

  static GivenMap at(Path file) {
    Scan map = ScanFiles.open(file);
    if (file.endsWith(ResultFiles.DISPLACEMENT)
        && Files.exists(file.resolveSibling(ResultFiles.REPORT))
        && map.sidecar().text("Units") == null) {
      throw InputException.of(
          Refusal.BAD_FIELD, file, "this is in voxels, not in Hz. Give the folder that holds it.");
    }
    return new GivenMap(map, null, () -> anatomyBeside(file, map.geometry()));
  }

  /**
   * The combined image, if the file is a field in its results folder and that has one on this grid.
   */
  public static float @Nullable [] anatomyBeside(Path file, Geometry grid) {

    boolean isResult = file.endsWith(ResultFiles.FIELD) || file.endsWith(ResultFiles.DISPLACEMENT);
    return isResult ? onGrid(file.resolveSibling(ResultFiles.COMBINED), grid) : null;
  }

  /** An image's values, if it is there and has this grid. */
  static float @Nullable [] onGrid(Path file, Geometry grid) {
    Series image = Files.exists(file) ? Images.open(file) : null;
    return image != null && image.geometry().orLike(grid).isSameAs(grid)
        ? image.firstVolume()
        : null;
  }

  /** A copy of a map with its units stated. */
  public static Scan in(String units, Scan map) {
    JsonObject sidecar = new JsonObject();
    sidecar.addProperty("Units", units);
    return map.with(Sidecar.of(map.origin.title, sidecar));
  }

  @Override
  public Findings find(Progress progress) {
    if (map.volumes() != 1) {
      throw InputException.of(
          Refusal.BAD_FIELD,
          map.name(),
          "it has %d volumes, and a field map has one. Give one in Hz, or what a correction made.",
          map.volumes());
    }
    float[] values = map.series().firstVolume();

    if (MapPart.of(map) == MapPart.PHASE
        || (acquisition == null
            && new PhaseScale(values, map.geometry()).isSurelyPhase(map.sidecar()))) {
      throw InputException.of(
          Refusal.BAD_FIELD,
          map.name(),
          "it is a phase image, and no field in Hz. Work out the field first, with \"correct\" and %s.",
          Option.FIELDMAP);
    }
    float scale = (float) scale();
    Rows.scale(values, scale, values);
    Remarks remarks = new Remarks();
    int missing = Rows.countMissing(values);
    if (missing > 0) {
      remarks.add(
          SourceCause.FIELD_INCOMPLETE.say(
              "%d voxels of the field are NaN or infinite. They count as zero.", missing));
    }
    return new Findings(
        new Field(map.name(), map.geometry(), Rows.finite(values), acquisition, anatomy), remarks);
  }

  /** From the map's units to those of a {@link Field}. */
  private double scale() {
    if (acquisition == null) {
      return hertzPerUnit(map);
    }
    return "voxels".equals(map.sidecar().text("Units")) || !acquisition.hasReadouts()
        ? 1
        : hertzPerUnit(map) * acquisition.voxelsPerHz();
  }

  /** By its sidecar's Units, or else 1. */
  public static double hertzPerUnit(Scan map) {
    String units = Optional.ofNullable(map.sidecar().text("Units")).orElse("Hz");
    switch (units.toLowerCase(Locale.ROOT)) {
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
            map.name(),
            "it is in %s. Give a field map in Hz, rad/s or T.",
            units);
    }
  }
}
