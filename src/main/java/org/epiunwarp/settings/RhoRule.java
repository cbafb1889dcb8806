package org.epiunwarp.settings;

/** How ADMM changes its penalty ρ. */
public enum RhoRule {
  /** Never. */
  FIXED,
  /** So as to balance the primal and the dual residual. */
  ADAPTIVE,
  /** As {@link #ADAPTIVE}, but never below a floor. */
  FLOOR,
  /** From a low start on each level, upwards whenever progress stalls. */
  RISING
}
