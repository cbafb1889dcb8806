package org.epiunwarp.format.nifti;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Series;

/** Builds NIfTI files from the standard's offsets, without the code under test. */
public final class NiftiBytes {
  static final int VOXELS = 24;

  private NiftiBytes() {}

  /** A 2 x 3 x 4 image of 2 x 3 x 4 mm voxels, with room for the values and no transform. */
  static ByteBuffer version1(ByteOrder order, int datatype, int bytes) {
    ByteBuffer file = ByteBuffer.allocate(352 + VOXELS * bytes).order(order).putInt(0, 348);
    file.putShort(40, (short) 3).putShort(70, (short) datatype).putFloat(108, 352);
    for (int axis = 1; axis <= 3; axis++) {
      file.putShort(40 + 2 * axis, (short) (axis + 1)).putFloat(76 + 4 * axis, axis + 1);
    }
    return file.put(344, "n+1".getBytes(StandardCharsets.US_ASCII)).position(352);
  }

  /** As {@link #version1}, holding {@link #ramp} as float32. */
  static ByteBuffer plain() {
    ByteBuffer file = version1(ByteOrder.LITTLE_ENDIAN, 16, 4);
    file.asFloatBuffer().put(ramp());
    return file;
  }

  static ByteBuffer version2(ByteOrder order) {
    ByteBuffer file = ByteBuffer.allocate(544 + VOXELS * 4).order(order).putInt(0, 540);
    file.put(4, "n+2".getBytes(StandardCharsets.US_ASCII)).putShort(12, (short) 16);
    file.putLong(16, 3).putLong(168, 544).putInt(348, 1);
    for (int axis = 1; axis <= 3; axis++) {
      file.putLong(16 + 8 * axis, axis + 1).putDouble(400 + 40 * (axis - 1), axis + 1);
    }
    file.position(544).asFloatBuffer().put(ramp());
    return file;
  }

  public static float[] ramp() {
    float[] values = new float[VOXELS];
    for (int i = 0; i < VOXELS; i++) {
      values[i] = i;
    }
    return values;
  }

  static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  public static double[] numbers(Affine affine) {
    return IntStream.range(0, 12).mapToDouble(i -> affine.get(i / 4, i % 4)).toArray();
  }

  public static float[] readAll(Series series) {
    float[] volume = new float[series.geometry().voxels()];
    float[] all = new float[volume.length * series.volumes()];
    try (Series.Reader reader = series.open()) {
      for (int v = 0; v < series.volumes(); v++) {
        System.arraycopy(reader.read(volume), 0, all, v * volume.length, volume.length);
      }
    }
    return all;
  }
}
