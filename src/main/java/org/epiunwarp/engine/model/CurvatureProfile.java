package org.epiunwarp.engine.model;

import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Kernel;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Resampling;
import org.epiunwarp.engine.grid.Volume;

/**
 * The weight κ of the {@link Curvature} term, as a function of position.
 *
 * <p>The field's sources lie where tissue meets air. Inside the object it is nearly harmonic, so κ
 * is high there, and low at the surface and outside.
 */
public final class CurvatureProfile {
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

  /** The term on a level's faces, for a field measured in that level's cells. */
  Curvature on(Grid grid) {
    double cell = grid.along.spacing;
    boolean coarser = grid.cells() <= interior.grid.cells();
    Volume weights = Resampling.toFaces(interior, grid, coarser ? Kernel.AVERAGE : Kernel.LINEAR);
    // κ spans decades, so its fourth root is what gets interpolated.
    float low = (float) Math.sqrt(Math.sqrt(surface) / cell);
    float high = (float) Math.sqrt(Math.sqrt(inside) / cell);
    Parallel.forEach(weights.planes.length, p -> fourthPower(weights.planes[p], low, high - low));
    return new Curvature(weights, Math.sqrt(surface * inside) / (cell * cell), forceLimit / cell);
  }

  private static void fourthPower(float[] values, float offset, float slope) {
    for (int i = 0; i < values.length; i++) {
      float root = offset + slope * values[i];
      values[i] = (root * root) * (root * root);
    }
  }
}
