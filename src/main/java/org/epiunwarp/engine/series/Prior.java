package org.epiunwarp.engine.series;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import org.ejml.data.DMatrixRMaj;
import org.epiunwarp.engine.grid.Median;
import org.epiunwarp.engine.warp.VolumeMap;

/**
 * What is expected of the maps before any image is seen.
 *
 * <p>The head takes small {@link Steps}. An eddy field is nearly linear in its gradient and in the
 * one before, and zero without a gradient. That tells its constant term from a shift. Real ones
 * depart from the law, so it is not imposed.
 */
final class Prior {
  /** Lengths here are parts of the head's radius. The typical step while none is known yet. */
  private static final double EARLY_STEP = 0.01;

  /** The typical size of an eddy field's terms at b = 1000, and of their departure from the law. */
  private static final double EDDY = 0.03;

  private static final double DEPARTURE = 0.003;

  /** Quadratic terms are smaller by this factor, and so is what the gradient before has left. */
  private static final double MINOR = 0.3;

  private static final int LINEAR_TERMS = 4;

  /** How closely a fixed parameter is held, and how loosely a pose is drawn to where it began. */
  private static final double FIXED = 1e-6;

  private static final double LOOSE = 1;

  private final List<Member> members;
  private final List<Member> weighted;
  private final double radius;
  private final Smoother law;

  /**
   * The prior shrinks the steps by which it is then weighed, so it could end by freezing the head.
   */
  private double least = Steps.STILLEST;

  /**
   * By volume and parameter: the start, the precision that holds it there, and that of its step.
   */
  private final DMatrixRMaj start;

  private final DMatrixRMaj held;
  private final DMatrixRMaj linked;

  /** Takes the members in the order of their rows. */
  Prior(List<Member> members, BitSet frozen) {
    this.members = members;
    radius = members.get(0).track.map.radius;
    weighted = members.stream().filter(m -> m.track.isWeighted()).collect(Collectors.toList());
    double longest = members.stream().mapToDouble(m -> Math.abs(m.share)).max().orElse(0);
    law =
        new Smoother(
            weighted.stream()
                .map(m -> features(m, longest > 0 ? m.share / longest : 1))
                .toArray(double[][]::new));
    start = parameters();
    held = new DMatrixRMaj(start.numRows, start.numCols);
    linked = new DMatrixRMaj(start.numRows, VolumeMap.RIGID);
    for (Member member : members) {
      for (int k = 0; k < VolumeMap.PARAMETERS; k++) {
        boolean fixed =
            frozen.get(k)
                || (k < VolumeMap.RIGID ? member.track.anchored : !member.track.isWeighted());
        held.set(member.row, k, precision(fixed ? FIXED : LOOSE));
      }
    }
  }

  /** Takes its signed readout time, as a part of the longest. */
  private static double[] features(Member member, double readout) {
    double scale = readout * EDDY / DEPARTURE / Math.sqrt(1000);
    double[] features = new double[6];
    Arrays.setAll(features, k -> scale * (k < 3 ? member.drive[k] : MINOR * member.before[k - 3]));
    return features;
  }

  private double precision(double deviation) {
    return 1 / (deviation * radius * deviation * radius);
  }

  private DMatrixRMaj parameters() {
    DMatrixRMaj all = new DMatrixRMaj(members.size(), VolumeMap.PARAMETERS);
    for (int i = 0; i < all.getNumElements(); i++) {
      all.data[i] = members.get(i / all.numCols).track.map.parameter(i % all.numCols);
    }
    return all;
  }

  /** Weighs each step by its present size, and adds the gradient. Early steps are not yet known. */
  void linearise(boolean early, DMatrixRMaj gradient) {
    DMatrixRMaj now = parameters();
    double[] steps = new double[members.size()];
    Arrays.setAll(
        steps,
        v ->
            v > 0 && members.get(v - 1).series == members.get(v).series
                ? Steps.size(members.get(v - 1).track.map, members.get(v).track.map)
                : Double.NaN);
    double median = Median.of(Arrays.stream(steps));
    double typical = Math.max(early ? EARLY_STEP : least, median > 0 ? median : 0);
    if (early) {
      least = Math.max(Steps.STILLEST, median > 0 ? median / 4 : 0);
    }
    for (int v = 0; v < steps.length; v++) {
      double weight = Double.isNaN(steps[v]) ? 0 : precision(Steps.deviation(steps[v], typical));
      Arrays.fill(linked.data, v * VolumeMap.RIGID, (v + 1) * VolumeMap.RIGID, weight);
    }
    addProduct(now, gradient);
    for (int i = 0; i < start.getNumElements(); i++) {
      gradient.data[i] -= held.data[i] * start.data[i];
    }
  }

  /** Adds the Hessian times x. */
  void addProduct(DMatrixRMaj x, DMatrixRMaj out) {
    for (int i = 0; i < x.getNumElements(); i++) {
      out.data[i] += held.data[i] * x.data[i];
    }
    for (int v = 1; v < x.numRows; v++) {
      for (int k = 0; k < VolumeMap.RIGID; k++) {
        double force = linked.get(v, k) * (x.get(v, k) - x.get(v - 1, k));
        out.add(v, k, force);
        out.add(v - 1, k, -force);
      }
    }
    DMatrixRMaj eddies = new DMatrixRMaj(weighted.size(), VolumeMap.EDDY);
    for (int i = 0; i < eddies.getNumElements(); i++) {
      eddies.data[i] =
          x.get(weighted.get(i / VolumeMap.EDDY).row, VolumeMap.RIGID + i % VolumeMap.EDDY);
    }
    DMatrixRMaj departures = law.apply(eddies);
    for (int i = 0; i < eddies.getNumElements(); i++) {
      int term = i % VolumeMap.EDDY;
      out.add(
          weighted.get(i / VolumeMap.EDDY).row,
          VolumeMap.RIGID + term,
          eddyPrecision(term) * departures.data[i]);
    }
  }

  private double eddyPrecision(int term) {
    return precision(term < LINEAR_TERMS ? DEPARTURE : MINOR * DEPARTURE);
  }

  /** Adds its part of each volume's diagonal block. */
  void addBlocks(DMatrixRMaj[] blocks) {
    for (int v = 0; v < blocks.length; v++) {
      for (int k = 0; k < VolumeMap.PARAMETERS; k++) {
        double own =
            k >= VolumeMap.RIGID
                ? eddyPrecision(k - VolumeMap.RIGID)
                : linked.get(v, k) + (v + 1 < blocks.length ? linked.get(v + 1, k) : 0);
        blocks[v].add(k, k, held.get(v, k) + own);
      }
    }
  }
}
