package org.epiunwarp.engine.estimate;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import net.imglib2.parallel.DefaultTaskExecutor;
import net.imglib2.parallel.Parallelization;
import net.imglib2.parallel.TaskExecutors;
import org.epiunwarp.engine.field.EncodedImage;
import org.epiunwarp.engine.field.Solution;
import org.epiunwarp.engine.grid.Kernel;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Resampling;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.model.Objective;
import org.epiunwarp.engine.model.Pair;
import org.epiunwarp.engine.solve.Prolongation;
import org.epiunwarp.engine.solve.admm.Admm;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.phantom.SimulatedPair;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.settings.Settings;
import org.junit.jupiter.api.Test;

/** A pair with columns so long that its finest level is solved only where the field is steep. */
class FocusTest {
  private static final Phantom HEAD =
      Phantom.of(110, 184, 70).withVoxelSize(1.2, 1.2, 1.2).withFieldStrength(5);
  private static final SimulatedPair PAIR = HEAD.scan();
  private static final Layout LAYOUT = new Layout(HEAD.size(), HEAD.voxelSize(), HEAD.axis());
  private static final Solution FOCUSED = solve();

  private static Solution solve() {

    return Solution.of(
        List.of(new EncodedImage(LAYOUT, PAIR.first, 1), new EncodedImage(LAYOUT, PAIR.second, -1)),
        Settings.defaults(),
        Progress.NONE);
  }

  private static double error(Volume field) {
    return error(LAYOUT.toFlat(Resampling.toCells(field, LAYOUT.grid, Kernel.LINEAR)));
  }

  private static double error(float[] displacement) {
    return IntStream.range(0, PAIR.mask.length)
        .filter(i -> PAIR.mask[i] > 0)
        .mapToDouble(i -> Math.abs(displacement[i] - PAIR.fieldHz[i] * HEAD.firstReadout()))
        .average()
        .orElseThrow();
  }

  @Test
  void theBoxGivesAFieldAsTrueAsTheWholeObjectDoes() {
    Pair raw = Pair.of(LAYOUT, PAIR.first, PAIR.second, 1);
    Admm admm = new Admm(Settings.defaults());
    List<Objective> coarser = new Problem(raw, Settings.defaults(), true, () -> {}).pyramid;
    Volume start = admm.minimise(coarser, () -> {});
    Objective whole = new Problem(raw, Settings.defaults(), () -> {}).pyramid.get(coarser.size());
    whole.hold(coarser.get(coarser.size() - 1).gain());
    Volume field = admm.polish(whole, Prolongation.to(whole, start), coarser.size() + 1, () -> {});
    double focused = error(FOCUSED.displacement);
    assertEquals(1, focused / error(field), 0.03);
    assertTrue(focused < 0.8 * error(Prolongation.to(whole, start)));
  }

  @Test
  void thickSlicesAreSolvedEverywhere() {
    Admm admm = new Admm(Settings.defaults());
    assertTrue(admm.onlyPolishes(LAYOUT.grid));
    assertFalse(
        admm.onlyPolishes(
            new Layout(new int[] {256, 256, 24}, new double[] {0.9, 0.9, 6}, 1).grid));
  }

  @Test
  void hasTheSameBitsInAnyOrderOfSteps() {
    List<Solution> found = new ArrayList<>();
    Runnable job = () -> found.add(solve());
    Parallelization.runWithExecutor(new Backwards(), job);
    assertArrayEquals(FOCUSED.displacement, found.get(0).displacement);
    assertArrayEquals(FOCUSED.combined, found.get(0).combined);
  }

  private static final class Backwards extends DefaultTaskExecutor implements Parallel.Scheduler {
    Backwards() {
      super(TaskExecutors.singleThreaded().getExecutorService());
    }

    @Override
    public void run(int count, IntConsumer step) {
      IntStream.range(0, count).forEach(n -> step.accept(count - 1 - n));
    }
  }
}
