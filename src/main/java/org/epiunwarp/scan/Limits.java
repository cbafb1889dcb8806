package org.epiunwarp.scan;

import java.util.Locale;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Refusal;

/** Bounds far above real use, so that a damaged file is refused before it exhausts memory. */
public final class Limits {
  /** Also the most that the NIfTI-1 files we write can hold. */
  public static final int SIDE = Short.MAX_VALUE;

  static final int VOXELS = 1_000_000_000;
  public static final int TEXT_BYTES = 8 << 20;
  public static final int TEXT_VALUES = 500_000;
  public static final int JSON_DEPTH = 64;

  /** In a file's own unit, from micrometres to metres. */
  static final double LENGTH = 1e7;

  private Limits() {}

  public static boolean isVoxelEdge(double length) {
    return length > 1 / LENGTH && length < LENGTH;
  }

  /** Returns the size of one volume, once it is known to be possible. */
  public static int[] checkedSize(Object file, long x, long y, long z, long volumes) {
    long least = Math.min(Math.min(x, y), Math.min(z, volumes));
    long most = Math.max(Math.max(x, y), Math.max(z, volumes));
    if (least < 1 || most > SIDE || x * y * z > VOXELS) {
      throw InputException.of(
          Refusal.BAD_FILE,
          file,
          String.format(
              Locale.ROOT,
              "its header gives a size of %d x %d x %d x %d, but each must be from 1 to %,d, with"
                  + " at most %,d voxels in a volume. The file is probably damaged: copy or convert"
                  + " it again.",
              x,
              y,
              z,
              volumes,
              SIDE,
              VOXELS));
    }
    return new int[] {(int) x, (int) y, (int) z};
  }
}
