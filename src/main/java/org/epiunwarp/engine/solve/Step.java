package org.epiunwarp.engine.solve;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** The record of one iteration. */
public final class Step {
  public final int level;
  public final int iteration;
  public final double objective;
  public final Map<String, Double> figures;

  /** Takes the solver's own figures after their names. */
  public Step(int level, int iteration, double objective, String[] names, double... values) {
    this.level = level;
    this.iteration = iteration;
    this.objective = objective;
    Map<String, Double> named = new LinkedHashMap<>();
    for (int i = 0; i < names.length; i++) {
      named.put(names[i], values[i]);
    }
    figures = Collections.unmodifiableMap(named);
  }
}
