package org.epiunwarp.study;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.epiunwarp.engine.estimate.Problem;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.model.Objective;
import org.epiunwarp.engine.model.Pair;
import org.epiunwarp.engine.solve.Monitor;
import org.epiunwarp.engine.solve.Step;
import org.epiunwarp.engine.solve.gaussnewton.GaussNewton;
import org.epiunwarp.engine.solve.gaussnewton.NewtonSystem;
import org.epiunwarp.settings.Preconditioner;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;

/** The 2D problem on which the preconditioners are compared, on three levels as in the paper. */
final class Slice {
  /** The paper's two weights for this problem. */
  static final double HIGH_ALPHA = 200;

  static final double LOW_ALPHA = 2;
  private static final int LEVELS = 3;

  /** The coarsest level's spectrum takes dense matrices. The paper's has 1056 unknowns. */
  private static final int MOST_COARSE_UNKNOWNS = 1400;

  final Monitor monitor;
  private final Pair pair;
  private final Settings settings;

  Slice(Pair pair, Settings settings, Monitor monitor) {
    Grid grid = pair.grid();
    while (grid.coarser().coarser().faces() > MOST_COARSE_UNKNOWNS) {
      grid = grid.coarser();
    }
    this.pair = pair.averagedTo(grid);
    this.settings = settings.with(Setting.LEVELS, LEVELS).with(Setting.MOTION, false);
    this.monitor = monitor;
  }

  /**
   * Of the largest planes that hold the phase-encoding axis, the one where the scans differ most.
   */
  static Pair cut(
      float[] first,
      float[] second,
      int[] size,
      double[] voxelSize,
      int axis,
      double readoutRatio) {
    int[] axes = new Layout(size, voxelSize, axis).axes();
    int through = size[axes[1]] < size[axes[2]] ? axes[1] : axes[2];
    int stride = new int[] {1, size[0], size[0] * size[1]}[through];
    double[] differences = new double[size[through]];
    for (int v = 0; v < first.length; v++) {
      double difference = first[v] - second[v];
      differences[v / stride % size[through]] +=
          Double.isFinite(difference) ? difference * difference : 0;
    }
    int worst = 0;
    for (int s = 0; s < differences.length; s++) {
      worst = differences[s] > differences[worst] ? s : worst;
    }
    float[][] planes = new float[2][first.length / size[through]];
    for (int p = 0; p < planes[0].length; p++) {
      int v = (p / stride * size[through] + worst) * stride + p % stride;
      if (Float.isFinite(first[v] - second[v])) {
        planes[0][p] = first[v];
        planes[1][p] = second[v];
      }
    }
    int[] flat = size.clone();
    flat[through] = 1;
    return Pair.of(new Layout(flat, voxelSize, axis), planes[0], planes[1], readoutRatio);
  }

  List<Preconditioner> preconditioners() {
    return Variants.preconditioners(settings);
  }

  List<Objective> pyramid(double alpha) {
    return new Problem(pair, settings.with(Setting.ALPHA, alpha), monitor).pyramid;
  }

  /** Runs Gauss-Newton, and gives its iterations without the levels' starting points. */
  List<Step> solve(List<Objective> pyramid, Preconditioner kind, GaussNewton.Inspector inspector) {
    List<Step> steps = new ArrayList<>();
    Monitor recorder =
        new Monitor() {
          @Override
          public void checkpoint() {
            monitor.checkpoint();
          }

          @Override
          public void record(Step step) {
            if (step.iteration > 0) {
              steps.add(step);
            }
          }
        };
    new GaussNewton(settings.with(Setting.PRECONDITIONER, kind), inspector)
        .minimise(pyramid, recorder);
    return steps;
  }

  /** Shows the coarsest level's first or last Newton system, at the higher α. */
  void visitCoarse(boolean last, Consumer<NewtonSystem> visitor) {
    List<Objective> coarse = pyramid(HIGH_ALPHA).subList(0, 1);
    Preconditioner usual = settings.get(Setting.PRECONDITIONER);
    // Only a first run can tell which iteration is the last.
    int wanted = last ? solve(coarse, usual, (level, iteration, system) -> {}).size() : 1;
    solve(
        coarse,
        usual,
        (level, iteration, system) -> {
          if (iteration == wanted) {
            visitor.accept(system);
          }
        });
  }

  /** A grid's size in words, such as "32 x 32". */
  static String describe(Grid grid) {
    return grid.along.cells + " x " + grid.columns();
  }
}
