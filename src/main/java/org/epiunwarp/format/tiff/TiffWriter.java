package org.epiunwarp.format.tiff;

import ij.ImagePlus;
import ij.VirtualStack;
import ij.io.FileInfo;
import ij.io.FileSaver;
import ij.io.TiffEncoder;
import ij.measure.Calibration;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Header;
import org.epiunwarp.scan.SeriesWriter;
import org.epiunwarp.storage.Failures;

/**
 * Writes a float32 TIFF hyperstack through ImageJ. Its encoder pulls slices while our callers push
 * volumes, so they wait in a scratch file rather than in memory.
 */
public final class TiffWriter implements SeriesWriter {
  private final Path file;
  private final Geometry geometry;
  private final int volumes;
  private final double repetitionTime;
  private final boolean corrected;
  private final Path scratchFile;
  private final RandomAccessFile scratch;
  private final int pixels;
  private final byte[] slice;

  private TiffWriter(
      Path file, Geometry geometry, int volumes, double repetitionTime, Header header)
      throws IOException {
    corrected = header.isCorrected();
    this.file = file;
    this.geometry = geometry;
    this.volumes = volumes;
    this.repetitionTime = repetitionTime;
    pixels = geometry.size(0) * geometry.size(1);
    slice = new byte[pixels * Float.BYTES];
    scratchFile = Files.createTempFile(file.toAbsolutePath().getParent(), ".slices", null);
    scratch = new RandomAccessFile(scratchFile.toFile(), "rw");
  }

  public static SeriesWriter create(
      Path file, Geometry geometry, int volumes, double repetitionTime, Header header) {
    try {
      return new TiffWriter(file, geometry, volumes, repetitionTime, header);
    } catch (IOException e) {
      throw Failures.writing(file, e);
    }
  }

  @Override
  public void write(float[] volume) {
    try {
      for (int start = 0; start < volume.length; start += pixels) {
        ByteBuffer.wrap(slice).asFloatBuffer().put(volume, start, pixels);
        scratch.write(slice);
      }
    } catch (IOException e) {
      throw Failures.writing(file, e);
    }
  }

  @Override
  public void close() {
    try {
      try (RandomAccessFile slices = scratch) {
        if (slices.length() != (long) slice.length * geometry.size(2) * volumes) {
          throw new IllegalStateException(file + " was closed without all its volumes");
        }
        encode();
      } finally {
        Files.delete(scratchFile);
      }
    } catch (IOException e) {
      throw Failures.writing(file, e);
    }
  }

  private void encode() throws IOException {
    VirtualStack stack =
        new VirtualStack(geometry.size(0), geometry.size(1), geometry.size(2) * volumes) {
          @Override
          public ImageProcessor getProcessor(int n) {
            return new FloatProcessor(getWidth(), getHeight(), readSlice(n - 1));
          }
        };
    ImagePlus image = new ImagePlus("", stack);
    image.setDimensions(1, geometry.size(2), volumes);
    image.setOpenAsHyperStack(volumes > 1);
    Calibration calibration = image.getCalibration();
    double[] spacing = geometry.spacing();
    calibration.setUnit("mm");
    calibration.pixelWidth = spacing[0];
    calibration.pixelHeight = spacing[1];
    calibration.pixelDepth = spacing[2];
    calibration.frameInterval = repetitionTime;
    FileInfo info = image.getFileInfo();
    info.virtualStack = stack;
    info.info = corrected ? Header.CORRECTED_MARK : null;
    info.description = new FileSaver(image).getDescriptionString();
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      new TiffEncoder(info).write(out);
    }
  }

  private float[] readSlice(int index) {
    try {
      scratch.seek((long) index * slice.length);
      scratch.readFully(slice);
    } catch (IOException e) {
      throw Failures.writing(file, e);
    }
    float[] values = new float[pixels];
    ByteBuffer.wrap(slice).asFloatBuffer().get(values);
    return values;
  }
}
