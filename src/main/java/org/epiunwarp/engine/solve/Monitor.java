package org.epiunwarp.engine.solve;

/** Follows a solver, and stops it by throwing. */
public interface Monitor {
  /** Called often. */
  void checkpoint();

  default void beginLevel(int level) {}

  default void record(Step step) {}

  /** A monitor that can stop a solver as this one does, but records nothing. */
  default Monitor silenced() {
    return () -> checkpoint();
  }
}
