package org.epiunwarp.job.source;

import java.util.function.Supplier;
import org.epiunwarp.scan.Geometry;
import org.jspecify.annotations.Nullable;

/** The magnetic field at undistorted positions, from whatever source. Immutable. */
public final class Field {
  /** What to call it in a message. */
  public final String name;

  public final Geometry geometry;

  /** With an acquisition, its first scan's displacement in voxels. Without one, Hz. */
  public final float[] values;

  /** How the scans were taken that it was estimated from, if it was. */
  public final @Nullable Acquisition acquisition;

  private final Supplier<float @Nullable []> anatomy;

  public Field(
      String name,
      Geometry geometry,
      float[] values,
      @Nullable Acquisition acquisition,
      Supplier<float @Nullable []> anatomy) {
    this.name = name;
    this.geometry = geometry;
    this.values = values;
    this.acquisition = acquisition;
    this.anatomy = anatomy;
  }

  /** No field at all, for a series that is only realigned. */
  public static Field none(Geometry grid) {
    return new Field("", grid, new float[grid.voxels()], null, () -> null);
  }

  public boolean isNone() {
    return name.isEmpty();
  }

  /** An undistorted image on its grid, if there is one. It may be read now, and then be refused. */
  public float @Nullable [] anatomy() {
    return anatomy.get();
  }
}
