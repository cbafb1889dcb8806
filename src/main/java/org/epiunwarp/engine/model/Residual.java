package org.epiunwarp.engine.model;

import org.epiunwarp.engine.grid.Slab;

/** A slab's residual r, cell by cell, and the two diagonals of its Jacobian. */
final class Residual {
  final float[][] value;

  /** ∂rᵢ/∂bᵢ, for the face below the cell. */
  final float[][] lower;

  /** ∂rᵢ/∂bᵢ₊₁, for the face above it. */
  final float[][] upper;

  /** The two corrected images' sum, weighted as r is. */
  final float[][] signal;

  /** A distance's scratch. */
  final float[][] samples = Slab.rows(10);

  Residual(int cells) {
    value = Slab.rows(cells);
    lower = Slab.rows(cells);
    upper = Slab.rows(cells);
    signal = Slab.rows(cells);
  }
}
