package org.epiunwarp.engine.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.epiunwarp.engine.algebra.LeastSquares;
import org.epiunwarp.engine.grid.Median;
import org.epiunwarp.engine.warp.VolumeMap;

/**
 * Moves each later {@link Group} as a whole, to balance its registration against the {@link Steps}
 * to its neighbours in time. A head that lay still then shows no jump where the contrast changes.
 */
final class Seams {
  private static final int SWEEPS = 30;

  private final double cell;
  private final List<Set<Track>> groups = new ArrayList<>();
  private final List<DMatrixRMaj> precisions = new ArrayList<>();

  Seams(double cell) {
    this.cell = cell;
  }

  /** Takes a group's volumes, which may still grow, and the registration that placed them. */
  void add(Set<Track> group, Evidence placed) {
    groups.add(group);
    precisions.add(placed.precision(cell));
  }

  /** Takes all placed volumes, in order. */
  void close(List<Track> tracks) {
    double median =
        Median.of(
            IntStream.range(1, tracks.size())
                .mapToDouble(v -> Steps.size(tracks.get(v - 1).map, tracks.get(v).map)));
    double typical = median > Steps.STILLEST ? median : Steps.STILLEST;
    DMatrixRMaj[] moved = new DMatrixRMaj[groups.size()];
    Arrays.setAll(moved, g -> new DMatrixRMaj(VolumeMap.RIGID, 1));
    for (int n = 0; n < SWEEPS * moved.length; n++) {
      int g = n % moved.length;
      DMatrixRMaj step = step(g, moved[g], tracks, typical);
      CommonOps_DDRM.addEquals(moved[g], step);
      groups.get(g).forEach(track -> track.map = track.map.plus(step.data, VolumeMap.RIGID));
    }
  }

  /** The best move of one group while the others rest. */
  private DMatrixRMaj step(int g, DMatrixRMaj moved, List<Track> tracks, double typical) {
    DMatrixRMaj hessian = precisions.get(g).copy();
    DMatrixRMaj force = new DMatrixRMaj(VolumeMap.RIGID, 1);
    CommonOps_DDRM.mult(-1, hessian, moved, force);
    for (int v = 1; v < tracks.size(); v++) {
      boolean leaves = groups.get(g).contains(tracks.get(v - 1));
      if (leaves != groups.get(g).contains(tracks.get(v))) {
        VolumeMap own = tracks.get(leaves ? v - 1 : v).map;
        VolumeMap other = tracks.get(leaves ? v : v - 1).map;
        double deviation = own.radius * Steps.deviation(Steps.size(own, other), typical);
        for (int k = 0; k < VolumeMap.RIGID; k++) {
          hessian.add(k, k, 1 / (deviation * deviation));
          force.data[k] += (other.parameter(k) - own.parameter(k)) / (deviation * deviation);
        }
      }
    }
    return LeastSquares.solve(hessian, force);
  }
}
