package org.epiunwarp.engine.solve;

import java.util.function.Consumer;

/** Follows a solver, and stops it by throwing. */
public interface Monitor {
  /** Called often. */
  void checkpoint();

  default void beginLevel(int level) {}

  default void record(Step step) {}

  /** A monitor that can stop a solver as this one does, but has its own use for the steps. */
  default Monitor recording(Consumer<Step> steps) {
    Monitor outer = this;
    return new Monitor() {
      @Override
      public void checkpoint() {
        outer.checkpoint();
      }

      @Override
      public void record(Step step) {
        steps.accept(step);
      }
    };
  }
}
