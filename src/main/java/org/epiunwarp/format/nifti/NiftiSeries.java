package org.epiunwarp.format.nifti;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Header;
import org.epiunwarp.scan.Series;
import org.epiunwarp.storage.Failures;

/** A NIfTI image on disk. */
final class NiftiSeries implements Series {
  private static final int CHUNK_VOXELS = 1 << 16;

  private final String name;
  private final NiftiHeader header;
  private final Path data;

  NiftiSeries(String name, NiftiHeader header, Path data) {
    this.name = name;
    this.header = header;
    this.data = data;
    ByteSource.requireLength(data, header.dataEnd());
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Geometry geometry() {
    return header.geometry;
  }

  @Override
  public int volumes() {
    return header.volumes;
  }

  @Override
  public double repetitionTime() {
    return header.repetitionTime;
  }

  @Override
  public Header header() {
    return header.kept();
  }

  @Override
  public Reader open() {
    try {
      return new VolumeReader(new ByteSource(data));
    } catch (IOException e) {
      throw Failures.reading(data, e);
    }
  }

  private final class VolumeReader implements Reader {
    private final ByteSource source;
    private final ByteBuffer values;
    private int done;

    VolumeReader(ByteSource source) {
      this.source = source;
      values =
          source
              .buffer(Math.min(CHUNK_VOXELS, header.geometry.voxels()) * header.type.bytes)
              .order(header.order);
    }

    @Override
    public float[] read(float[] into) {
      try {
        if (done == 0) {
          source.skip(header.dataOffset);
        }
        int voxels = header.geometry.voxels();
        for (int start = 0; start < voxels; start += CHUNK_VOXELS) {
          int count = Math.min(CHUNK_VOXELS, voxels - start);
          source.read(values, count * header.type.bytes);
          header.type.decode(values, count, header.slope, header.intercept, into, start);
        }
        if (++done == header.volumes) {
          source.verifyEnd();
        }
        return into;
      } catch (IOException e) {
        throw Failures.reading(data, e);
      }
    }

    @Override
    public void close() {
      try {
        source.close();
      } catch (IOException e) {
        throw Failures.reading(data, e);
      }
    }
  }
}
