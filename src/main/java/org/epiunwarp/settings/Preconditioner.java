package org.epiunwarp.settings;

/** What stands in for the Hessian's inverse in Gauss-Newton's conjugate gradients. */
public enum Preconditioner {
  /** Block-Jacobi: a banded solve for each column. */
  BLOCK,
  /** The diagonal. */
  JACOBI,
  /** Symmetric Gauss-Seidel, which runs on one thread. */
  SGS,
  /** The identity. */
  NONE,
  /** Block-Jacobi, plus a cosine-transform solve for the smooth error that it leaves. */
  DCT
}
