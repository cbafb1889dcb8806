package org.epiunwarp.engine.model;

import org.epiunwarp.engine.algebra.Laplacian;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Slab;

/**
 * The terms of the objective that separate by column, {@code f(b) = ½‖r(b)‖² + α/2 ‖δ₁b‖²},
 * expanded to second order about one slab of a field. The Hessian is Gauss-Newton's, and
 * tridiagonal.
 *
 * <p>An instance is a workspace for one thread. Arrays are indexed by face, then by lane.
 */
public final class ColumnModel {
  /** The point of expansion, which the caller fills. */
  public final float[][] field;

  /** Twice the value, for each lane. */
  private final float[] squares = new float[Slab.WIDTH];

  public final float[][] gradient;
  public final float[][] diagonal;

  /** The Hessian's entries between each face and the next. */
  public final float[][] offDiagonal;

  private final Objective objective;
  private final int cells;
  private final Residual residual;
  private final float[] difference = new float[Slab.WIDTH];

  public ColumnModel(Objective objective) {
    this.objective = objective;
    cells = objective.grid.along.cells;
    field = Slab.rows(cells + 1);
    gradient = Slab.rows(cells + 1);
    diagonal = Slab.rows(cells + 1);
    offDiagonal = Slab.rows(cells + 1);
    residual = new Residual(cells);
  }

  public void expand(int slab) {
    objective.distance.linearise(slab, field, residual);
    float alpha = objective.alpha;
    Rows.clear(squares);
    Rows.clear(gradient[0]);
    Rows.fill(diagonal[0], alpha);
    for (int i = 0; i < cells; i++) {
      float[] r = residual.value[i];
      Rows.sum(difference, -1, field[i], 1, field[i + 1]);
      Rows.addProduct(squares, 1, r, r);
      Rows.addProduct(squares, alpha, difference, difference);
      Rows.add(gradient[i], -alpha, difference);
      Rows.scale(gradient[i + 1], alpha, difference);
      Rows.fill(diagonal[i + 1], alpha * Laplacian.neighbours(i + 1, cells + 1));
      addFace(i, residual.lower[i], r);
      addFace(i + 1, residual.upper[i], r);
      Rows.fill(offDiagonal[i], -alpha);
      Rows.addProduct(offDiagonal[i], 1, residual.lower[i], residual.upper[i]);
    }
  }

  /** One cell's residual in the gradient and the diagonal at one of its faces. */
  private void addFace(int face, float[] jacobian, float[] r) {
    Rows.addProduct(gradient[face], 1, jacobian, r);
    Rows.addProduct(diagonal[face], 1, jacobian, jacobian);
  }

  /** Adds {@code ρ/2 ‖e‖² + σ/2 ‖δ₁e‖²}, where e is the field less a fixed point. */
  public void addSpring(float rho, float sigma, float[][] e) {
    for (int f = 0; f <= cells; f++) {
      float own = rho + 2 * sigma;
      Rows.clear(difference);
      Rows.add(
          difference, -sigma, e[Math.max(f - 1, 0)], own, e[f], -sigma, e[Math.min(f + 1, cells)]);
      Rows.addProduct(squares, 1, difference, e[f]);
      Rows.add(gradient[f], 1, difference);
      Rows.add(diagonal[f], rho + sigma * Laplacian.neighbours(f, cells + 1));
      Rows.add(offDiagonal[f], f < cells ? -sigma : 0);
    }
  }

  /** Adds {@code β Σ φ(δ₁b)}, the {@link Barrier}. */
  public void addBarrier(float beta) {
    float[][] phi = residual.samples;
    for (int i = 0; i < cells; i++) {
      Rows.sum(difference, -1, field[i], 1, field[i + 1]);
      Barrier.evaluate(difference, phi[0], phi[1], phi[2]);
      Rows.add(squares, 2 * beta, phi[0]);
      Rows.add(gradient[i], -beta, phi[1]);
      Rows.add(gradient[i + 1], beta, phi[1]);
      Rows.add(diagonal[i], beta, phi[2]);
      Rows.add(diagonal[i + 1], beta, phi[2]);
      Rows.add(offDiagonal[i], -beta, phi[2]);
    }
  }

  public float value(int lane) {
    return squares[lane] / 2;
  }

  /** The value summed over the slab. */
  public double value() {
    return Rows.total(squares) / 2;
  }
}
