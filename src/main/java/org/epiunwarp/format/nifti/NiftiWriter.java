package org.epiunwarp.format.nifti;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.SeriesWriter;
import org.epiunwarp.storage.Failures;
import org.epiunwarp.storage.ImageNames;

/** Streams a single-file, little-endian NIfTI-1 image of float32 or int32. */
public final class NiftiWriter implements SeriesWriter {
  static final int VECTOR_INTENT = 1007;
  private static final int DATA_OFFSET = 352;
  private static final int SECONDS = 8;
  private static final int CHUNK_VOXELS = 1 << 16;

  private final Path file;
  private final VoxelType type;
  private final OutputStream out;
  private final byte[] chunk = new byte[CHUNK_VOXELS * Float.BYTES];
  private final ByteBuffer values = ByteBuffer.wrap(chunk).order(ByteOrder.LITTLE_ENDIAN);
  private long missingVoxels;

  private NiftiWriter(Path file, ByteBuffer header, VoxelType type, long voxels) {
    this.file = file;
    this.type = type;
    missingVoxels = voxels;
    HeaderSlot.DATATYPE.put(header, type.code);
    HeaderSlot.BITPIX.put(header, Byte.SIZE * type.bytes);
    try {
      OutputStream raw = Files.newOutputStream(file);
      out = ImageNames.endsWith(file, ".gz") ? new ParallelGzip(raw) : raw;
      header.get(chunk, 0, DATA_OFFSET);
      out.write(chunk, 0, DATA_OFFSET);
    } catch (IOException e) {
      throw Failures.writing(file, e);
    }
  }

  public static SeriesWriter series(
      Path file, Geometry geometry, int volumes, double repetitionTime, VoxelType type) {
    ByteBuffer header = header(geometry, volumes > 1 ? 4 : 3, volumes, 1, repetitionTime);
    return new NiftiWriter(file, header, type, (long) volumes * geometry.voxels());
  }

  public static SeriesWriter vectors(Path file, Geometry geometry) {
    ByteBuffer header = header(geometry, 5, 1, 3, 1);
    HeaderSlot.INTENT.put(header, VECTOR_INTENT);
    return new NiftiWriter(file, header, VoxelType.FLOAT32, 3L * geometry.voxels());
  }

  private static ByteBuffer header(
      Geometry geometry, int rank, int volumes, int components, double repetitionTime) {
    ByteBuffer header = ByteBuffer.allocate(DATA_OFFSET).order(ByteOrder.LITTLE_ENDIAN);
    header.putInt(0, HeaderSlot.VERSION_1_BYTES);
    HeaderSlot.MAGIC.put(header, 'n', '+', '1');
    int[] size = geometry.size();
    HeaderSlot.DIM.put(header, rank, size[0], size[1], size[2], volumes, components, 1, 1);
    HeaderSlot.VOX_OFFSET.put(header, DATA_OFFSET);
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
          values.asFloatBuffer().put(volume, start, count);
        } else {
          for (int i = 0; i < count; i++) {
            values.putInt(i * Integer.BYTES, Math.round(volume[start + i]));
          }
        }
        out.write(chunk, 0, count * type.bytes);
      }
      missingVoxels -= volume.length;
    } catch (IOException e) {
      throw Failures.writing(file, e);
    }
  }

  @Override
  public void close() {
    try {
      out.close();
    } catch (IOException e) {
      throw Failures.writing(file, e);
    }
    if (missingVoxels != 0) {
      throw new IllegalStateException(file + " was closed " + missingVoxels + " voxels short");
    }
  }
}
