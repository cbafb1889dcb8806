package org.epiunwarp.settings;

/** A model, with the defaults that suit it. */
public enum Preset {
  /** The curvature term, weights from the pair's noise, matched gains and head motion. */
  DEFAULT,
  /** The model and the settings of Macdonald and Ruthotto. */
  PAPER
}
