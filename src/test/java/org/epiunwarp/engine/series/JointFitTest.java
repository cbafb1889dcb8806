package org.epiunwarp.engine.series;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.epiunwarp.engine.grid.Dense;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.warp.Blobs;
import org.epiunwarp.engine.warp.Distortion;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.engine.warp.VolumeMap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class JointFitTest {
  private static final int VOLUMES = 13;
  private static final int PARAMETERS = VolumeMap.PARAMETERS;
  private static final Blobs BLOBS = new Blobs(2);
  private static final Probes PROBES = Probes.of(BLOBS.head());
  private static final Distortion DISTORTION = BLOBS.distortion(RigidMotion.NONE);
  private static final Slices SLICES = new Slices(Blobs.GRID, 2);
  private static final Registration HEAD = new Registration(BLOBS.head(), PROBES, SLICES);
  private static final double[][] DIRECTIONS = directions();
  private static final List<VolumeMap> TRUTH =
      IntStream.range(0, VOLUMES).mapToObj(JointFitTest::truth).toList();
  private static final List<Volume> SCANS = TRUTH.stream().map(BLOBS::recorded).toList();

  private final List<Track> tracks = new ArrayList<>();
  private final List<Member> members = new ArrayList<>();

  private static double[][] directions() {
    Random random = new Random(1);
    return Stream.generate(() -> random.doubles(3, -1, 1).toArray())
        .limit(VOLUMES)
        .toArray(double[][]::new);
  }

  /** The first volume is unweighted. The head nods after the sixth, and each gradient shears it. */
  private static VolumeMap truth(int volume) {
    VolumeMap map =
        VolumeMap.of(
            volume > 6 ? Blobs.pose(2, -1, 1.5, 1, -1.5, 0.7) : RigidMotion.NONE, PROBES.radius);
    double[] g = DIRECTIONS[volume];
    double[] eddy = new double[PARAMETERS];
    for (int a = 0; volume > 0 && a < 3; a++) {
      eddy[VolumeMap.RIGID + 1 + a] = 0.5 * g[a] / Math.hypot(Math.hypot(g[0], g[1]), g[2]);
    }
    return map.plus(eddy, PARAMETERS);
  }

  @BeforeEach
  void startFromRest() {
    Random random = new Random(2);
    for (int v = 0; v < VOLUMES; v++) {
      tracks.add(new Track(v, v == 0 ? 0 : 1000, DIRECTIONS[v], false, RigidMotion.NONE));
      tracks.get(v).map = VolumeMap.of(RigidMotion.NONE, PROBES.radius);
      Volume noisy = Dense.random(SCANS.get(v).zerosLike(), random, -3, 3);
      noisy.setSum(1, noisy, 1, SCANS.get(v));
      members.add(new Member(tracks, 0, v, 1, FitImage.fine(noisy, 2)));
    }
    tracks.get(0).anchored = true;
  }

  @Test
  void findsKnownPosesAndEddyFields() {
    new JointFit(members, HEAD, SLICES).run(PROBES, List.of(DISTORTION), done -> {});
    for (int v = 0; v < VOLUMES; v++) {
      for (int k = 0; k < PARAMETERS; k++) {
        assertEquals(
            TRUTH.get(v).parameter(k),
            tracks.get(v).map.parameter(k),
            Blobs.GRID.along.spacing / 20,
            "volume " + v + ", parameter " + k);
      }
    }
  }

  @Test
  void aStepSolvesTheDenseSystem() {
    JointFit fit = new JointFit(members, HEAD, SLICES);
    DMatrixRMaj gradient = fit.linearise(List.of(new Viewpoint(PROBES, DISTORTION.field, 1)), 0);
    DMatrixRMaj hessian = new DMatrixRMaj(VOLUMES * PARAMETERS, VOLUMES * PARAMETERS);
    for (int j = 0; j < hessian.numCols; j++) {
      DMatrixRMaj unit = gradient.createLike();
      unit.data[j] = 1;
      CommonOps_DDRM.insert(new DMatrixRMaj(fit.hessianTimes(unit).data), hessian, 0, j);
    }
    Dense.assertClose(hessian, Dense.transpose(hessian), 1e-9);
    DMatrixRMaj step = Dense.product(Dense.inverse(hessian), new DMatrixRMaj(gradient.data));
    CommonOps_DDRM.changeSign(step);
    Dense.assertClose(step, new DMatrixRMaj(fit.descend(gradient).data), 0.01);
  }

  @Test
  void theSmootherIsTheInverseOfTheCovarianceAndPredictsByLeavingOut() {
    double[][] features =
        Stream.of(DIRECTIONS)
            .map(g -> new double[] {3, g[0], g[1] * g[2]})
            .toArray(double[][]::new);
    DMatrixRMaj covariance =
        Dense.sum(
            1, Dense.identity(VOLUMES), 1, Dense.gram(Dense.transpose(new DMatrixRMaj(features))));
    Smoother smoother = new Smoother(features);
    Dense.assertClose(Dense.inverse(covariance), smoother.apply(Dense.identity(VOLUMES)), 1e-9);

    float[][] values =
        IntStream.range(0, VOLUMES).mapToObj(v -> new float[] {v * v % 7}).toArray(float[][]::new);
    DMatrixRMaj others =
        new DMatrixRMaj(Stream.of(values).skip(1).mapToDouble(value -> value[0]).toArray());
    double expected =
        Dense.product(
                CommonOps_DDRM.extract(covariance, 0, 1, 1, VOLUMES),
                Dense.inverse(CommonOps_DDRM.extract(covariance, 1, VOLUMES, 1, VOLUMES)),
                others)
            .get(0);
    smoother.predict(values);
    assertEquals(expected, values[0][0], 1e-4);
  }

  @Test
  void theSignalsCovarianceIsALegendreSeriesInTheAngle() {
    double[][] unit = tracks.stream().map(track -> track.direction).toArray(double[][]::new);
    DMatrixRMaj covariance = Dense.identity(VOLUMES);
    for (int i = 0; i < VOLUMES * VOLUMES; i++) {
      double c =
          CommonOps_DDRM.dot(
              new DMatrixRMaj(unit[i / VOLUMES]), new DMatrixRMaj(unit[i % VOLUMES]));
      covariance.data[i] +=
          1e6 + 0.3 * (3 * c * c - 1) / 2 + 0.02 * (35 * Math.pow(c, 4) - 30 * c * c + 3) / 8;
    }
    Smoother smoother =
        new Signal(unit, true, new double[VOLUMES][0])
            .smoother(IntStream.range(0, VOLUMES).toArray());
    Dense.assertClose(Dense.inverse(covariance), smoother.apply(Dense.identity(VOLUMES)), 1e-6);
  }
}
