package org.epiunwarp.format.nifti;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Refusal;

/** NIfTI's real data types. */
enum VoxelType {
  UINT8(2, 1),
  INT16(4, 2),
  INT32(8, 4),
  FLOAT32(16, 4),
  FLOAT64(64, 8),
  INT8(256, 1),
  UINT16(512, 2),
  UINT32(768, 4),
  INT64(1024, 8),
  UINT64(1280, 8);

  final int code;
  final int bytes;

  VoxelType(int code, int bytes) {
    this.code = code;
    this.bytes = bytes;
  }

  static VoxelType of(Path file, int code) {
    for (VoxelType type : values()) {
      if (type.code == code) {
        return type;
      }
    }
    throw InputException.of(Refusal.BAD_FILE, file, whyUnusable(code));
  }

  private static String whyUnusable(int code) {
    switch (code) {
      case 32:
      case 1792:
      case 2048:
        return "its voxels are complex numbers. Give the magnitude image.";
      case 128:
      case 2304:
        return "its voxels are RGB colours. Give the scan itself, with one intensity per voxel.";
      case 1536:
        return "its voxels are 128-bit floats, which each platform stores differently. Save it as float32.";
      default:
        return "its NIfTI data type " + code + " is not a kind of number. Save it as float32.";
    }
  }

  /** Converts the first {@code count} values of a buffer. */
  void decode(ByteBuffer from, int count, double slope, double intercept, float[] to, int start) {
    boolean scaled = slope != 1 || intercept != 0;
    if (this == FLOAT32 && !scaled) {
      from.asFloatBuffer().get(to, start, count);
    } else if (bytes == 2) {
      // What scanners write. A bulk copy is fast even before the JIT has warmed up.
      short[] stored = new short[count];
      from.asShortBuffer().get(stored);
      int mask = this == UINT16 ? 0xffff : -1;
      for (int i = 0; i < count; i++) {
        to[start + i] = (float) ((stored[i] & mask) * slope + intercept);
      }
    } else {
      for (int i = 0; i < count; i++) {
        to[start + i] = (float) (valueAt(from, i * bytes) * slope + intercept);
      }
    }
  }

  private double valueAt(ByteBuffer from, int at) {
    switch (this) {
      case UINT8:
        return from.get(at) & 0xff;
      case INT8:
        return from.get(at);
      case INT32:
        return from.getInt(at);
      case UINT32:
        return (double) Integer.toUnsignedLong(from.getInt(at));
      case INT64:
        return (double) from.getLong(at);
      case UINT64:
        return (double) from.getLong(at) + (from.getLong(at) < 0 ? 0x1p64 : 0);
      case FLOAT32:
        return from.getFloat(at);
      default:
        return from.getDouble(at);
    }
  }
}
