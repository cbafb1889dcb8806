package org.epiunwarp.engine.warp;

import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.PlaneSpline;
import org.epiunwarp.engine.grid.Pool;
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
  private final PlaneSpline.Sampler spline;
  private final float[][] scratch = Slab.rows(3);

  /** For each lane: the curve's indices across the columns at face 0. */
  private final float[] widths = new float[Slab.WIDTH];

  private final float[] depths = new float[Slab.WIDTH];

  /** By plane and lane, in rows end to end: where in its column the plane's signal came from. */
  private final float[] sources;

  /** For each lane, the curve's shift along the column as a quadratic in the face's index. */
  private final float[][] quadratic = Slab.rows(3);

  private SeriesWarp(Grid grid, PlaneSpline image, Distortion distortion, VolumeMap map) {
    this.distortion = distortion;
    this.map = map;
    this.grid = grid;
    cells = grid.along.cells;
    columns = new ColumnWarp(cells);
    spline = image.new Sampler();
    sources = new float[cells * Slab.WIDTH];
  }

  /** The map's motion takes the place of the distortion's own. */
  static Volume undo(Volume image, Distortion distortion, VolumeMap map) {
    Volume signal = image.plus(-distortion.offset);
    PlaneSpline spline = new PlaneSpline(signal);
    float floor = signal.floor();
    Volume result = image.zerosLike();
    new Pool<>(() -> new SeriesWarp(image.grid, spline, distortion, map))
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
    landing.invert(columns.landed, sources);
    for (int plane = 0; plane < cells; plane++) {
      samplePlane(plane, columns.image[plane]);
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

  /** At the point of each column that landed on this plane. */
  private void samplePlane(int plane, float[] out) {
    float[] source = scratch[0];
    System.arraycopy(sources, plane * Slab.WIDTH, source, 0, Slab.WIDTH);
    Rows.sum(
        scratch[1],
        1,
        widths,
        (float) (map.motion.rotation(1, 0) * grid.along.spacing / grid.width.spacing),
        source);
    Rows.sum(
        scratch[2],
        1,
        depths,
        (float) (map.motion.rotation(2, 0) * grid.along.spacing / grid.depth.spacing),
        source);
    spline.sample(plane, scratch[1], scratch[2], out);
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
    float[] shear = scratch[0];
    float[] stretch = scratch[1];
    Rows.fill(shear, hidden);
    addDifference(shear, byWidth, field, start, lanes, 1);
    addDifference(shear, byDepth, field, start, lanes, width);
    Rows.sum(stretch, 1, columns.landed[cell + 1], -1, columns.landed[cell]);
    Rows.clamp(stretch, Float.MIN_NORMAL, Float.MAX_VALUE);
    Rows.divide(shear, shear, stretch);
    Rows.clamp(shear, -MOST_SHEAR, MOST_SHEAR);
    Rows.addProduct(columns.image[cell], 1, shear, columns.image[cell]);
  }

  /**
   * Adds a multiple of each column's next neighbour less its last. One that has none counts itself.
   */
  private void addDifference(
      float[] sums, float factor, float[] plane, int start, int lanes, int stride) {
    float[] next = scratch[1];
    float[] last = scratch[2];
    System.arraycopy(plane, start, next, 0, lanes);
    Rows.copy(next, last);
    int ahead = Math.min(plane.length, start + stride);
    System.arraycopy(plane, ahead, next, 0, Math.min(lanes, plane.length - ahead));
    int skipped = Math.min(lanes, Math.max(0, stride - start));
    System.arraycopy(plane, Math.max(0, start - stride), last, skipped, lanes - skipped);
    Rows.add(sums, factor, next, -factor, last);
  }
}
