package org.epiunwarp.settings;

/** How ADMM starts a finer level: the paper's strategies 1, 2 and 3. */
public enum Restart {
  /** The field b, its copy z and the dual u are each carried over. */
  ALL,
  /** Both b and z start from b, and u from zero. */
  FIELD,
  /** Both b and z start from their mean, and u from zero. */
  AVERAGE
}
