package org.epiunwarp.scan;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.job.PairFiles;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.phantom.PhantomSeries;
import org.epiunwarp.progress.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VolumeLabelsTest {
  private static final Phantom HEAD = Phantom.of(40, 48, 28).withVoxelSize(4, 4, 4).withSnr(20);
  private static final Geometry GRID = Geometry.of(HEAD.size(), Affine.scaling(4, 4, 4));
  private static final PhantomSeries DWI = HEAD.diffusion(8, 1000);

  private final List<float[]> volumes = new ArrayList<>(List.of(DWI.volumes()));
  private final List<Double> values =
      new ArrayList<>(Arrays.stream(DWI.bValues()).boxed().toList());
  private final List<double[]> vectors = new ArrayList<>(List.of(DWI.directions()));

  private static VolumeLabels labels(List<float[]> series, GradientTable table) {
    return Scan.of(new HeldSeries(GRID, series)).with(table).labels(Progress.NONE);
  }

  private VolumeLabels labels() {
    return labels(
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
    VolumeLabels labels = labels();
    assertEquals("{9}", labels.of(VolumeLabels.Kind.DERIVED).toString());
    assertTrue(labels.relabelled().isEmpty());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anUnweightedVolumeIsToldByItsBrightness(boolean besideAnother) {
    values.set(0, 1000.0);
    if (besideAnother) {
      append(volumes.get(0), 0);
    }
    VolumeLabels labels = labels();
    assertEquals("{0}", labels.relabelled().toString());
    assertEquals(0, labels.bValues()[0]);
    assertTrue(labels.of(VolumeLabels.Kind.DERIVED).isEmpty());
  }

  @Test
  void anAppendedMapIsLeftOutAndAMovedUnweightedVolumeIsNot() {
    RigidMotion moved = RigidMotion.ofDegrees(new double[] {2, 2, -2}, new double[] {2, -2, 2});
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
    assertEquals("{10, 11}", labels().of(VolumeLabels.Kind.DERIVED).toString());
  }

  @Test
  void aDiffusionSeriesNeedsItsWholeTable() {
    assertFalse(labels(volumes, GradientTable.NONE).hasScheme());
    assertFalse(labels(volumes.subList(1, 9), GradientTable.NONE).hasScheme());
    assertFalse(labels(volumes.subList(0, 2), GradientTable.NONE).hasScheme());
    assertFalse(labels(volumes, new GradientTable(DWI.bValues(), null)).hasScheme());
    assertFalse(labels(volumes, new GradientTable(null, DWI.directions())).hasScheme());
    assertTrue(labels().hasScheme());
    assertTrue(labels().of(VolumeLabels.Kind.DERIVED).isEmpty());
  }

  @Test
  void aNoisyRestlessRunWithABrightStartIsStillFmri() {
    List<float[]> run = new ArrayList<>(List.of(HEAD.withSnr(8).fmri(8).withMotion(2).volumes()));
    run.set(0, PairFiles.times(1.6, run.get(0)));
    assertTrue(labels(run, GradientTable.NONE).hasScheme());
    assertTrue(labels(run.subList(0, 2), GradientTable.NONE).hasScheme());
    VolumeLabels unweighted = labels(run, new GradientTable(new double[8], new double[8][3]));
    assertTrue(unweighted.hasScheme() && unweighted.of(VolumeLabels.Kind.WEIGHTED).isEmpty());
  }

  @Test
  void neitherMotionNorTwoContrastsInTurnPassForWeighting() {
    assertTrue(
        labels(List.of(HEAD.fmri(9).withMotion(5).volumes()), GradientTable.NONE).hasScheme());
    List<float[]> alternating =
        IntStream.range(0, 8)
            .mapToObj(v -> v % 2 == 0 ? HEAD.fmri(1).volumes()[0] : volumes.get(0))
            .toList();
    assertTrue(labels(alternating, GradientTable.NONE).hasScheme());
  }

  @ParameterizedTest
  @CsvSource({
    "sub-1_task-rest_bold, Other, , FUNCTION",
    "scan, TaskName, tap, FUNCTION",
    "scan, SequenceName, *epfid2d1_64, FUNCTION",
    "sub-1_task-rest_asl, Other, , PERFUSION",
    "7_pcasl_3d, Other, , PERFUSION",
    "scan, ImageType, ASL, PERFUSION",
    "task_dti, Other, , DIFFUSION",
    "bolder_basle, Other, , UNSTATED"
  })
  void aDeclaredPurposeOutweighsThePixels(String stem, String key, String value, Purpose expected) {
    JsonObject json = new JsonObject();
    json.addProperty(key, value);
    Scan scan =
        new Scan(
            Origin.ofOpen(stem),
            () -> new HeldSeries(GRID, volumes),
            () -> Sidecar.of(stem, json),
            any -> GradientTable.NONE);
    assertEquals(expected, scan.purpose());
    assertEquals(expected.rulesOutWeighting(), scan.labels(Progress.NONE).hasScheme());
  }
}
