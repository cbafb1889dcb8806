package org.epiunwarp.engine.model;

import org.epiunwarp.engine.grid.Slab;

/** A slab's residual r, cell by cell, and the two diagonals of its Jacobian. */
final class Residual {
  final float[][] value;

  /** ∂rᵢ/∂bᵢ, for the face below the cell. */
  final float[][] lower;

  /** ∂rᵢ/∂bᵢ₊₁, for the face above it. */
  final float[][] upper;

  /** Two images' values and slopes at one position of each column. */
  final float[][] samples = Slab.rows(4);

  Residual(int cells) {
    // The spare row lets a distance work on faces first.
    value = Slab.rows(cells + 1);
    lower = Slab.rows(cells + 1);
    upper = Slab.rows(cells);
  }
}
