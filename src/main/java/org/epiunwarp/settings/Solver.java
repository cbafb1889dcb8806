package org.epiunwarp.settings;

/** How the objective is minimised. */
public enum Solver {
  /** The alternating direction method of multipliers, with the slope as a hard constraint. */
  ADMM,
  /** Gauss-Newton with preconditioned conjugate gradients, and a barrier on the slope. */
  GN
}
