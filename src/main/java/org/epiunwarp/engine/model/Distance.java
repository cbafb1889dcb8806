package org.epiunwarp.engine.model;

import org.epiunwarp.engine.grid.Volume;

/**
 * The mismatch {@code ½‖r(b)‖²} of the two corrected images. A cell's residual depends on its two
 * faces alone, so the Gauss-Newton Hessian is tridiagonal in each column.
 */
public abstract class Distance {
  Gain gain = Gain.NONE;

  Distance() {}

  /** A gain that suits a field better. A distance that knows none keeps {@link Gain#NONE}. */
  Gain improvedGain(Volume field) {
    return gain;
  }

  /** Evaluates r and its Jacobian for one slab of the field. */
  abstract void linearise(int slab, float[][] field, Residual out);
}
