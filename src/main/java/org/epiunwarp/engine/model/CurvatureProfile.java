package org.epiunwarp.engine.model;

import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Kernel;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Resampling;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;

/**
 * The weight κ of the {@link Curvature} term, as a function of position.
 *
 * <p>The field's sources lie where tissue meets air. Inside the object it is nearly harmonic, so κ
 * is high there, and low at the surface and outside.
 */
public final class CurvatureProfile {
  /** An axis with fewer cells is all sides. */
  private static final int THINNEST = 3;

  /** The blurred mask's values at which the interior begins, and at which it is reached. */
  private static final float SHALLOW = 0.7f;

  private static final float DEEP = 0.98f;

  public final double surface;
  public final double inside;
  public final double forceLimit;
  private final Volume interior;

  /** The interior is 0 where the surface's weight holds, and 1 where the inside's does. */
  public CurvatureProfile(double surface, double inside, double forceLimit, Volume interior) {
    this.surface = surface;
    this.inside = inside;
    this.forceLimit = forceLimit;
    this.interior = interior;
  }

  /**
   * From an object's mask: 0 outside and near the surface, rising to 1 at about twice the depth.
   */
  public static Volume interior(Volume mask, double depth) {
    return Resampling.blur(mask, depth, depth).ramp(SHALLOW, DEEP);
  }

  /** The term for a field that lies on the interior's own cells. */
  public Curvature onItsOwnCells() {
    return curvature(interior.copy(), 1);
  }

  /** The term on a level's faces, for a field measured in that level's cells. */
  public Curvature on(Grid grid) {
    boolean coarser = !interior.grid.isCoarserThan(grid);
    return curvature(
        Resampling.toFaces(interior, grid, coarser ? Kernel.AVERAGE : Kernel.LINEAR),
        grid.along.spacing);
  }

  /** Turns the interior into the weights, in place. */
  private Curvature curvature(Volume weights, double cell) {
    // κ spans decades, so its fourth root is what gets interpolated.
    float low = (float) Math.sqrt(Math.sqrt(surface) / cell);
    float high = (float) Math.sqrt(Math.sqrt(inside) / cell);
    Parallel.forEach(weights.planes.length, p -> fourthPower(weights.planes[p], low, high - low));
    double typical = Math.sqrt(surface * inside) / (cell * cell);
    freeTheSides(weights, (float) typical);
    return new Curvature(weights, typical, forceLimit / cell);
  }

  /** The Laplacian lacks a neighbour at the grid's sides, and would hold the field flat there. */
  private static void freeTheSides(Volume weights, float most) {
    Grid grid = weights.grid;
    int width = grid.width.cells;
    int depth = grid.depth.cells;
    Rows.clamp(weights.planes[0], 0, most);
    Rows.clamp(weights.planes[weights.planes.length - 1], 0, most);
    for (float[] plane : weights.planes) {
      if (depth >= THINNEST) {
        lower(plane, 0, 1, width, most);
        lower(plane, plane.length - width, 1, width, most);
      }
      if (width >= THINNEST) {
        lower(plane, 0, width, depth, most);
        lower(plane, width - 1, width, depth, most);
      }
    }
  }

  private static void lower(float[] plane, int start, int stride, int count, float most) {
    for (int n = 0; n < count; n++) {
      plane[start + n * stride] = Math.min(most, plane[start + n * stride]);
    }
  }

  private static void fourthPower(float[] values, float offset, float slope) {
    Rows.scale(values, slope, values);
    Rows.add(values, offset);
    Rows.multiply(values, values, values);
    Rows.multiply(values, values, values);
  }
}
