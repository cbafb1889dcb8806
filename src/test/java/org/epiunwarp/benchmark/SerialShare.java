package org.epiunwarp.benchmark;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import net.imglib2.parallel.DefaultTaskExecutor;
import net.imglib2.parallel.Parallelization;
import net.imglib2.parallel.TaskExecutors;
import org.epiunwarp.engine.grid.Parallel;

/**
 * Finds, on any machine, how much of a job many cores could not share. It runs each step on the
 * caller's thread and times it. With a core for each, a loop would last as long as its longest.
 */
final class SerialShare extends DefaultTaskExecutor implements Parallel.Scheduler {
  static final String SHARE = "serial share";
  static final String ALONE = "seconds on one thread";

  private static final int MOST_CORES = 64;

  /** About what it takes to wake other threads and wait for them. */
  private static final long WAKING_NANOSECONDS = 50_000;

  private static final List<GarbageCollectorMXBean> COLLECTORS =
      ManagementFactory.getGarbageCollectorMXBeans();

  private long saved;

  private SerialShare() {
    super(TaskExecutors.singleThreaded().getExecutorService());
  }

  static Sample of(Runnable job) {
    SerialShare clock = new SerialShare();
    long start = now();
    Parallelization.runWithExecutor(clock, job);
    double all = now() - start;
    return new Sample(new LinkedHashMap<>(Map.of(SHARE, 1 - clock.saved / all, ALONE, all / 1e9)));
  }

  @Override
  public void run(int count, IntConsumer step) {
    long before = saved;
    long start = now();
    long longest = 0;
    for (int index = 0; index < count; index++) {
      long begun = now() - saved;
      step.accept(index);
      longest = Math.max(longest, now() - saved - begun);
    }
    long work = now() - start;
    saved = before + Math.max(0, work - Math.max(longest, work / MOST_CORES) - WAKING_NANOSECONDS);
  }

  /** Without the collector's pauses, which are parallel and would pass for long steps. */
  private static long now() {
    long time = System.nanoTime();
    for (GarbageCollectorMXBean collector : COLLECTORS) {
      time -= 1_000_000 * collector.getCollectionTime();
    }
    return time;
  }
}
