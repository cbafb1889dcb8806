package org.epiunwarp.engine.series;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.epiunwarp.engine.algebra.LeastSquares;
import org.epiunwarp.engine.grid.Vectors;
import org.epiunwarp.engine.warp.Distortion;
import org.epiunwarp.engine.warp.VolumeMap;

/**
 * Gauss-Newton on all volumes' maps at once: the terms of the {@link Shell}s, their {@link Tie}s
 * and the {@link Prior}. Moving one volume at a time would take far more passes.
 */
final class JointFit {
  private static final int COARSE_PASSES = 6;
  private static final int FINE_PASSES = 6;

  /** The fine passes after which the images' derivatives are kept. The first mends lost slices. */
  private static final int SETTLING_PASSES = 2;

  private static final int MOST_CG_STEPS = 200;
  private static final double CG_TOLERANCE = 1e-8;

  private final List<Member> members;
  private final List<Shell> shells;
  private final Prior prior;
  private final Registration head;
  private final Slices slices;

  /** Takes the volumes in the order in which they were taken, with at least one weighted. */
  JointFit(List<Member> members, Registration head, Slices slices) {
    this.head = head;
    this.members = members;
    this.slices = slices;
    for (int row = 0; row < members.size(); row++) {
      members.get(row).row = row;
    }
    equaliseGains();
    shells = Shell.of(members);
    prior = new Prior(members, slices.frozen());
  }

  /**
   * Each series may have its own scale. One with no unweighted volume is taken to have the first's.
   */
  private void equaliseGains() {
    Map<Integer, Double> plain = new LinkedHashMap<>();
    members.stream()
        .filter(m -> !m.track.isWeighted())
        .forEach(m -> plain.putIfAbsent(m.series, m.level));
    double first = plain.values().stream().findFirst().orElse(0.0);
    members.forEach(member -> member.level -= plain.getOrDefault(member.series, first));
  }

  /** Changes the members' tracks. It takes each series' distortion, and reports its share done. */
  void run(Probes probes, List<Distortion> distortions, DoubleConsumer done) {
    int passes = COARSE_PASSES + FINE_PASSES;
    List<Viewpoint> viewpoints = viewpoints(probes.thinned(), distortions);
    for (int pass = 0; pass < passes; pass++) {
      done.accept((double) pass / passes);

      if (pass == COARSE_PASSES) {
        viewpoints = viewpoints(probes, distortions);
      }
      DMatrixRMaj step = descend(linearise(viewpoints, pass));
      for (Member member : members) {
        member.track.map =
            member.track.map.plus(
                CommonOps_DDRM.extractRow(step, member.row, null).data, VolumeMap.PARAMETERS);
      }
    }
    shells.forEach(shell -> shell.slices().choosePredictors());
    shells.stream()
        .flatMap(shell -> shell.ties.stream())
        .filter(Tie::isLoose)
        .forEach(tie -> tie.members.forEach(member -> member.track.untied = true));
  }

  /**
   * Expands the objective about the present maps, and gives its gradient, a row for each volume.
   */
  DMatrixRMaj linearise(List<Viewpoint> viewpoints, int pass) {
    int level = pass < COARSE_PASSES ? 0 : 1;
    DMatrixRMaj gradient = new DMatrixRMaj(members.size(), VolumeMap.PARAMETERS);
    boolean early = pass < COARSE_PASSES / 2;
    double cell = members.get(0).images[1].volume.grid.along.spacing;
    for (Shell shell : shells) {
      shell.linearise(
          viewpoints,
          level,
          pass < COARSE_PASSES + SETTLING_PASSES,
          (tie, mean) -> tie.linearise(head.weigh(mean, level == 1), early, cell, gradient),
          gradient);
      if (level == 1 && slices.axis != 0 && (pass - COARSE_PASSES) % 2 == 0) {
        shell.slices().findLostSlices(viewpoints, slices);
      }
    }
    prior.linearise(early, gradient);
    return gradient;
  }

  DMatrixRMaj hessianTimes(DMatrixRMaj x) {
    DMatrixRMaj product = x.createLike();
    prior.addProduct(x, product);
    shells.forEach(shell -> shell.addProduct(x, product));
    return product;
  }

  private static List<Viewpoint> viewpoints(Probes probes, List<Distortion> distortions) {
    return distortions.stream()
        .map(d -> new Viewpoint(probes, d.field, d.share))
        .collect(Collectors.toList());
  }

  /** Solves {@code H x = −gradient} by conjugate gradients, preconditioned volume by volume. */
  DMatrixRMaj descend(DMatrixRMaj gradient) {
    DMatrixRMaj[] inverses = inverseBlocks();
    DMatrixRMaj x = gradient.createLike();
    DMatrixRMaj residual = gradient.copy();
    CommonOps_DDRM.changeSign(residual);
    DMatrixRMaj direction = precondition(inverses, residual);
    double energy = dot(residual, direction);
    double enough = CG_TOLERANCE * energy;
    for (int step = 0; step < MOST_CG_STEPS && energy > enough; step++) {
      DMatrixRMaj product = hessianTimes(direction);
      double length = energy / dot(direction, product);
      CommonOps_DDRM.addEquals(x, length, direction);
      CommonOps_DDRM.addEquals(residual, -length, product);
      DMatrixRMaj next = precondition(inverses, residual);
      double previous = energy;
      energy = dot(residual, next);
      CommonOps_DDRM.addEquals(next, energy / previous, direction);
      direction = next;
    }
    return Double.isFinite(dot(x, x)) ? x : gradient.createLike();
  }

  private DMatrixRMaj[] inverseBlocks() {
    DMatrixRMaj[] blocks = new DMatrixRMaj[members.size()];
    Arrays.setAll(blocks, v -> new DMatrixRMaj(VolumeMap.PARAMETERS, VolumeMap.PARAMETERS));
    prior.addBlocks(blocks);
    shells.forEach(shell -> shell.addBlocks(blocks));
    Arrays.setAll(
        blocks, v -> LeastSquares.solve(blocks[v], CommonOps_DDRM.identity(VolumeMap.PARAMETERS)));
    return blocks;
  }

  private static DMatrixRMaj precondition(DMatrixRMaj[] inverses, DMatrixRMaj x) {
    DMatrixRMaj result = x.createLike();
    for (int v = 0; v < x.numRows; v++) {
      DMatrixRMaj row =
          CommonOps_DDRM.mult(CommonOps_DDRM.extractRow(x, v, null), inverses[v], null);
      CommonOps_DDRM.insert(row, result, v, 0);
    }
    return result;
  }

  private static double dot(DMatrixRMaj a, DMatrixRMaj b) {
    return Vectors.dot(a.data, b.data);
  }
}
