package org.epiunwarp.engine.algebra;

import java.util.function.DoubleConsumer;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;

/** Preconditioned conjugate gradients, with its work vectors. */
public final class ConjugateGradients {
  private final Operator matrix;
  private final Operator preconditioner;
  private final Volume residual;
  private final Volume direction;
  private final Volume product;

  public ConjugateGradients(Operator matrix, Operator preconditioner, Volume like) {
    this.matrix = matrix;
    this.preconditioner = preconditioner;
    residual = like.zerosLike();
    direction = like.zerosLike();
    product = like.zerosLike();
  }

  /**
   * Solves {@code A x = y} from zero, and gives the number of iterations.
   *
   * @param tolerance the residual's norm, relative to y's, at which to stop
   * @param residuals is told that relative norm after each iteration
   */
  public int solve(Volume y, Volume x, double tolerance, int most, DoubleConsumer residuals) {
    Parallel.forEach(x.planes.length, p -> Rows.clear(x.planes[p]));
    residual.set(y);
    double start = y.norm();
    double previous = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < most; iteration++) {
      preconditioner.apply(residual, product);
      double current = residual.dot(product);
      direction.setSum(1, product, current / previous, direction);
      previous = current;
      matrix.apply(direction, product);
      float step = (float) (current / direction.dot(product));
      if (!(step > 0 && Float.isFinite(step))) {
        // The residual is zero, or lost in rounding.
        return iteration;
      }
      double left = Math.sqrt(Parallel.sum(x.planes.length, p -> advance(x, step, p))) / start;
      residuals.accept(left);
      if (left <= tolerance) {
        return iteration + 1;
      }
    }
    return most;
  }

  private double advance(Volume x, float step, int p) {
    Rows.add(x.planes[p], step, direction.planes[p]);
    Rows.add(residual.planes[p], -step, product.planes[p]);
    return Rows.dot(residual.planes[p], residual.planes[p]);
  }
}
