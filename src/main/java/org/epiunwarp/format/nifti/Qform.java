package org.epiunwarp.format.nifti;

import org.epiunwarp.scan.Affine;

/** NIfTI's other way to store an affine: a rotation as a quaternion, a reflection and steps. */
final class Qform {
  private Qform() {}

  /**
   * Builds the affine.
   *
   * @param stored the quaternion's b, c and d, then the translation
   * @param steps the voxel size, the third negated for a reflection
   */
  static Affine toAffine(double[] stored, double[] steps) {
    double squared = stored[0] * stored[0] + stored[1] * stored[1] + stored[2] * stored[2];
    // Near a half turn, the square root would magnify a float's rounding into a visible tilt.
    boolean halfTurn = 1 - squared < 3 * Math.ulp(1f);
    double norm = halfTurn ? Math.sqrt(squared) : 1;
    double a = halfTurn ? 0 : Math.sqrt(1 - squared);
    double b = stored[0] / norm;
    double c = stored[1] / norm;
    double d = stored[2] / norm;
    Affine rigid = Affine.rigid(a, b, c, d, stored[3], stored[4], stored[5]);
    return rigid.after(Affine.scaling(steps[0], steps[1], steps[2]));
  }

  /** The quaternion's b, c and d, then the translation. Shear is lost. */
  static double[] of(Affine affine) {
    double[] steps = affine.stepLengths();
    double reflection = Math.signum(affine.determinant());
    Affine r = affine.after(Affine.scaling(1 / steps[0], 1 / steps[1], reflection / steps[2]));
    double trace = r.get(0, 0) + r.get(1, 1) + r.get(2, 2);
    // This is 4 q qᵀ. Its row with the largest diagonal gives q most accurately.
    double[][] outer = new double[4][4];
    outer[0][0] = 1 + trace;
    int best = 0;
    for (int i = 0; i < 3; i++) {
      outer[0][i + 1] = r.get((i + 2) % 3, (i + 1) % 3) - r.get((i + 1) % 3, (i + 2) % 3);
      outer[i + 1][0] = outer[0][i + 1];
      for (int j = 0; j < 3; j++) {
        outer[i + 1][j + 1] = r.get(i, j) + r.get(j, i) + (i == j ? 1 - trace : 0);
      }
      best = outer[i + 1][i + 1] > outer[best][best] ? i + 1 : best;
    }
    double[] q = outer[best];
    double norm = Math.hypot(Math.hypot(q[0], q[1]), Math.hypot(q[2], q[3])) * (q[0] < 0 ? -1 : 1);
    return new double[] {
      q[1] / norm, q[2] / norm, q[3] / norm, affine.get(0, 3), affine.get(1, 3), affine.get(2, 3)
    };
  }
}
