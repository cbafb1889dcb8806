package org.epiunwarp.engine.map;

import java.util.Arrays;
import org.epiunwarp.engine.algebra.Laplacian;
import org.epiunwarp.engine.algebra.SpectralSolver;
import org.epiunwarp.engine.grid.Axis;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Pool;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.model.Curvature;
import org.epiunwarp.progress.Progress;

/**
 * Fits a field f to a phase y under the pair's {@link Curvature} term:
 *
 * <pre>Σ ½ w (f − y)² + Σ ψ(L f),</pre>
 *
 * <p>where f − y is taken modulo whole turns. ADMM splits off u = f and v = L f, so that each step
 * is either pointwise or a {@link SpectralSolver}'s. The map's voxels stand in for that one's
 * faces.
 */
final class PhaseFit {
  private static final int ITERATIONS = 16;

  /** The penalty on u = f. That on v = L f is this times the typical κ. */
  private static final float RHO = 0.1f;

  /** A little tension levels the field off, far from the object. */
  private static final float TENSION = 1e-3f;

  /** A value this many turns from the field is as likely noise as signal. */
  private static final float OUTLIER = 0.15f;

  private final Volume phase;
  private final Volume weights;
  private final Curvature curvature;
  private final Volume field;
  private final Pool<Laplacian> laplacians;

  /** The scaled multipliers of the two constraints, and u and v less those. */
  private final Volume[] multipliers = new Volume[2];

  private final Volume[] targets = new Volume[2];

  private PhaseFit(Volume phase, Volume weights, Curvature curvature, Volume start) {
    this.phase = phase;
    this.weights = weights;
    this.curvature = curvature;
    Grid cells = phase.grid;
    field =
        start.withGrid(
            new Grid(
                new Axis(cells.along.cells - 1, cells.along.spacing), cells.width, cells.depth));
    laplacians = new Pool<>(() -> new Laplacian(cells));
    Arrays.setAll(multipliers, k -> field.zerosLike());
    Arrays.setAll(targets, k -> field.zerosLike());
  }

  /** Changes the start, which settles each voxel's turn, into the field. All are in turns. */
  static void improve(
      Volume start, Volume phase, Volume weights, Curvature curvature, Progress progress) {
    PhaseFit fit = new PhaseFit(phase, weights, curvature, start);
    SpectralSolver solver = new SpectralSolver(fit.field.grid);
    float bending = RHO * curvature.typical;
    float tension = TENSION * curvature.typical;
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
      progress.progress((double) iteration / ITERATIONS, "Fitting the map");
      fit.laplacians.forEach(
          start.planes.length, (laplacian, p) -> fit.split(laplacian, p, bending));
      fit.laplacians.forEach(
          start.planes.length,
          (laplacian, p) -> {
            Rows.scale(start.planes[p], RHO, fit.targets[0].planes[p]);
            laplacian.add(start.planes[p], bending, fit.targets[1], p);
          });
      solver.solve(fit.field, RHO, tension, tension, bending);
    }
  }

  /** The pointwise steps for u, v and their multipliers, in one plane. */
  private void split(Laplacian laplacian, int p, float bending) {
    float[] f = field.planes[p];
    float[] a = multipliers[0].planes[p];
    float[] y = phase.planes[p];
    float[] w = weights.planes[p];
    float[] target = targets[0].planes[p];
    for (int c = 0; c < f.length; c++) {
      float misfit = Unwrapping.wrapped(y[c] - f[c]);
      float ratio = misfit * misfit / (OUTLIER * OUTLIER);
      float weight = w[c] / (1 + ratio * ratio);
      float wanted = f[c] + a[c];
      a[c] = weight * (a[c] - misfit) / (weight + RHO);
      target[c] = wanted - 2 * a[c];
    }
    float[] b = multipliers[1].planes[p];
    float[] kappa = curvature.weights.planes[p];
    float[] bent = targets[1].planes[p];
    float limit = curvature.forceLimit / bending;
    laplacian.set(bent, field, p);
    for (int c = 0; c < f.length; c++) {
      float wanted = bent[c] + b[c];
      b[c] = Math.max(-limit, Math.min(limit, wanted * kappa[c] / (kappa[c] + bending)));
      bent[c] = wanted - 2 * b[c];
    }
  }
}
