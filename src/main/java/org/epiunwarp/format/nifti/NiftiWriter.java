package org.epiunwarp.format.nifti;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.epiunwarp.engine.grid.Rounding;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Header;
import org.epiunwarp.scan.SeriesWriter;
import org.epiunwarp.storage.Failures;
import org.epiunwarp.storage.ImageNames;
import org.jspecify.annotations.Nullable;

/** Streams a single-file, little-endian NIfTI-1 image of float32, int32 or int16. */
final class NiftiWriter implements SeriesWriter {
  static final int VECTOR_INTENT = 1007;
  private static final int HEADER_BYTES =
      HeaderSlot.VERSION_1_BYTES + KeptFields.EXTENSION_FLAG_BYTES;
  private static final int SECONDS = 8;
  private static final int CHUNK_VOXELS = 1 << 16;

  private final Path file;
  private final VoxelType type;
  private final float perStep;
  private final FileChannel channel;

  /** Null for a file that is not gzipped. */
  private final @Nullable OutputStream gzip;

  private final ByteBuffer chunk;
  private long missingVoxels;

  private NiftiWriter(
      Path file, ByteBuffer header, byte[] extensions, VoxelType type, long voxels) {
    this.file = file;
    this.type = type;
    perStep = (float) (1 / HeaderSlot.SLOPE.get(header));
    missingVoxels = voxels;
    HeaderSlot.DATATYPE.put(header, type.code);
    HeaderSlot.BITPIX.put(header, Byte.SIZE * type.bytes);
    HeaderSlot.VOX_OFFSET.put(header, HEADER_BYTES + extensions.length);
    header.put(HeaderSlot.VERSION_1_BYTES, (byte) (extensions.length > 0 ? 1 : 0));
    boolean packed = ImageNames.endsWith(file, ".gz");
    // A channel takes a direct buffer without copying it first.
    int bytes = (int) Math.min(CHUNK_VOXELS, voxels) * type.bytes;
    chunk =
        (packed ? ByteBuffer.allocate(bytes) : ByteBuffer.allocateDirect(bytes))
            .order(ByteOrder.LITTLE_ENDIAN);
    try {
      channel =
          FileChannel.open(
              file,
              StandardOpenOption.WRITE,
              StandardOpenOption.CREATE,
              StandardOpenOption.TRUNCATE_EXISTING);
      gzip =
          packed
              ? new ParallelGzip(Channels.newOutputStream(channel), type == VoxelType.INT16)
              : null;
      send(header, HEADER_BYTES);
      send(ByteBuffer.wrap(extensions), extensions.length);
    } catch (IOException e) {
      throw Failures.writing(file, e);
    }
  }

  static SeriesWriter series(
      Path file,
      Geometry geometry,
      int volumes,
      double repetitionTime,
      Header kept,
      VoxelType type,
      double slope) {
    int rank = volumes > 1 || kept.hasTimeAxis() ? 4 : 3;
    ByteBuffer header = header(geometry, rank, volumes, 1, repetitionTime);
    KeptFields.write(kept, header);
    HeaderSlot.SLOPE.put(header, slope);
    return new NiftiWriter(
        file, header, kept.extensions(), type, (long) volumes * geometry.voxels());
  }

  static SeriesWriter vectors(Path file, Geometry geometry) {
    ByteBuffer header = header(geometry, 5, 1, 3, 1);
    HeaderSlot.INTENT.put(header, VECTOR_INTENT);
    return new NiftiWriter(file, header, new byte[0], VoxelType.FLOAT32, 3L * geometry.voxels());
  }

  private static ByteBuffer header(
      Geometry geometry, int rank, int volumes, int components, double repetitionTime) {
    ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    header.putInt(0, HeaderSlot.VERSION_1_BYTES);
    HeaderSlot.MAGIC.put(header, 'n', '+', '1');
    int[] size = geometry.size();
    HeaderSlot.DIM.put(header, rank, size[0], size[1], size[2], volumes, components, 1, 1);

    HeaderSlot.SLOPE.put(header, 1);
    HeaderSlot.UNITS.put(header, geometry.unitCode | SECONDS);
    double perMillimetre = 1 / Geometry.millimetresPer(geometry.unitCode);
    Affine qform = geometry.qform.scaled(perMillimetre);
    double[] steps = qform.stepLengths();
    double reflection = Math.signum(qform.determinant());
    HeaderSlot.PIXDIM.put(
        header, reflection, steps[0], steps[1], steps[2], repetitionTime, 1, 1, 1);
    HeaderSlot.QFORM_CODE.put(header, geometry.qformCode);
    HeaderSlot.QFORM.put(header, Qform.of(qform));
    double[] rows = new double[12];
    for (int i = 0; i < rows.length; i++) {
      rows[i] = geometry.sform.get(i / 4, i % 4) * perMillimetre;
    }
    HeaderSlot.SFORM_CODE.put(header, geometry.sformCode);
    HeaderSlot.SFORM.put(header, rows);
    return header;
  }

  @Override
  public void write(float[] volume) {
    try {
      for (int start = 0; start < volume.length; start += CHUNK_VOXELS) {
        int count = Math.min(CHUNK_VOXELS, volume.length - start);
        if (type == VoxelType.FLOAT32) {
          chunk.asFloatBuffer().put(volume, start, count);
        } else if (type == VoxelType.INT16) {
          chunk.asShortBuffer().put(inSteps(volume, start, count));
        } else {
          for (int i = 0; i < count; i++) {
            chunk.putInt(i * Integer.BYTES, Math.round(volume[start + i]));
          }
        }
        send(chunk, count * type.bytes);
      }
      missingVoxels -= volume.length;
    } catch (IOException e) {
      throw Failures.writing(file, e);
    }
  }

  private short[] inSteps(float[] volume, int start, int count) {
    short[] steps = new short[count];
    for (int i = 0; i < count; i++) {
      steps[i] = (short) Rounding.nearest(volume[start + i] * perStep);
    }
    return steps;
  }

  private void send(ByteBuffer bytes, int count) throws IOException {
    if (gzip != null) {
      gzip.write(bytes.array(), bytes.arrayOffset(), count);
      return;
    }
    bytes.limit(count);
    while (bytes.hasRemaining()) {
      channel.write(bytes);
    }
    bytes.clear();
  }

  @Override
  public void close() {
    try {
      (gzip != null ? gzip : channel).close();
    } catch (IOException e) {
      throw Failures.writing(file, e);
    }
    if (missingVoxels != 0) {
      throw new IllegalStateException(file + " was closed " + missingVoxels + " voxels short");
    }
  }
}
