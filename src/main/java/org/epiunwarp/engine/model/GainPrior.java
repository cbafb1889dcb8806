package org.epiunwarp.engine.model;

import org.epiunwarp.engine.algebra.Laplacian;
import org.epiunwarp.engine.algebra.Operator;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;

/**
 * What a {@link Gain}'s smooth part costs, per unit of squared signal. With L the Laplacian in the
 * pair's cells and {@code q = gᵀ(L² + εL)g} its roughness, that is half of
 *
 * <pre>P(q) = μ₀ q + e log(1 + μ₁ q / e).</pre>
 *
 * <p>The logarithm is a Student prior, whose variance is learnt from the pair. A gain with little
 * evidence is held as stiffly as by μ₁, and takes nothing from the field. One that pays the price e
 * is let go, as far as μ₀.
 */
final class GainPrior implements Operator {
  /** μ₀ and μ₁, which smooth over their fourth roots: about 1.2 and 8 cells. */
  private static final double LOOSEST = 2;

  private static final double STIFFEST = 4000;

  /** e. */
  private static final double PRICE = 4e-5;

  /** ε. A slope along the columns has no curvature, yet lets the field bulge. */
  private static final double TENSION = 6e-3;

  /** The weights of L² and L on the nodes. */
  final float bending;

  final float tension;

  private final Laplacian laplacian;
  private final Volume curvature;

  /** The matrix {@code weight · (L² + εL)}, for nodes whose grid is in the pair's cells. */
  GainPrior(Grid nodes, double weight) {
    double square = nodes.along.spacing * nodes.along.spacing;
    bending = (float) (weight / (square * square));
    tension = (float) (weight * TENSION / square);
    laplacian = new Laplacian(nodes);
    curvature = Volume.onFaces(nodes);
  }

  static double penalty(double roughness) {
    return LOOSEST * roughness + PRICE * StrictMath.log1p(STIFFEST * roughness / PRICE);
  }

  /** P′. As P is concave, the quadratic of that weight bounds it from above. */
  static double weight(double roughness) {
    return LOOSEST + STIFFEST / (1 + STIFFEST * roughness / PRICE);
  }

  @Override
  public void apply(Volume x, Volume y) {
    for (int p = 0; p < x.planes.length; p++) {
      laplacian.set(curvature.planes[p], x, p);
    }
    for (int p = 0; p < x.planes.length; p++) {
      Rows.scale(y.planes[p], tension, curvature.planes[p]);
      laplacian.add(y.planes[p], bending, curvature, p);
    }
  }
}
