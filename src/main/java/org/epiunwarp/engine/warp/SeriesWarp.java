package org.epiunwarp.engine.warp;

import java.util.Arrays;
import org.epiunwarp.engine.grid.CubicSampler;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Pool;
import org.epiunwarp.engine.grid.Resampling;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Slab;
import org.epiunwarp.engine.grid.Volume;

/**
 * Undoes a {@link VolumeMap} and the static distortion together, interpolating once along each
 * axis.
 *
 * <p>A column of the head was recorded along a curve. Each plane of the scan is sampled where that
 * curve crosses it, by cubic spline, and a {@link ColumnWarp} then shares the samples out among the
 * column's cells. With no motion and no eddy field, that is the plain correction.
 *
 * <p>An instance is a workspace for one thread.
 */
final class SeriesWarp {
  /** The shear is a small correction, except where a cell has next to no length. */
  private static final float MOST_SHEAR = 0.5f;

  private final Distortion distortion;
  private final VolumeMap map;
  private final Grid grid;
  private final int cells;
  private final ColumnWarp columns;
  private final CubicSampler spline;

  /** For each lane: the curve's indices across the columns at face 0, and the face last passed. */
  private final float[] widths = new float[Slab.WIDTH];

  private final float[] depths = new float[Slab.WIDTH];
  private final int[] faces = new int[Slab.WIDTH];

  /** For each lane, the curve's shift along the column as a quadratic in the face's index. */
  private final float[][] quadratic = Slab.rows(3);

  private SeriesWarp(Volume coefficients, Distortion distortion, VolumeMap map) {
    this.distortion = distortion;
    this.map = map;
    grid = coefficients.grid;
    cells = grid.along.cells;
    columns = new ColumnWarp(cells);
    spline = new CubicSampler(coefficients);
  }

  /** The map's motion takes the place of the distortion's own. */
  static Volume undo(Volume image, Distortion distortion, VolumeMap map) {
    Volume signal = image.plus(-distortion.offset);
    Volume coefficients = Resampling.splineCoefficientsInPlanes(signal);
    float floor = signal.floor();
    Volume result = image.zerosLike();
    new Pool<>(() -> new SeriesWarp(coefficients, distortion, map))
        .forEach(
            Slab.count(image.grid),
            (warp, slab) -> Slab.store(warp.undo(slab, floor), slab, result));
    return result.plus(distortion.offset);
  }

  private float[][] undo(int slab, float floor) {
    int lanes = Slab.lanes(grid, slab);
    for (int lane = 0; lane < lanes; lane++) {
      traceCurve(slab * Slab.WIDTH + lane, lane);
    }
    Slab.load(distortion.field, slab, columns.landed);
    for (int face = 0; face <= cells; face++) {
      float[] row = columns.landed[face];
      Rows.scale(row, distortion.share, row);
      Rows.add(row, 1, quadratic[0], face, quadratic[1], (float) face * face, quadratic[2]);
    }
    Landing landing = columns.land(1);
    Arrays.fill(faces, 0);
    for (int plane = 0; plane < cells; plane++) {
      samplePlane(plane, lanes, columns.image[plane]);
      Rows.clamp(columns.image[plane], floor, Float.POSITIVE_INFINITY);
    }
    columns.unwarp(landing);
    for (int cell = 0; cell < cells; cell++) {
      shear(slab * Slab.WIDTH, lanes, cell);
    }
    return columns.image;
  }

  private void traceCurve(int column, int lane) {
    int slice = column / grid.width.cells;
    double width = grid.width.position(column % grid.width.cells);
    double[] at = new double[3];
    double[] shifts = new double[3];
    for (int n = 2; n >= 0; n--) {
      double cell = n * cells / 2.0 - 0.5;
      map.place(grid.along.position(cell), width, grid.depth.position(slice), at);
      shifts[n] = grid.along.index(at[0]) - cell;
    }
    widths[lane] = (float) grid.width.index(at[1]);
    depths[lane] = (float) grid.depth.index(at[2]);
    quadratic[0][lane] = (float) shifts[0];
    quadratic[1][lane] = (float) ((4 * shifts[1] - 3 * shifts[0] - shifts[2]) / cells);
    quadratic[2][lane] = (float) (2 * (shifts[0] - 2 * shifts[1] + shifts[2]) / cells / cells);
  }

  /** Walks up the columns, finding the point of each that landed on this plane. */
  private void samplePlane(int plane, int lanes, float[] out) {
    float[][] landed = columns.landed;
    float centre = plane + 0.5f;
    float widthRate = (float) (map.motion.rotation(1, 0) * grid.along.spacing / grid.width.spacing);
    float depthRate = (float) (map.motion.rotation(2, 0) * grid.along.spacing / grid.depth.spacing);
    for (int lane = 0; lane < lanes; lane++) {
      int face = faces[lane];
      while (face < cells - 1 && landed[face + 1][lane] < centre) {
        face++;
      }
      faces[lane] = face;
      float beyond = centre - landed[face][lane];
      float length = landed[face + 1][lane] - landed[face][lane];
      float source = face + (beyond <= 0 ? 0 : beyond < length ? beyond / length : 1);
      out[lane] =
          spline.inPlane(
              plane, widths[lane] + widthRate * source, depths[lane] + depthRate * source);
    }
  }

  /**
   * The Jacobian is the curve's stretch, plus what the turn hid of it, plus D's slope across the
   * columns times their tilt.
   */
  private void shear(int start, int lanes, int cell) {
    float[] field = distortion.field.planes[cell];
    int width = grid.width.cells;
    double scale = distortion.share * grid.along.spacing / 2;
    float hidden = (float) (1 - map.motion.rotation(0, 0));
    float byWidth = (float) (scale * map.motion.rotation(0, 1) / grid.width.spacing);
    float byDepth = (float) (scale * map.motion.rotation(0, 2) / grid.depth.spacing);
    for (int lane = 0; lane < lanes; lane++) {
      int c = start + lane;
      float shear =
          hidden + byWidth * difference(field, c, 1) + byDepth * difference(field, c, width);
      float stretch = columns.landed[cell + 1][lane] - columns.landed[cell][lane];
      if (Math.abs(shear) < MOST_SHEAR * stretch) {
        columns.image[cell][lane] *= 1 + shear / stretch;
      }
    }
  }

  private static float difference(float[] plane, int c, int stride) {
    return plane[c + stride < plane.length ? c + stride : c] - plane[c >= stride ? c - stride : c];
  }
}
