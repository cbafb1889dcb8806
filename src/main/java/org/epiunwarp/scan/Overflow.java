package org.epiunwarp.scan;

/** Unsigned 16-bit voxels that were stored as signed ones, so that the brightest are negative. */
final class Overflow {
  private static final float RANGE = 65536;

  private Overflow() {}

  /**
   * Whether a volume fits in signed 16 bits, and is much smoother from voxel to voxel when read as
   * unsigned.
   */
  static boolean spoils(float[] volume) {
    int at = 0;
    while (at < volume.length && !(volume[at] < -RANGE / 4)) {
      at++;
    }
    if (at == volume.length) {
      return false;
    }
    double signed = 0;
    double unsigned = 0;
    for (int i = 1; i < volume.length; i++) {
      if (volume[i] != (short) volume[i]) {
        return false;
      }
      // The two readings differ only where the sign changes.
      if (volume[i] < 0 != volume[i - 1] < 0) {
        signed += Math.abs(volume[i] - volume[i - 1]);
        unsigned += Math.abs(unsigned(volume[i]) - unsigned(volume[i - 1]));
      }
    }
    return 2 * unsigned < signed;
  }

  static void mend(float[] volume) {
    for (int i = 0; i < volume.length; i++) {
      volume[i] = unsigned(volume[i]);
    }
  }

  private static float unsigned(float value) {
    return value < 0 ? value + RANGE : value;
  }
}
