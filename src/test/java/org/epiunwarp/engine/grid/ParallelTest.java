package org.epiunwarp.engine.grid;

import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import net.imglib2.parallel.Parallelization;
import org.junit.jupiter.api.Test;

class ParallelTest {
  @Test
  void nestedLoopsRunEachStepOnce() {
    AtomicIntegerArray runs = new AtomicIntegerArray(600);
    Parallelization.runWithNumThreads(
        5,
        () ->
            Parallel.forEach(20, i -> Parallel.forEach(30, j -> runs.incrementAndGet(30 * i + j))));
    assertTrue(IntStream.range(0, 600).allMatch(i -> runs.get(i) == 1));
  }

  @Test
  void aFailureReachesTheCallerAsItIs() {
    RuntimeException failure = new IllegalStateException();
    Runnable loop =
        () ->
            Parallel.forEach(
                100,
                i -> {
                  if (i == 57) {
                    throw failure;
                  }
                });
    assertSame(
        failure,
        assertThrows(
            IllegalStateException.class, () -> Parallelization.runWithNumThreads(4, loop)));
  }
}
