package org.epiunwarp;

import static org.epiunwarp.Trial.assertBelow;
import static org.epiunwarp.Trial.values;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.settings.Preconditioner;
import org.epiunwarp.settings.Restart;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What must hold for every solver, whatever its accuracy. */
class SolversTest {
  private static final Trial TRIAL = new Trial(Phantom.of(26, 31, 20).withVoxelSize(5, 5, 6));

  private static Stream<String> solvers() {
    return Stream.of("solver=admm", "solver=gn", "preset=paper", "preset=paper solver=gn");
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void exchangingTheImagesNegatesTheField(String settings) {
    float[] exchanged =
        values(
            TRIAL
                .unwarp(TRIAL.scans.second, TRIAL.scans.first)
                .settings(Trial.settings(settings))
                .run()
                .displacement());
    Rows.scale(exchanged, -1, exchanged);
    assertBelow(2e-3, TRIAL.distance(values(TRIAL.run(settings).displacement()), exchanged));
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void theThreadCountChangesNoBit(String settings) {
    Trial moved = new Trial(Trial.head().withSecondShift(3, 0, 2));
    Correction alone = moved.run(settings + " motion=on iterations=4 threads=1");
    assertTrue(alone.motion().distanceMm() > 1);
    for (int threads : new int[] {2, 2 * Runtime.getRuntime().availableProcessors() + 3}) {
      Correction shared = moved.run(settings + " motion=on iterations=4 threads=" + threads);
      assertArrayEquals(values(alone.displacement()), values(shared.displacement()));
      assertArrayEquals(values(alone.combined()), values(shared.combined()));
    }
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void aFieldThatTrulyFoldsIsHeldToTheLimit(String settings) {
    Trial steep = new Trial(TRIAL.phantom.withFieldStrength(20));
    float[] d = values(steep.run(settings + " smoothness=0.01").displacement());
    double steepest =
        IntStream.range(26, d.length)
            .filter(i -> i / 26 % 31 > 0)
            .mapToDouble(i -> Math.abs(d[i] - d[i - 26]))
            .max()
            .orElseThrow();
    assertBelow(steepest, 0.8);
    assertBelow(1 + 1e-5, steepest);
  }

  @ParameterizedTest
  @EnumSource
  void gaussNewtonsObjectiveNeverRises(Preconditioner kind) {
    for (String preset : List.of("default", "paper")) {
      List<Iteration> history =
          TRIAL.run("solver=gn preset=" + preset + " preconditioner=" + kind).history();
      assertTrue(history.size() > 6);
      for (int i = 1; i < history.size(); i++) {
        assertTrue(
            history.get(i).iteration() == 0
                || history.get(i).objective() <= history.get(i - 1).objective());
      }
    }
  }

  @Test
  void blockJacobiNeedsFewerIterationsThanJacobi() {
    Trial trial = new Trial(Trial.head().withVoxelSize(3, 3, 3));
    assertBelow(0.6 * pcgIterations(trial, "jacobi"), pcgIterations(trial, "block"));
  }

  private static double pcgIterations(Trial trial, String preconditioner) {
    return trial.run("preset=paper solver=gn preconditioner=" + preconditioner).history().stream()
        .mapToDouble(i -> i.figures().get("pcg_iterations"))
        .sum();
  }

  /** The field is weak, so that the constraint is inactive and the barrier next to nothing. */
  @ParameterizedTest
  @ValueSource(strings = {"preset=default", "preset=paper alpha=500"})
  void bothSolversReachTheSameMinimiser(String model) {
    Trial mild = new Trial(Phantom.of(16, 20, 12).withVoxelSize(5, 5, 6).withFieldStrength(1.5));
    Correction admm = mild.run(model + " tolerance=0 iterations=1500 rho_rule=fixed rho=300");
    Correction newton = mild.run(model + " tolerance=0 iterations=100 solver=gn beta=1e-6");
    assertBelow(1e-3, mild.distance(values(admm.displacement()), values(newton.displacement())));
    assertBelow(1e-3, Math.abs(1 - last(admm).objective() / last(newton).objective()));
  }

  private static Iteration last(Correction correction) {
    return correction.history().get(correction.history().size() - 1);
  }

  @Test
  void everyRuleForRhoAndEveryRestartTakesItsOwnWayToTheField() {
    Set<Double> objectives = new HashSet<>();
    for (String rule : List.of("fixed", "adaptive", "floor")) {
      for (Restart restart : Restart.values()) {
        Correction correction = TRIAL.run("preset=paper rho_rule=" + rule + " restart=" + restart);
        assertBelow(0.2, TRIAL.error(correction));
        objectives.add(last(correction).objective());
      }
    }
    assertEquals(9, objectives.size());
  }
}
