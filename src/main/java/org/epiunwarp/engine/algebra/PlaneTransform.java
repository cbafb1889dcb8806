package org.epiunwarp.engine.algebra;

import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.PlaneBatch;
import org.epiunwarp.engine.grid.Pool;
import org.epiunwarp.engine.grid.Volume;

/**
 * The two-dimensional cosine transform of every plane of a volume, in place. A plane's spectrum is
 * left transposed, with the depth frequency fastest.
 */
final class PlaneTransform {
  private final int batch;
  private final Pool<Workspace> workspaces;

  PlaneTransform(Grid grid) {
    int width = grid.width.cells;
    int depth = grid.depth.cells;
    batch = PlaneBatch.planesFor(width, depth);
    workspaces = new Pool<>(() -> new Workspace(width, depth, batch));
  }

  void forward(Volume volume) {
    workspaces.forEach(
        batches(volume),
        (w, index) -> {
          w.byDepth.load(volume.planes, index * batch);
          w.alongDepth.forward(w.byDepth.rows);
          w.byDepth.turnInto(w.byWidth);
          w.alongWidth.forward(w.byWidth.rows);
          w.byWidth.store(volume.planes, index * batch);
        });
  }

  void transposed(Volume volume) {
    workspaces.forEach(
        batches(volume),
        (w, index) -> {
          w.byWidth.load(volume.planes, index * batch);
          w.alongWidth.transposed(w.byWidth.rows);
          w.byWidth.turnInto(w.byDepth);
          w.alongDepth.transposed(w.byDepth.rows);
          w.byDepth.store(volume.planes, index * batch);
        });
  }

  private int batches(Volume volume) {
    return (volume.planes.length + batch - 1) / batch;
  }

  private static final class Workspace {
    final PlaneBatch byDepth;
    final PlaneBatch byWidth;
    final CosineTransform alongDepth;
    final CosineTransform alongWidth;

    Workspace(int width, int depth, int batch) {
      byDepth = new PlaneBatch(batch, depth, width);
      byWidth = new PlaneBatch(batch, width, depth);
      alongDepth = CosineTransform.of(depth, batch * width);
      alongWidth = CosineTransform.of(width, batch * depth);
    }
  }
}
