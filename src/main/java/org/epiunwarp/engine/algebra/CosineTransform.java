package org.epiunwarp.engine.algebra;

/**
 * The DCT-II, {@code X[k] = Σ x[j] cos(π (2j + 1) k / 2n)}, of many sequences at once: element j of
 * every sequence lies in row j. An instance is a workspace for one thread.
 */
public interface CosineTransform {
  void forward(float[][] rows);

  void transposed(float[][] rows);

  /** The quicker of two ways. */
  static CosineTransform of(int length, int lanes) {
    return LibraryTransform.wins(length)
        ? new LibraryTransform(length)
        : new FoldedTransform(length, lanes);
  }

  /** The eigenvalue of δᵀδ, the Neumann second difference, at frequency k. */
  static double eigenvalue(int k, int length) {
    return 2 - 2 * StrictMath.cos(Math.PI * k / length);
  }

  /** The factor at frequency k that makes {@link #transposed} the inverse of {@link #forward}. */
  static double inverseWeight(int k, int length) {
    return (k == 0 ? 1.0 : 2.0) / length;
  }
}
