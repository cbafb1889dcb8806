package org.epiunwarp.engine.solve.admm;

/** How the iteration is carried out. Both forms have the same fixed points. */
enum Variant {
  /** The paper's. */
  PUBLISHED(0, 1),

  /**
   * One Gauss-Newton step per b-step, over-relaxed, with b and z tied in slope as well as in value.
   * The distance is far stiffer against slope than against position, and no single ρ suits both.
   */
  FAST(30, 1.7f);

  /** t in the penalty {@code ρ/2 ‖·‖²_M}, where {@code M = I + t L∥}. */
  final float tension;

  /** ω. */
  final float relaxation;

  Variant(float tension, float relaxation) {
    this.tension = tension;
    this.relaxation = relaxation;
  }
}
