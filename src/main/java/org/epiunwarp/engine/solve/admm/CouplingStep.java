package org.epiunwarp.engine.solve.admm;

import org.epiunwarp.engine.algebra.Laplacian;
import org.epiunwarp.engine.algebra.SpectralSolver;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Pool;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.model.Curvature;
import org.epiunwarp.engine.model.Objective;
import org.jspecify.annotations.Nullable;

/**
 * The z-step and the dual update. With the over-relaxed {@code p = u + z + ω (b − z)},
 *
 * <pre>(ρ M + α L⊥ + μ L²) z = ρ M p + μ L q,     u = p − z,</pre>
 *
 * <p>where M and ω belong to the {@link Variant}, and μ and q to the {@link CurvatureSplit}, if
 * there is one.
 */
final class CouplingStep {
  private final Objective objective;
  private final Variant variant;
  private final SpectralSolver solver;
  private final @Nullable CurvatureSplit curvature;
  private final Pool<PlaneWork> workspaces;
  private Volume next;

  /** ‖b − z‖ and ‖z − previous z‖ after the last update. */
  double gap;

  double change;

  CouplingStep(Objective objective, Variant variant, Volume start) {
    this.objective = objective;
    this.variant = variant;
    solver = new SpectralSolver(objective.grid);
    workspaces = new Pool<>(() -> new PlaneWork(objective.grid));
    Curvature term = objective.curvature;
    curvature =
        term == null ? null : new CurvatureSplit(term, variant.relaxation, start, workspaces);
    next = start.zerosLike();
  }

  /** Updates z and u, and gives g(old z). */
  double update(Iterate iterate, float rho) {
    int planes = next.planes.length;
    double value = workspaces.sum(planes, (w, p) -> relax(w, p, iterate));
    workspaces.forEach(planes, (w, p) -> assemble(w, p, iterate, rho));
    solver.solve(
        next, rho, rho * variant.tension, objective.alpha, curvature == null ? 0 : curvature.mu);
    Volume previous = iterate.z;
    iterate.z = next;
    next = previous;
    double[] changes = new double[planes];
    double gaps =
        workspaces.sum(
            planes,
            (w, p) -> {
              float[] z = iterate.z.planes[p];
              Rows.add(iterate.u.planes[p], -1, z);
              changes[p] = w.squaredDistance(z, previous.planes[p]);
              return w.squaredDistance(z, iterate.b.planes[p]);
            });
    gap = Math.sqrt(gaps);
    change = Math.sqrt(Parallel.total(changes));
    return value;
  }

  /** Turns one plane of u into p, updates q, and gives the plane's part of g(z). */
  private double relax(PlaneWork w, int p, Iterate iterate) {
    Volume z = iterate.z;
    float omega = variant.relaxation;
    Rows.add(iterate.u.planes[p], omega, iterate.b.planes[p]);
    Rows.add(iterate.u.planes[p], 1 - omega, z.planes[p]);
    Rows.clear(w.row);
    w.laplacian.addAcross(w.row, 1, z.planes[p]);
    double value = objective.alpha / 2 * Rows.dot(w.row, z.planes[p]);
    if (curvature != null) {
      Laplacian.addAlong(w.row, 1, z, p);
      value += curvature.update(p, w);
    }
    return value;
  }

  private void assemble(PlaneWork w, int p, Iterate iterate, float rho) {
    Rows.scale(next.planes[p], rho, iterate.u.planes[p]);
    Laplacian.addAlong(next.planes[p], rho * variant.tension, iterate.u, p);
    if (curvature != null) {
      w.laplacian.add(next.planes[p], curvature.mu, curvature.q, p);
    }
  }
}
