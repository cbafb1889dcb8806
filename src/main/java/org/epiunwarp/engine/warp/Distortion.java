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
    return undoDisplacement(undoMotion(image.plus(-offset))).plus(offset);
  }

  Volume undoMotion(Volume image) {
    return MotionWarp.of(image, motion, field, share);
  }

  Volume undoDisplacement(Volume aligned) {
    return ColumnWarp.unwarp(aligned, field, share);
  }

  /** Takes each cell from its nearest source, with no change of intensity. */
  public Volume undoNearest(Volume labels) {
    float[][] source = MotionWarp.ofLabels(labels, motion, field, share).planes;
    Volume result = labels.zerosLike();
    Parallel.forEach(
        source.length,
        p -> {
          float[] out = result.planes[p];
          for (int column = 0; column < out.length; column++) {
            float displacement =
                share * 0.5f * (field.planes[p][column] + field.planes[p + 1][column]);
            out[column] =
                source[Math.floorMod(Math.round(p + displacement), source.length)][column];
          }
        });
    return result;
  }
}
