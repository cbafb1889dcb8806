package org.epiunwarp.engine.series;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Holds a band of like volumes to the head, where their mean image registers best. The {@link
 * Shell} places them only among themselves. With m their mean step, s the registration's and Λ its
 * precision, the term of the objective is {@code ½ (m − s)ᵀ Λ (m − s)}.
 */
final class Tie {
  /** At first the images' doubt is mostly of their misalignment, and the band just follows them. */
  private static final double EARLY_DOUBT = 0.01;

  final List<Member> members;
  private DMatrixRMaj precision = new DMatrixRMaj(0, 0);

  Tie(List<Member> members) {
    this.members = members;
  }

  /** Takes what the registration says of the mean image, and adds to the gradient. */
  void linearise(Evidence evidence, boolean early, double cell, DMatrixRMaj gradient) {
    precision = evidence.precision(cell);
    if (early) {
      CommonOps_DDRM.setIdentity(precision);
      CommonOps_DDRM.scale(1 / (EARLY_DOUBT * cell * EARLY_DOUBT * cell), precision);
    }
    if (!evidence.showsHead()) {
      precision.zero();
    }
    shareOut(-1, new DMatrixRMaj(evidence.step), gradient);
  }

  /** Whether the last registration failed. */
  boolean isLoose() {
    return CommonOps_DDRM.trace(precision) == 0;
  }

  /** Adds the Hessian times x. */
  void addProduct(DMatrixRMaj x, DMatrixRMaj out) {
    DMatrixRMaj sum = new DMatrixRMaj(precision.numRows, 1);
    for (Member member : members) {
      for (int k = 0; k < sum.numRows; k++) {
        sum.data[k] += x.get(member.row, k);
      }
    }
    shareOut(1.0 / members.size(), sum, out);
  }

  /** Gives each volume an equal part of {@code factor · Λ · step}. */
  private void shareOut(double factor, DMatrixRMaj step, DMatrixRMaj out) {
    DMatrixRMaj force = CommonOps_DDRM.mult(precision, step, null);
    for (Member member : members) {
      for (int k = 0; k < force.numRows; k++) {
        out.add(member.row, k, factor * force.data[k] / members.size());
      }
    }
  }
}
