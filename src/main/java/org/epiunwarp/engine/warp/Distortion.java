package org.epiunwarp.engine.warp;

import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;

/**
 * What happened to one scan: the head moved, and then each point was displaced along its column.
 */
public final class Distortion {
  /** The displacement in cells is {@code share · field}. */
  public final Volume field;

  public final float share;
  public final RigidMotion motion;

  /** A constant in the scan's values. It is no signal, so it is neither moved nor scaled. */
  public final float offset;

  private Distortion(Volume field, double share, RigidMotion motion, float offset) {
    this.field = field;
    this.share = (float) share;
    this.motion = motion;
    this.offset = offset;
  }

  /**
   * Takes a displacement at cell centres, the form in which it is stored. The weights undo, to
   * fourth order, the averaging of faces to centres.
   */
  public static Distortion of(Volume centres, double share, RigidMotion motion) {
    Volume field = Volume.onFaces(centres.grid);
    Parallel.forEach(
        field.planes.length,
        face -> {
          for (int cell = face - 2; cell <= face + 1; cell++) {
            float weight = cell == face || cell == face - 1 ? 5f / 8 : -1f / 8;
            addContinued(field.planes[face], weight, centres.planes, cell);
          }
        });
    return new Distortion(field, share, motion, 0);
  }

  /** Beyond its ends a column is mirrored through its last point, which keeps a line straight. */
  private static void addContinued(float[] out, float weight, float[][] planes, int cell) {
    int last = planes.length - 1;
    int inside = Math.max(0, Math.min(last, cell));
    if (inside == cell) {
      Rows.add(out, weight, planes[cell]);
    } else {
      Rows.add(out, 2 * weight, planes[inside]);
      Rows.add(out, -weight, planes[Math.max(0, Math.min(last, 2 * inside - cell))]);
    }
  }

  /** Another scan in the same field. */
  public Distortion sibling(double otherShare, RigidMotion otherMotion) {
    return new Distortion(field, otherShare, otherMotion, 0);
  }

  /** The same, on a grid of the same cells with other spacings. */
  public Distortion on(Grid grid) {
    return new Distortion(field.withGrid(grid), share, motion, offset);
  }

  public Distortion above(float constant) {
    return new Distortion(field, share, motion, constant);
  }

  public Volume undo(Volume image) {
    return motion.isNone()
        ? ColumnWarp.unwarp(image.plus(-offset), field, share).plus(offset)
        : undo(image, VolumeMap.of(motion, 1));
  }

  /** For a volume with a map of its own, whose motion takes the place of this one's. */
  public Volume undo(Volume image, VolumeMap map) {
    return SeriesWarp.undo(image, this, map);
  }

  /** Takes each cell from its nearest source, with no change of intensity. */
  Volume undoNearest(Volume labels) {
    Grid grid = labels.grid;
    Volume result = labels.zerosLike();
    Parallel.forEach(
        result.planes.length,
        p -> {
          double along = grid.along.position(p);
          for (int c = 0; c < grid.columns(); c++) {
            int slice = c / grid.width.cells;
            double width = grid.width.position(c % grid.width.cells);
            double depth = grid.depth.position(slice);
            double plane =
                grid.along.index(motion.map(0, along, width, depth))
                    + share * 0.5 * (field.planes[p][c] + field.planes[p + 1][c]);
            int column =
                grid.depth.nearest(grid.depth.index(motion.map(2, along, width, depth)))
                        * grid.width.cells
                    + grid.width.nearest(grid.width.index(motion.map(1, along, width, depth)));
            result.planes[p][c] =
                labels.planes[Math.floorMod((int) Math.round(plane), grid.along.cells)][column];
          }
        });
    return result;
  }
}
