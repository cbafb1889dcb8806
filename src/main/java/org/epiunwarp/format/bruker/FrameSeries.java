package org.epiunwarp.format.bruker;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Series;
import org.epiunwarp.storage.Failures;

/** The volumes of one echo in a {@code 2dseq}, with each frame's own slope and offset applied. */
final class FrameSeries implements Series {
  private final String name;
  private final Path file;
  private final Geometry geometry;
  private final int[] firstFrames;
  private final double repetitionTime;
  private final int frameStride;
  private final int planesInFrame;
  private final boolean planesReversed;
  private final int mirroredAxis;
  private final WordType type;
  private final ByteOrder order;
  private final IntFunction<double[]> slopes;
  private final IntFunction<double[]> offsets;

  FrameSeries(String name, Reconstruction source, int[] firstFrames) {
    Parameters visu = source.visu;
    this.name = name;
    this.firstFrames = firstFrames;
    file = source.pixels;
    geometry = source.slab.geometry(firstFrames.length);
    repetitionTime = source.method.repetitionTime();
    frameStride = source.frames.stride(Frames.SLICE);
    planesInFrame = geometry.size(2) / source.frames.length(Frames.SLICE);
    planesReversed = visu.text("VisuCoreDiskSliceOrder").equals("disk_reverse_slice_order");
    mirroredAxis = source.method.isMirrored() ? source.method.phaseAxis() : -1;
    type = WordType.of(visu);
    order =
        visu.text("VisuCoreByteOrder").equals("bigEndian")
            ? ByteOrder.BIG_ENDIAN
            : ByteOrder.LITTLE_ENDIAN;
    slopes = source.frames.values("VisuCoreDataSlope", 1);
    offsets = source.frames.values("VisuCoreDataOffs", 0);
    if (Arrays.stream(visu.numbers("VisuCoreTransposition")).anyMatch(axis -> axis != 0)) {
      throw InputException.of(
          Refusal.BAD_IMAGE,
          visu.file,
          "its frames are stored with their axes in different orders, so they form no volume. Export the slices that you need from ParaVision, as DICOM.");
    }
    requireBytes((long) source.frames.count * planesInFrame * planeBytes());
  }

  private long planeBytes() {
    return (long) geometry.size(0) * geometry.size(1) * type.bytes;
  }

  /** A file of another length belongs to another header. */
  private void requireBytes(long expected) {
    try {
      if (Files.size(file) != expected) {
        throw InputException.of(
            Refusal.BAD_FILE,
            file,
            "it has %d bytes, where the visu_pars beside it describes %d. Copy the scan's folder from the scanner again, or reconstruct it anew.",
            Files.size(file),
            expected);
      }
    } catch (IOException e) {
      throw Failures.reading(file, e);
    }
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Geometry geometry() {
    return geometry;
  }

  @Override
  public int volumes() {
    return firstFrames.length;
  }

  @Override
  public double repetitionTime() {
    return repetitionTime;
  }

  @Override
  public Reader open() {
    int[] next = {0};
    return into -> {
      try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
        read(in, firstFrames[next[0]++], into);
      } catch (IOException e) {
        throw Failures.reading(file, e);
      }
      return into;
    };
  }

  private void read(RandomAccessFile in, int firstFrame, float[] into) throws IOException {
    int width = geometry.size(0);
    int height = geometry.size(1);
    ByteBuffer plane = ByteBuffer.allocate(Math.toIntExact(planeBytes())).order(order);
    for (int k = 0; k < geometry.size(2); k++) {
      int frame = firstFrame + k / planesInFrame * frameStride;
      int within = planesReversed ? planesInFrame - 1 - k % planesInFrame : k % planesInFrame;
      in.seek(((long) frame * planesInFrame + within) * planeBytes());
      in.readFully(plane.array());
      double slope = slopes.apply(frame)[0];
      double offset = offsets.apply(frame)[0];
      for (int j = 0; j < height; j++) {
        int row = (mirroredAxis == 1 ? height - 1 - j : j) * width;
        for (int i = 0; i < width; i++) {
          double stored = type.at(plane, row + (mirroredAxis == 0 ? width - 1 - i : i));
          into[(k * height + j) * width + i] = (float) (slope * stored + offset);
        }
      }
    }
  }

  private enum WordType {
    BYTE("_8BIT_UNSGN_INT", 1),
    SHORT("_16BIT_SGN_INT", 2),
    INT("_32BIT_SGN_INT", 4),
    FLOAT("_32BIT_FLOAT", 4);

    private final String word;
    final int bytes;

    WordType(String word, int bytes) {
      this.word = word;
      this.bytes = bytes;
    }

    static WordType of(Parameters visu) {
      String stated = visu.text("VisuCoreWordType");
      return Stream.of(values())
          .filter(type -> type.word.equals(stated))
          .findFirst()
          .orElseThrow(() -> visu.damaged("VisuCoreWordType is missing or unknown"));
    }

    double at(ByteBuffer plane, int index) {
      switch (this) {
        case BYTE:
          return plane.get(index) & 0xff;
        case SHORT:
          return plane.getShort(bytes * index);
        case INT:
          return plane.getInt(bytes * index);
        default:
          return plane.getFloat(bytes * index);
      }
    }
  }
}
