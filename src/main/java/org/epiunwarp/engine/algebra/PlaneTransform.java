package org.epiunwarp.engine.algebra;

import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Pool;
import org.epiunwarp.engine.grid.Volume;

/**
 * The two-dimensional cosine transform of every plane of a volume, in place. A plane's spectrum is
 * left transposed, with the depth frequency fastest.
 */
final class PlaneTransform {
  /** Planes are laid side by side until rows are about this long, for the vector loops' sake. */
  private static final int ROW_LENGTH = 384;

  private static final int MOST_PLANES = 16;

  private final int width;
  private final int depth;
  private final int batch;
  private final Pool<Workspace> workspaces;

  PlaneTransform(Grid grid) {
    width = grid.width.cells;
    depth = grid.depth.cells;
    batch = Math.min(MOST_PLANES, 1 + ROW_LENGTH / Math.min(width, depth));
    workspaces = new Pool<>(() -> new Workspace(width, depth, batch));
  }

  void forward(Volume volume) {
    workspaces.forEach(
        batches(volume),
        (w, index) -> {
          load(volume, index, w.byDepth);
          w.alongDepth.forward(w.byDepth);
          transpose(w.byDepth, w.byWidth);
          w.alongWidth.forward(w.byWidth);
          store(w.byWidth, index, volume);
        });
  }

  void transposed(Volume volume) {
    workspaces.forEach(
        batches(volume),
        (w, index) -> {
          load(volume, index, w.byWidth);
          w.alongWidth.transposed(w.byWidth);
          transpose(w.byWidth, w.byDepth);
          w.alongDepth.transposed(w.byDepth);
          store(w.byDepth, index, volume);
        });
  }

  private int batches(Volume volume) {
    return (volume.planes.length + batch - 1) / batch;
  }

  private void load(Volume volume, int index, float[][] rows) {
    int run = width * depth / rows.length;
    for (int p = 0; p < batch; p++) {
      // The last batch is filled up with repeats.
      float[] plane = volume.planes[Math.min(index * batch + p, volume.planes.length - 1)];
      for (int r = 0; r < rows.length; r++) {
        System.arraycopy(plane, r * run, rows[r], p * run, run);
      }
    }
  }

  private void store(float[][] rows, int index, Volume volume) {
    int run = width * depth / rows.length;
    for (int p = 0; p < Math.min(batch, volume.planes.length - index * batch); p++) {
      for (int r = 0; r < rows.length; r++) {
        System.arraycopy(rows[r], p * run, volume.planes[index * batch + p], r * run, run);
      }
    }
  }

  private void transpose(float[][] from, float[][] to) {
    for (int p = 0; p < batch; p++) {
      for (int r = 0; r < to.length; r++) {
        gather(from, p * to.length + r, to[r], p * from.length);
      }
    }
  }

  private static void gather(float[][] rows, int lane, float[] into, int start) {
    for (int r = 0; r < rows.length; r++) {
      into[start + r] = rows[r][lane];
    }
  }

  private static final class Workspace {
    final float[][] byDepth;
    final float[][] byWidth;
    final CosineTransform alongDepth;
    final CosineTransform alongWidth;

    Workspace(int width, int depth, int batch) {
      byDepth = new float[depth][batch * width];
      byWidth = new float[width][batch * depth];
      alongDepth = CosineTransform.of(depth, batch * width);
      alongWidth = CosineTransform.of(width, batch * depth);
    }
  }
}
