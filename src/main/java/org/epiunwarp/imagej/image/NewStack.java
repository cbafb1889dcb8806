package org.epiunwarp.imagej.image;

import ij.ImagePlus;
import ij.ImageStack;
import ij.measure.Calibration;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.engine.grid.Histogram;
import org.epiunwarp.job.Memory;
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

  /** Passes each volume of a series through a function, once the result is known to fit. */
  public static NewStack of(
      Series series, UnaryOperator<float[]> change, ProgressListener listener) {
    Geometry geometry = series.geometry();
    Memory.require(
        (series.volumes() + 4L) * geometry.voxels() * Float.BYTES,
        "Holding " + series.name() + " (" + series.volumes() + " x " + geometry + ")");
    NewStack stack = new NewStack(geometry);
    float[] volume = new float[geometry.voxels()];
    try (Series.Reader reader = series.open()) {
      for (int done = 0; done < series.volumes(); done++) {
        listener.progress((double) done / series.volumes(), "Volume " + (done + 1));
        stack.write(change.apply(reader.read(volume)));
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

  /** The image, calibrated from its geometry and shown at its middle slice. */
  public ImagePlus image(String title, Metadata metadata, double repetitionTime) {
    int slices = geometry.size(2);
    ImagePlus image = new ImagePlus(title, planes);
    image.setDimensions(1, slices, planes.size() / slices);
    image.setOpenAsHyperStack(image.getNFrames() > 1);
    image.setSlice(slices / 2 + 1);
    Calibration calibration = image.getCalibration();
    double[] mm = geometry.spacing();
    calibration.setUnit("mm");
    calibration.pixelWidth = mm[0];
    calibration.pixelHeight = mm[1];
    calibration.pixelDepth = mm[2];
    calibration.frameInterval = repetitionTime;
    image.resetDisplayRange();
    metadata.attachTo(image, geometry);
    return image;
  }

  /** The image, with one scan's calibration and slice and another's intensity scale and timing. */
  public ImagePlus imageLike(String title, Metadata metadata, OpenScan grid, OpenScan values) {
    ImagePlus image = image(title, metadata, 0);
    image.setCalibration(calibration(grid, values));
    image.setPosition(1, shownSlice(grid), 1);
    Calibration scale = values.stack.getCalibration();
    double low = scale.getCValue(values.image.getDisplayRangeMin());
    double high = scale.getCValue(values.image.getDisplayRangeMax());
    image.setDisplayRange(Math.min(low, high), Math.max(low, high));
    return image;
  }

  /** Floats hold their values themselves, so the function that gave an input's is left out. */
  public static Calibration calibration(OpenScan grid, OpenScan values) {
    Calibration scale = values.stack.getCalibration();
    Calibration calibration = grid.stack.getCalibration().copy();
    calibration.disableDensityCalibration();
    calibration.setValueUnit(scale.getValueUnit());
    calibration.frameInterval = scale.frameInterval;
    calibration.setTimeUnit(scale.getTimeUnit());
    return calibration;
  }

  /** The slice that a scan's window shows or, if it had to be unpacked, the middle one. */
  public static int shownSlice(OpenScan scan) {
    return scan.stack.equals(scan.image) ? scan.image.getZ() : scan.stack.getNSlices() / 2 + 1;
  }
}
