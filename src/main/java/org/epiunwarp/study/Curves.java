package org.epiunwarp.study;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.epiunwarp.report.Chart;

/** One figure from several multilevel runs, laid out so that each level starts at one place. */
final class Curves {
  /** Each run's points: the level, the iteration counted from 1, and the value. */
  private final Map<String, List<double[]>> runs = new LinkedHashMap<>();

  /** For each level, the most iterations that any run took. */
  private final TreeMap<Integer, Integer> lengths = new TreeMap<>();

  void add(String run, int level, int iteration, double value) {
    runs.computeIfAbsent(run, name -> new ArrayList<>())
        .add(new double[] {level, iteration, value});
    lengths.merge(level, iteration, Math::max);
  }

  Chart on(Chart chart) {
    for (int level : lengths.keySet()) {
      chart.section("level " + level, start(level) + 0.5);
    }
    runs.forEach(
        (name, points) ->
            chart.curve(
                name,
                points.stream().mapToDouble(point -> start((int) point[0]) + point[1]).toArray(),
                points.stream().mapToDouble(point -> point[2]).toArray()));
    return chart;
  }

  private int start(int level) {
    return lengths.headMap(level).values().stream().mapToInt(Integer::intValue).sum();
  }
}
