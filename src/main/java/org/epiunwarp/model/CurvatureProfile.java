package org.epiunwarp.model;

import org.epiunwarp.grid.Grid;
import org.epiunwarp.grid.Kernel;
import org.epiunwarp.grid.Parallel;
import org.epiunwarp.grid.Resampling;
import org.epiunwarp.grid.Rows;
import org.epiunwarp.grid.Volume;

/**
 * The weight κ of the curvature term, as a function of position.
 *
 * <p>The field's sources lie where tissue meets air. Inside the object it is nearly harmonic, so κ
 * is high there, and low at the surface and outside.
 */
public final class CurvatureProfile {
  private final double surface;
  private final double inside;

  /** κ spans decades, so its fourth root is what gets interpolated. */
  private final Volume root;

  /** Takes the two weights, and a volume that is 0 where the first holds and 1 for the second. */
  public CurvatureProfile(double surface, double inside, Volume interior) {
    this.surface = surface;
    this.inside = inside;
    root = interior.copy();
    float low = (float) Math.sqrt(Math.sqrt(surface));
    float high = (float) Math.sqrt(Math.sqrt(inside));
    for (float[] plane : root.planes) {
      Rows.scale(plane, high - low, plane);
      Rows.add(plane, low);
    }
  }

  /** The weights on a level's faces, for a field measured in that level's cells. */
  public Objective.Curvature on(Grid grid) {
    double perCell = 1 / (grid.along.spacing * grid.along.spacing);
    boolean coarser = grid.cells() <= root.grid.cells();
    Volume weights = Resampling.toFaces(root, grid, coarser ? Kernel.AVERAGE : Kernel.LINEAR);
    Parallel.forEach(weights.planes.length, p -> fourthPower(weights.planes[p], (float) perCell));
    return new Objective.Curvature(weights, surface * perCell, inside * perCell);
  }

  private static void fourthPower(float[] values, float factor) {
    for (int i = 0; i < values.length; i++) {
      float square = values[i] * values[i];
      values[i] = factor * square * square;
    }
  }
}
