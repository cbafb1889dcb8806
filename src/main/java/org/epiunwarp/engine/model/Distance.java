package org.epiunwarp.engine.model;

/**
 * The mismatch {@code ½‖r(b)‖²} of the two corrected images. A cell's residual depends on its two
 * faces alone, so the Gauss-Newton Hessian is tridiagonal in each column.
 */
public abstract class Distance {
  Distance() {}

  /** Evaluates r and its Jacobian for one slab of the field. */
  abstract void linearise(int slab, float[][] field, Residual out);
}
