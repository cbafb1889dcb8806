package org.epiunwarp.engine.algebra;

import org.epiunwarp.engine.grid.Volume;

/** A symmetric linear map on fields. */
public interface Operator {
  /** Overwrites {@code out}, which is not x. */
  void apply(Volume x, Volume out);
}
