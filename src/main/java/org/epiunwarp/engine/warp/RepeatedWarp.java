package org.epiunwarp.engine.warp;

import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.grid.Pool;
import org.epiunwarp.engine.grid.Slab;

/**
 * One {@link ColumnWarp} for many volumes. It finds the faces' cells once, and goes from flat array
 * to flat array by slabs. It may be used from several threads.
 */
public final class RepeatedWarp {
  private final Layout layout;
  private final Landing[] landings;
  private final Pool<ColumnWarp> workspaces;

  /** Takes a distortion with no motion and no offset. */
  public RepeatedWarp(Layout layout, Distortion distortion) {
    this.layout = layout;
    int cells = layout.grid.along.cells;
    workspaces = new Pool<>(() -> new ColumnWarp(cells));
    landings = new Landing[Slab.count(layout.grid)];
    workspaces.forEach(
        landings.length,
        (warp, slab) -> {
          Slab.load(distortion.field, slab, warp.landed);
          warp.land(distortion.share);
          landings[slab] = new Landing(cells + 1).at(warp.landed);
        });
  }

  public float[] undo(float[] flat) {
    float[] corrected = new float[flat.length];
    workspaces.forEach(
        landings.length,
        (warp, slab) -> {
          layout.load(flat, slab, warp.image);
          warp.unwarp(landings[slab]);
          layout.store(warp.image, slab, corrected);
        });
    return corrected;
  }
}
