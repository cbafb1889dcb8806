package org.epiunwarp.job.source.reversed;

import static org.epiunwarp.Refusals.assertRefused;
import static org.epiunwarp.job.PairFiles.PHANTOM;
import static org.epiunwarp.job.PairFiles.SCANS;
import static org.epiunwarp.job.PairFiles.times;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.epiunwarp.job.PairFiles;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.settings.Settings;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VolumeChoiceTest {
  private static final float[] UP = SCANS.first;
  private static final float[] DOWN = SCANS.second;

  private PairFiles files;

  @BeforeEach
  void writePair(@TempDir Path folder) throws IOException {
    files = new PairFiles(folder);
  }

  /** Darker, and darkest where the fluid is bright. */
  private static float[] weighted(float[] volume) {
    return map(volume, 0.3, 0.3);
  }

  /** About as bright, with far more contrast. */
  private static float[] derived(float[] volume) {
    return map(volume, 1, 2);
  }

  private static float[] map(float[] volume, double gain, double power) {
    double[] values =
        IntStream.range(0, volume.length).mapToDouble(i -> Math.pow(volume[i], power)).toArray();
    double scale =
        gain
            * IntStream.range(0, volume.length).mapToDouble(i -> volume[i]).sum()
            / Arrays.stream(values).sum();
    float[] mapped = new float[volume.length];
    IntStream.range(0, volume.length).forEach(i -> mapped[i] = (float) (scale * values[i]));
    return mapped;
  }

  private ReversedScans load() {
    return new ReversedScans(new ReversedRequest(files.up, files.down), Settings.defaults());
  }

  private ReversedScans assertChosen(String first, String second) {
    ReversedScans pair = load();
    assertEquals(first + second, "" + pair.used(0) + pair.used(1));
    assertEquals(List.of(), pair.remarks.of(Severity.WARNING));
    return pair;
  }

  @Test
  void weightedVolumesAreLeftOutWithoutATableWhereverTheyLie() {
    float[] dark = weighted(DOWN);
    files.image("down.nii.gz", dark, dark, DOWN, dark, dark, DOWN);
    assertTrue(assertChosen("{0}", "{2, 5}").remarks.toString().contains("volumes 0-1, 3-4"));
    files.image("up.nii.gz", UP, weighted(UP), weighted(UP));
    assertChosen("{0}", "{2, 5}");
  }

  @Test
  void aGainBetweenTheScansDoesNotFavourTheWeightedVolumes() {
    files.image("up.nii.gz", times(0.3, UP));
    files.image("down.nii.gz", DOWN, weighted(DOWN), weighted(DOWN));
    assertChosen("{0}", "{0}");
  }

  @Test
  void aDerivedMapListedAsUnweightedIsLeftOutAtEitherEndOrInBoth() throws IOException {
    files.text("up.bval", "0 0");
    files.image("up.nii.gz", derived(UP), UP);
    assertChosen("{1}", "{0}");
    files.image("up.nii.gz", UP, times(5, derived(UP)));
    assertChosen("{0}", "{0}");
    files.image("down.nii.gz", DOWN, times(5, derived(DOWN)));
    assertChosen("{0}", "{0}");
  }

  @Test
  void aVolumeThatIsBlankReversedOrNotInSteadyStateIsLeftOut() {
    files.image("up.nii.gz", times(1.4, derived(UP)), UP, new float[UP.length], UP, DOWN, UP);
    assertChosen("{1, 3, 5}", "{0}");
    files.image("up.nii.gz", DOWN, UP, UP);
    assertChosen("{1, 2}", "{0}");
  }

  @Test
  void noisyRepeatsAreAllKept() {
    float[][] repeats = new float[4][];
    Arrays.setAll(repeats, i -> PHANTOM.withSnr(6 + i * 1e-3).scan().first);
    files.image("up.nii.gz", repeats);
    assertFalse(
        assertChosen("{0, 1, 2, 3}", "{0}").remarks.causes().contains(PairCause.VOLUMES_LEFT_OUT));
  }

  @Test
  void volumesAreAlignedBeforeTheyAreAveraged() {
    Phantom head = PHANTOM.withSnr(Double.POSITIVE_INFINITY);
    float[] still = head.scan().second;
    float[] moved = head.withSecondRotation(0, 0, 4).withSecondShift(4, 0, 3).scan().second;
    files.image("down.nii.gz", still, moved);
    ReversedScans pair = assertChosen("{0}", "{0, 1}");
    assertTrue(pair.remarks.causes().contains(PairCause.VOLUMES_ALIGNED));
    assertTrue(distance(pair.mean(1), still) < 0.5 * distance(moved, still) / 2);
  }

  private static double distance(float[] a, float[] b) {
    return Math.sqrt(IntStream.range(0, a.length).mapToDouble(i -> Math.pow(a[i] - b[i], 2)).sum());
  }

  @Test
  void aLowShellAndThousandsAreAcceptedWithANote() throws IOException {
    files.image("up.nii.gz", UP, UP, UP);
    files.text("up.bval", "1000 100 105");
    assertTrue(assertChosen("{1, 2}", "{0}").remarks.causes().contains(PairCause.LOW_SHELL_USED));
    files.text("up.bval", "1 0 2.5");
    assertTrue(assertChosen("{1}", "{0}").remarks.toString().contains("thousands"));
  }

  @Test
  void onlyItsLookTellsATrueB0FromATraceWhenBothLackADirection() throws IOException {
    files.image("up.nii.gz", UP, weighted(UP), weighted(UP), UP);
    files.text("up.bval", "1000 1000 1000 0");
    files.text("up.bvec", "0 1 0 0\n0 0 0 0\n0 0 0 0");
    assertChosen("{0, 3}", "{0}");
    files.image("up.nii.gz", UP, weighted(UP), weighted(UP), weighted(UP));
    files.text("up.bval", "1000 1000 1000 1000");
    assertChosen("{0}", "{0}");
    files.image("up.nii.gz", weighted(UP), weighted(UP), weighted(UP), weighted(UP));
    assertRefused(this::load, "up.bval", "the lowest is 1000");
  }

  @Test
  void aTableOfTheWrongLengthIsRefusedUnlessNothingRestsOnIt() throws IOException {
    files.text("up.bval", "0 1000 1000");
    assertTrue(load().remarks.causes().contains(PairCause.TABLE_UNUSABLE));
    files.image("up.nii.gz", UP, UP);
    assertRefused(this::load, "up.bval", "3 b-values", "2 volumes");
  }
}
