package org.epiunwarp;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.epiunwarp.engine.grid.Rows;
import org.junit.jupiter.api.Test;

class WarningsTest {
  private static final Trial STILL = new Trial(Trial.head());

  private static void assertWarns(String words, Correction correction) {
    assertTrue(
        correction.warnings().stream().anyMatch(warning -> warning.contains(words)),
        correction.warnings().toString());
  }

  @Test
  void theWrongAxis() {
    assertWarns("much better along j than along i", STILL.unwarp().axis(0).run());
  }

  @Test
  void twoScansWithTheSameEncoding() {
    Trial undistorted = new Trial(Trial.head().withFieldStrength(0));
    assertWarns("explains only", undistorted.run(""));
  }

  @Test
  void largeMotion() {
    assertWarns("The head moved", new Trial(Trial.head().withSecondRotation(0, 5, 0)).run(""));
  }

  @Test
  void muchFolding() {
    assertWarns("folding limit", new Trial(Trial.head().withFieldStrength(30)).run(""));
  }

  @Test
  void aSolverThatBreaksDownGivesNoResult() {
    String message =
        assertThrows(InputException.class, () -> STILL.run("alpha=1e9 smoothness=1000 rho=1"))
            .getMessage();
    assertTrue(message.contains("broke down"), message);
  }

  @Test
  void voxelsThatAreNotFiniteAreLeftOut() {
    float[] first = STILL.scans.first.clone();
    first[first.length / 2 + 980] = Float.NaN;
    first[5] = Float.POSITIVE_INFINITY;
    Correction correction = STILL.unwarp(first, STILL.scans.second).run();
    assertWarns("2 in all", correction);
    assertTrue(Double.isFinite(Rows.total(Trial.values(correction.combined()))));
    Trial.assertBelow(1.05 * STILL.error(STILL.run("")), STILL.error(correction));
  }
}
