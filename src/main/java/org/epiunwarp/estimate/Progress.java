package org.epiunwarp.estimate;

import org.epiunwarp.solve.Monitor;

/** Follows a whole estimate. */
public interface Progress extends Monitor {
  void stage(double fraction, String name);
}
