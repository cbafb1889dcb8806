package org.epiunwarp.job.series;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.epiunwarp.engine.grid.Median;
import org.epiunwarp.phantom.PhantomSeries;
import org.epiunwarp.scan.Affine;

/** The plainest tensor fit: least squares on the logarithm of the signal. */
final class Tensors {
  private Tensors() {}

  /** The median angle in white matter between the main axis and the phantom's fibres. */
  static double missInDegrees(float[][] volumes, PhantomSeries truth, double[][] directions) {
    double[][] design = new double[volumes.length][];
    for (int v = 0; v < design.length; v++) {
      double[] g = directions[v];
      double b = -truth.bValues()[v];
      design[v] =
          new double[] {
            b * g[0] * g[0],
            b * g[1] * g[1],
            b * g[2] * g[2],
            2 * b * g[0] * g[1],
            2 * b * g[0] * g[2],
            2 * b * g[1] * g[2],
            1
          };
    }
    DMatrixRMaj solver = new DMatrixRMaj(7, design.length);
    CommonOps_DDRM.pinv(new DMatrixRMaj(design), solver);
    float[] white = truth.whiteMatter();
    float[][] fibres = {truth.fibres(0), truth.fibres(1), truth.fibres(2)};
    return Median.of(
        IntStream.range(0, white.length)
            .filter(i -> white[i] > 0)
            .mapToDouble(
                i -> {
                  DMatrixRMaj logs =
                      new DMatrixRMaj(
                          Stream.of(volumes)
                              .mapToDouble(volume -> Math.log(Math.max(1, volume[i])))
                              .toArray());
                  double[] axis = mainAxis(CommonOps_DDRM.mult(solver, logs, null).data);
                  double cosine =
                      axis[0] * fibres[0][i] + axis[1] * fibres[1][i] + axis[2] * fibres[2][i];
                  return Math.toDegrees(Math.acos(Math.min(1, Math.abs(cosine))));
                }));
  }

  /** By the power method. */
  private static double[] mainAxis(double[] d) {
    Affine tensor = new Affine(d[0], d[3], d[4], 0, d[3], d[1], d[5], 0, d[4], d[5], d[2], 0);
    double[] axis = {1, 0.7, 0.3};
    for (int step = 0; step < 30; step++) {
      double[] next = tensor.apply(axis[0], axis[1], axis[2]);
      double length = Math.hypot(Math.hypot(next[0], next[1]), next[2]);
      Arrays.setAll(axis, a -> next[a] / length);
    }
    return axis;
  }
}
