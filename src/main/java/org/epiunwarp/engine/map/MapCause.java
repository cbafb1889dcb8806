package org.epiunwarp.engine.map;

import org.epiunwarp.remark.Cause;
import org.epiunwarp.remark.Severity;

/** Why to doubt the field from a map. */
public enum MapCause implements Cause {
  MAP_IS_NOISE,
  MAP_MISFITS;

  @Override
  public Severity severity() {
    return Severity.WARNING;
  }
}
