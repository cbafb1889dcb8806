package org.epiunwarp.scan;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Iterator;
import java.util.List;
import net.imglib2.parallel.Parallelization;
import org.epiunwarp.progress.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeptSeriesTest {
  private static final Geometry GRID = Geometry.of(new int[] {3, 1, 1}, Affine.scaling(1, 1, 1));
  private static final List<float[]> VOLUMES =
      List.of(
          new float[] {1, -2, 300}, new float[] {0.5f, Float.NaN, 40_000}, new float[] {7, 8, 9});

  private int reads;

  /** Counts its reads, and fails at the one given. */
  private Series counted(List<float[]> volumes, int failing) {
    Series held = new HeldSeries(GRID, volumes);
    return new SeriesView(held, GRID, volumes.size()) {
      @Override
      public Reader open() {
        Reader reader = held.open();
        return into -> {
          if (++reads == failing) {
            throw new IllegalStateException("cut off");
          }
          return reader.read(into);
        };
      }
    };
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void givesEveryValueAgainAndAgainFromOneReading(int threads) {
    Series kept =
        Parallelization.runWithNumThreads(
            threads, () -> KeptSeries.within(1000, counted(VOLUMES, 0), Progress.NONE));
    for (int pass = 0; pass < 2; pass++) {
      Iterator<float[]> expected = VOLUMES.iterator();
      kept.forEach(volume -> assertArrayEquals(expected.next(), volume));
      assertFalse(expected.hasNext());
    }
    assertEquals(3, reads);
  }

  @Test
  void wholeNumbersNeedHalfTheRoom() {
    Series whole = counted(VOLUMES.subList(0, 1), 0);
    assertNotSame(whole, KeptSeries.within(6, whole, Progress.NONE));
    assertSame(whole, KeptSeries.within(5, whole, Progress.NONE));
    Series fractions = counted(VOLUMES.subList(1, 2), 0);
    assertSame(fractions, KeptSeries.within(6, fractions, Progress.NONE));
  }

  @Test
  void aFailureToReadReachesTheReader() {
    Series kept = KeptSeries.within(1000, counted(VOLUMES, 2), Progress.NONE);
    assertEquals(
        "cut off",
        assertThrows(IllegalStateException.class, () -> kept.forEach(volume -> {})).getMessage());
  }
}
