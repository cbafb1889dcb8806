package org.epiunwarp.benchmark;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.epiunwarp.engine.field.Solution;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.job.source.reversed.ReversedRequest;
import org.epiunwarp.job.source.reversed.ReversedScans;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;

/**
 * The engine in this JVM, which has no flag set and has compiled the code, as a running Fiji has.
 */
final class WarmRuns {
  static final String ON_ALL = "  solve on all";

  /**
   * How often an iteration reads or writes a whole volume of floats: 5 in the b-step, 7 in
   * relaxing, 3 in assembling, 6 in the spectral solve and 5 in the dual update.
   */
  private static final int VOLUMES_MOVED = 26;

  private static final int WARMING_RUNS = 8;
  private static final int SWEPT_PLANES = 2048;
  private static final int SWEPT_PLANE_LENGTH = 1 << 15;

  private WarmRuns() {}

  static Sample of(Input input, int runs) throws Exception {
    ReversedScans pair =
        new ReversedScans(new ReversedRequest(input.first(), input.second()), Settings.defaults());
    // First, since collecting its arrays would slow a solve.
    double bandwidth = bytesPerSecond();
    for (int warming = 0; warming < WARMING_RUNS; warming++) {
      solveSeconds(pair, Settings.defaults());
    }
    return Sample.medians(runs, List.of(() -> run(pair, bandwidth))).get(0);
  }

  private static double solveSeconds(ReversedScans pair, Settings settings) {
    return Solution.of(pair.images(), settings, Progress.NONE).facts.seconds;
  }

  private static Sample run(ReversedScans pair, double bandwidth) {
    List<Long> times = new ArrayList<>();
    long start = System.nanoTime();
    Solution.of(
        pair.images(), Settings.defaults(), Progress.NONE, step -> times.add(System.nanoTime()));
    Map<String, Double> figures = new LinkedHashMap<>();
    figures.put("warm JVM: solve and resample", (System.nanoTime() - start) / 1e9);
    figures.put(
        "  one fine iteration", (times.get(times.size() - 1) - times.get(times.size() - 2)) / 1e9);
    figures.put(
        "  its bytes at memory's speed",
        (double) VOLUMES_MOVED * Float.BYTES * pair.geometry.voxels() / bandwidth);
    figures.put("  memory's speed, GB/s", bandwidth / 1e9);
    double alone = solveSeconds(pair, Settings.defaults().with(Setting.THREADS, 1));
    double shared = solveSeconds(pair, Settings.defaults());
    figures.put("  solve on one thread", alone);
    figures.put(ON_ALL, shared);
    figures.put("  their ratio", alone / shared);
    return new Sample(figures);
  }

  /** The best of a few sweeps of {@code x += y} on all threads, over far more than any cache. */
  private static double bytesPerSecond() {
    float[][] x = new float[SWEPT_PLANES][SWEPT_PLANE_LENGTH];
    float[][] y = new float[SWEPT_PLANES][SWEPT_PLANE_LENGTH];
    long best = Long.MAX_VALUE;
    for (int sweep = 0; sweep < 3; sweep++) {
      long start = System.nanoTime();
      Parallel.forEach(SWEPT_PLANES, p -> Rows.add(x[p], 1, y[p]));
      best = Math.min(best, System.nanoTime() - start);
    }
    return 3e9 * Float.BYTES * SWEPT_PLANES * SWEPT_PLANE_LENGTH / best;
  }
}
