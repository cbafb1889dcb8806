package org.epiunwarp.engine.warp;

import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.grid.Pool;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Slab;
import org.epiunwarp.engine.grid.Volume;
import org.jspecify.annotations.Nullable;

/**
 * Corrects one scan's volumes, from flat array to flat array. Every corrected image comes from
 * here, in one interpolation along each axis. NaN and infinite values count as zero. It may be used
 * from several threads.
 */
public final class Resampler {
  public final Layout layout;
  public final Distortion distortion;
  private final Pool<ColumnWarp> workspaces;

  /** Where a still head's faces land, found for the first volume and kept for the rest. */
  private Landing @Nullable [] landings;

  public Resampler(Layout layout, Distortion distortion) {
    this.layout = layout;
    this.distortion = distortion;
    workspaces = new Pool<>(() -> new ColumnWarp(layout.grid.along.cells));
  }

  /**
   * For a scan that is displaced by {@code factor · field} voxels. The pose is along its own axes.
   */
  public static Resampler of(Layout layout, float[] field, double factor, RigidMotion pose) {
    return new Resampler(
        layout, Distortion.of(layout.toVolume(Rows.finite(field)), factor, pose.in(layout)));
  }

  /** The same for a scan to whose values a constant was added. */
  public Resampler above(float constant) {
    return new Resampler(layout, distortion.above(constant));
  }

  /** How the head had moved, along the image's own axes. */
  public RigidMotion pose() {
    return distortion.motion.outOf(layout);
  }

  public Volume toVolume(float[] flat) {
    return layout.toVolume(Rows.finite(flat));
  }

  /** Signal is conserved, and non-negative input stays so. */
  public float[] apply(float[] volume) {
    if (!distortion.motion.isNone() || distortion.offset != 0) {
      return layout.toFlat(distortion.undo(toVolume(volume)));
    }
    Landing[] faces = landings();
    float[] values = Rows.finite(volume);
    float[] corrected = new float[values.length];
    workspaces.forEach(
        faces.length,
        (warp, slab) -> {
          layout.load(values, slab, warp.image);
          warp.unwarp(faces[slab]);
          layout.store(warp.image, slab, corrected);
        });
    return corrected;
  }

  /** Each voxel takes its nearest source's value, unscaled. */
  public float[] applyToLabels(float[] labels) {
    return layout.toFlat(distortion.undoNearest(toVolume(labels)));
  }

  private synchronized Landing[] landings() {
    if (landings == null) {
      Landing[] found = new Landing[Slab.count(layout.grid)];
      workspaces.forEach(
          found.length,
          (warp, slab) -> {
            Slab.load(distortion.field, slab, warp.landed);
            warp.land(distortion.share);
            found[slab] = new Landing(warp.landed.length).at(warp.landed);
          });
      landings = found;
    }
    return landings;
  }
}
