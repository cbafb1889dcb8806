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
    Path combined = file.resolveSibling(ResultFiles.COMBINED);
    boolean isResult = file.endsWith(ResultFiles.FIELD) || file.endsWith(ResultFiles.DISPLACEMENT);
    Series image = isResult && Files.exists(combined) ? Images.open(combined) : null;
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
    float scale = (float) scale();
    float[] values = map.series().firstVolume();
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
    String units = Optional.ofNullable(map.sidecar().text("Units")).orElse("Hz");
    if (acquisition == null) {
      return hertzPer(units);
    }
    return units.equals("voxels") || !acquisition.hasReadouts()
        ? 1
        : hertzPer(units) * acquisition.voxelsPerHz();
  }

  private double hertzPer(String units) {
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
