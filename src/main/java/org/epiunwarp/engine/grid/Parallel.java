package org.epiunwarp.engine.grid;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import net.imglib2.parallel.Parallelization;
import net.imglib2.parallel.TaskExecutor;
import net.imglib2.parallel.TaskExecutors;

/**
 * Loops on the caller's ImgLib2 executor. The steps of a loop never depend on the thread count, and
 * sums are added in index order, so neither does any bit of a result.
 */
public final class Parallel {
  private Parallel() {}

  /** An executor that takes whole loops, as one that stands in for another machine does. */
  public interface Scheduler {
    void run(int count, IntConsumer step);
  }

  public static void forEach(int count, IntConsumer step) {
    TaskExecutor executor = Parallelization.getTaskExecutor();
    if (executor instanceof Scheduler) {
      ((Scheduler) executor).run(count, step);
      return;
    }
    // The caller works too: a coarse level's loop is over before a sleeping thread has woken.
    int workers = Math.max(1, Math.min(count, threads()));
    Loop loop = new Loop(count, workers, step);
    for (int helper = 1; helper < workers; helper++) {
      int share = helper;
      executor.getExecutorService().execute(() -> loop.work(share));
    }
    loop.work(0);
    loop.await();
  }

  /** Jobs that do not depend on each other. */
  public static void all(Runnable... jobs) {
    forEach(jobs.length, n -> jobs[n].run());
  }

  /** How many threads a loop runs on. */
  public static int threads() {
    TaskExecutor executor = Parallelization.getTaskExecutor();
    // The common pool leaves one core for the caller.
    boolean common = executor == TaskExecutors.multiThreaded() && !ForkJoinTask.inForkJoinPool();
    return executor.getParallelism() + (common ? 1 : 0);
  }

  /** The results, in index order. */
  public static <T> List<T> map(int count, IntFunction<T> step) {
    AtomicReferenceArray<T> results = new AtomicReferenceArray<>(count);
    forEach(count, index -> results.set(index, step.apply(index)));
    List<T> list = new ArrayList<>();
    for (int index = 0; index < count; index++) {
      list.add(results.get(index));
    }
    return list;
  }

  public static double sum(int count, IntToDoubleFunction term) {
    double[] terms = new double[count];
    forEach(count, index -> terms[index] = term.applyAsDouble(index));
    return total(terms);
  }

  public static double total(double[] terms) {
    double total = 0;
    for (double term : terms) {
      total += term;
    }
    return total;
  }

  /**
   * Each worker has a run of neighbouring steps, whose data stay in its cache from loop to loop.
   * When it has done them, it helps with the others.
   */
  private static final class Loop {
    private final int count;
    private final IntConsumer step;
    private final AtomicIntegerArray taken;
    private final Semaphore finished = new Semaphore(0);
    private final AtomicReference<Throwable> failure = new AtomicReference<>();

    Loop(int count, int workers, IntConsumer step) {
      this.count = count;
      this.step = step;
      taken = new AtomicIntegerArray(workers);
    }

    void work(int ownShare) {
      int steps = 0;
      for (int turn = 0; turn < taken.length(); turn++) {
        int share = (ownShare + turn) % taken.length();
        for (int index = next(share); index < start(share + 1); index = next(share)) {
          attempt(index);
          steps++;
        }
      }
      finished.release(steps);
    }

    private int start(int share) {
      return (int) ((long) count * share / taken.length());
    }

    private int next(int share) {
      return start(share) + taken.getAndIncrement(share);
    }

    private void attempt(int index) {
      try {
        if (failure.get() == null) {
          step.accept(index);
        }
      } catch (RuntimeException | Error thrown) {
        failure.compareAndSet(null, thrown);
      }
    }

    void await() {
      finished.acquireUninterruptibly(count);
      Throwable thrown = failure.get();
      if (thrown instanceof Error) {
        throw (Error) thrown;
      }
      if (thrown != null) {
        throw (RuntimeException) thrown;
      }
    }
  }
}
