package org.epiunwarp.job.series;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.epiunwarp.HeadMotion;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.format.text.GradientTable;
import org.epiunwarp.format.text.Sidecar;
import org.epiunwarp.job.PairFiles;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.phantom.PhantomSeries;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SurveyTest {
  private static final Phantom HEAD = Phantom.of(40, 48, 28).withVoxelSize(4, 4, 4).withSnr(20);
  private static final Geometry GRID = Geometry.of(HEAD.size(), Affine.scaling(4, 4, 4));
  private static final PhantomSeries DWI = HEAD.diffusion(8, 1000);

  private final List<float[]> volumes = new ArrayList<>(List.of(DWI.volumes()));
  private final List<Double> values =
      new ArrayList<>(Arrays.stream(DWI.bValues()).boxed().toList());
  private final List<double[]> vectors = new ArrayList<>(List.of(DWI.directions()));
  private final Remarks remarks = new Remarks();

  private Survey survey(List<float[]> series, GradientTable table) {
    return new Survey(
        new RawSeries(new HeldSeries(GRID, series), Sidecar.EMPTY, table, "held"),
        remarks,
        (fraction, stage) -> {});
  }

  private Survey survey() {
    return survey(
        volumes,
        new GradientTable(
            values.stream().mapToDouble(b -> b).toArray(), vectors.toArray(double[][]::new)));
  }

  private void append(float[] volume, double b) {
    volumes.add(volume);
    values.add(b);
    vectors.add(new double[3]);
  }

  @Test
  void aTraceImageIsLeftOut() {
    float[] trace = new float[GRID.voxels()];
    volumes.subList(1, 9).forEach(volume -> Rows.add(trace, 1f / 8, volume));
    append(trace, 1000);
    Survey survey = survey();
    assertEquals("{9}", survey.leftOut.toString());
    assertTrue(survey.relabelled.isEmpty() && remarks.has(CorrectionCause.LEFT_OUT_OF_FIT));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anUnweightedVolumeIsToldByItsBrightness(boolean besideAnother) {
    values.set(0, 1000.0);
    if (besideAnother) {
      append(volumes.get(0), 0);
    }
    Survey survey = survey();
    assertEquals("{0}", survey.relabelled.toString());
    assertEquals(0, survey.bValues[0]);
    assertTrue(survey.leftOut.isEmpty() && remarks.has(CorrectionCause.LISTED_AS_WEIGHTED));
  }

  @Test
  void anAppendedMapIsLeftOutAndAMovedUnweightedVolumeIsNot() {
    HeadMotion moved = HeadMotion.of(new double[] {2, -2, 2}, new double[] {2, 2, -2});
    append(HEAD.diffusion(1, 1000).withStart(moved).volumes()[0], 5);
    float[] mask = HEAD.scan().mask;
    float[] diffusivity = new float[mask.length];
    float[] anisotropy = new float[mask.length];
    for (int i = 0; i < mask.length; i++) {
      diffusivity[i] = (float) (mask[i] * 700 * Math.log(volumes.get(0)[i] / volumes.get(1)[i]));
      anisotropy[i] = 8 * Math.abs(volumes.get(1)[i] - volumes.get(2)[i]);
    }
    append(diffusivity, 0);
    append(anisotropy, 0);
    assertEquals("{10, 11}", survey().leftOut.toString());
  }

  @Test
  void aDiffusionSeriesNeedsItsWholeTable() {
    assertFalse(survey(volumes, GradientTable.NONE).fits());
    assertFalse(survey(volumes.subList(1, 9), GradientTable.NONE).fits());
    assertFalse(survey(volumes.subList(0, 2), GradientTable.NONE).fits());
    assertFalse(survey(volumes, new GradientTable(DWI.bValues(), null)).fits());
    assertFalse(survey(volumes, new GradientTable(null, DWI.directions())).fits());
    assertTrue(survey().fits());
    assertEquals(List.of(), remarks.all());
  }

  @Test
  void aNoisyRestlessRunWithABrightStartIsStillFmri() {
    List<float[]> run = new ArrayList<>(List.of(HEAD.withSnr(8).fmri(8).withMotion(2).volumes()));
    run.set(0, PairFiles.times(1.6, run.get(0)));
    assertTrue(survey(run, GradientTable.NONE).fits());
    assertTrue(survey(run.subList(0, 2), GradientTable.NONE).fits());
    Survey unweighted = survey(run, new GradientTable(new double[8], new double[8][3]));
    assertTrue(unweighted.fits() && !unweighted.hasWeighted());
  }
}
