package org.epiunwarp.engine.solve.gaussnewton;

import org.epiunwarp.engine.algebra.Operator;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Pool;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Slab;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.model.ColumnModel;
import org.epiunwarp.engine.model.Objective;
import org.epiunwarp.settings.Preconditioner;

/**
 * The penalised objective's gradient and Gauss-Newton Hessian at one field, {@code H = T + R + γ
 * I}. T is tridiagonal in each column: the distance, the barrier and the membrane term along the
 * columns. R is the {@link Regulariser}. As an {@link Operator}, this is H.
 */
public final class NewtonSystem implements Operator {
  /** γ in the grid's units. It keeps H definite where there is no signal. */
  private static final double SHIFT = 1e-3;

  public final Volume gradient;
  final Objective objective;
  final Regulariser regulariser;

  /** The two bands of T + γ I. */
  final Volume diagonal;

  final Volume offDiagonal;
  private final float beta;
  private final Pool<ColumnModel> models;

  public NewtonSystem(Objective objective, double beta) {
    this.objective = objective;
    this.beta = (float) beta;
    regulariser = new Regulariser(objective);
    gradient = Volume.onFaces(objective.grid);
    diagonal = gradient.zerosLike();
    offDiagonal = gradient.zerosLike();
    models = new Pool<>(() -> new ColumnModel(objective));
  }

  /** Moves the system to a field, and gives the objective there: infinite if the field folds. */
  public double expandAt(Volume field) {
    Grid grid = objective.grid;
    float shift = (float) (SHIFT * grid.along.spacing * grid.along.spacing / grid.cellVolume());
    double coupled = regulariser.expandAt(field, gradient);
    return coupled
        + models.sum(
            Slab.count(grid),
            (model, slab) -> {
              Slab.load(field, slab, model.field);
              model.expand(slab);
              model.addBarrier(beta);
              // The model's field has served, and now takes R's part of the gradient.
              Slab.load(gradient, slab, model.field);
              for (int f = 0; f < model.field.length; f++) {
                Rows.add(model.gradient[f], 1, model.field[f]);
                Rows.add(model.diagonal[f], shift);
              }
              Slab.store(model.gradient, slab, gradient);
              Slab.store(model.diagonal, slab, diagonal);
              Slab.store(model.offDiagonal, slab, offDiagonal);
              return model.value();
            });
  }

  @Override
  public void apply(Volume x, Volume out) {
    int last = x.planes.length - 1;
    Parallel.forEach(
        last + 1,
        p -> {
          Rows.multiply(out.planes[p], diagonal.planes[p], x.planes[p]);
          if (p > 0) {
            Rows.addProduct(out.planes[p], 1, offDiagonal.planes[p - 1], x.planes[p - 1]);
          }
          if (p < last) {
            Rows.addProduct(out.planes[p], 1, offDiagonal.planes[p], x.planes[p + 1]);
          }
        });
    regulariser.addTo(out, x);
  }

  /** An approximation of H⁻¹. It follows this system from field to field. */
  public Operator preconditioner(Preconditioner kind) {
    switch (kind) {
      case BLOCK:
        return new BlockJacobi(this);
      case JACOBI:
        return this::divideByDiagonal;
      case SGS:
        return new SymmetricGaussSeidel(this);
      case DCT:
        return new TwoScale(this);
      default:
        return (x, out) -> out.set(x);
    }
  }

  private void divideByDiagonal(Volume x, Volume out) {
    Volume coupled = regulariser.bands()[0];
    Parallel.forEach(
        x.planes.length,
        p -> {
          Rows.sum(out.planes[p], 1, diagonal.planes[p], 1, coupled.planes[p]);
          Rows.divide(out.planes[p], x.planes[p], out.planes[p]);
        });
  }
}
