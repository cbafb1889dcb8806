package org.epiunwarp.imagej.image;

import ij.ImagePlus;
import ij.ImageStack;
import ij.measure.Calibration;
import java.awt.Color;
import java.util.Arrays;
import org.epiunwarp.engine.grid.Histogram;
import org.epiunwarp.job.Memory;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesWriter;

/** Collects volumes into a 32-bit image. */
public final class NewStack implements SeriesWriter {
  private static final double BRIGHT_QUANTILE = 0.995;

  private final Geometry geometry;
  private final ImageStack planes;

  public NewStack(Geometry geometry) {
    this.geometry = geometry;
    planes = new ImageStack(geometry.size(0), geometry.size(1));
  }

  public static NewStack of(Geometry geometry, float[] volume) {
    NewStack stack = new NewStack(geometry);
    stack.write(volume);
    return stack;
  }

  /** Reads a series, once it is known to fit. */
  public static NewStack of(Series series, Progress listener) {
    Geometry geometry = series.geometry();
    Memory.require(
        (series.volumes() + 4L) * geometry.voxels() * Float.BYTES,
        "Holding " + series.name() + " (" + series.volumes() + " x " + geometry + ")");
    NewStack stack = new NewStack(geometry);
    float[] volume = new float[geometry.voxels()];
    try (Series.Reader reader = series.open()) {
      for (int done = 0; done < series.volumes(); done++) {
        listener.progress((double) done / series.volumes(), "Volume " + (done + 1));
        stack.write(reader.read(volume));
      }
    }
    return stack;
  }

  /** A magnitude that few values exceed, to show as white. */
  public static double bright(float[] values) {
    Histogram histogram = new Histogram();
    for (float value : values) {
      histogram.add(Float.isFinite(value) ? value : 0);
    }
    double level = histogram.quantile(BRIGHT_QUANTILE, 0);
    return level > 0 ? level : 1;
  }

  @Override
  public void write(float[] volume) {
    int pixels = geometry.size(0) * geometry.size(1);
    for (int start = 0; start < volume.length; start += pixels) {
      planes.addSlice(null, Arrays.copyOfRange(volume, start, start + pixels));
    }
  }

  @Override
  public void close() {}

  /** The image, calibrated and marked from its geometry, and shown at its middle slice. */
  public ImagePlus image(String title, Metadata metadata, double repetitionTime) {
    int slices = geometry.size(2);
    ImagePlus image = new FittedImage(title, planes);
    image.setDimensions(1, slices, planes.size() / slices);
    image.setOpenAsHyperStack(image.getNFrames() > 1);
    image.setPosition(1, slices / 2 + 1, 1);
    image.setCalibration(calibration(geometry, repetitionTime));
    image.resetDisplayRange();
    if (geometry.isOriented()) {
      image.setOverlay(Anatomy.overlay(geometry, Color.YELLOW));
    }
    metadata.attachTo(image, geometry);
    return image;
  }

  static Calibration calibration(Geometry geometry, double repetitionTime) {
    Calibration calibration = new Calibration();
    double[] mm = geometry.spacing();
    calibration.setUnit("mm");
    calibration.pixelWidth = mm[0];
    calibration.pixelHeight = mm[1];
    calibration.pixelDepth = mm[2];
    calibration.frameInterval = repetitionTime;
    return calibration;
  }
}
