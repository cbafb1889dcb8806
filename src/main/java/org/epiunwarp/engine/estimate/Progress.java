package org.epiunwarp.engine.estimate;

import org.epiunwarp.engine.solve.Monitor;

/** Follows a whole estimate. */
public interface Progress extends Monitor {
  void stage(double fraction, String name);
}
