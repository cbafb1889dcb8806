package org.epiunwarp.engine.series;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.epiunwarp.engine.algebra.LeastSquares;

/** What the images say of a few parameters: the step to their best fit, and how sure that is. */
final class Evidence {
  /** By chance, a head explains less than this of an image. */
  private static final double LEAST_LIKENESS = 0.4;

  private static final double LEAST_COVERAGE = 0.2;

  /** In cells. */
  private static final double SHARED_ERROR = 0.01;

  /** Neighbouring patches err alike, so many count as one. */
  private static final double OVERLAP = 4;

  final double[] step;
  final DMatrixRMaj covariance;

  /** The part of the image's local variance that the head explains, from 0 to 1. */
  final double likeness;

  /** The part of the head that was in view. */
  private final double coverage;

  Evidence(double[] step, DMatrixRMaj covariance, double likeness, double coverage) {
    this.step = step;
    this.covariance = covariance;
    this.likeness = likeness;
    this.coverage = coverage;
  }

  boolean hasHeadInView() {
    return coverage > LEAST_COVERAGE;
  }

  boolean showsHead() {
    return likeness > LEAST_LIKENESS && hasHeadInView();
  }

  /**
   * The inverse covariance, with what all patches may have wrong alike, for cells of this length.
   */
  DMatrixRMaj precision(double cell) {
    DMatrixRMaj identity = CommonOps_DDRM.identity(step.length);
    return LeastSquares.solve(
        CommonOps_DDRM.add(
            OVERLAP, covariance, SHARED_ERROR * cell * SHARED_ERROR * cell, identity, null),
        identity);
  }
}
