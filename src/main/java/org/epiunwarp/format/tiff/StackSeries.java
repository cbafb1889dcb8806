package org.epiunwarp.format.tiff;

import ij.ImagePlus;
import ij.ImageStack;
import ij.measure.Calibration;
import ij.process.ImageProcessor;
import java.util.Locale;
import java.util.stream.IntStream;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Header;
import org.epiunwarp.scan.Limits;
import org.epiunwarp.scan.Series;
import org.jspecify.annotations.Nullable;

/** An ImageJ stack, real or virtual, read with its calibration. Slices are k and frames volumes. */
public final class StackSeries implements Series {
  private final String name;
  private final ImageStack stack;
  private final int volumes;
  private final Calibration calibration;
  private final float @Nullable [] table;
  private final boolean corrected;
  private final Geometry geometry;

  public StackSeries(String name, ImagePlus image) {
    this.name = name;
    stack = planesOf(image);
    volumes = image.getNFrames();
    calibration = image.getCalibration();
    // Signed 16-bit pixels are stored shifted, and this table undoes that too.
    table = image.getBitDepth() == 32 ? null : calibration.getCTable();
    String info = image.getInfoProperty();
    corrected = info != null && info.contains(Header.CORRECTED_MARK);
    if (image.getBitDepth() == 24) {
      throw InputException.of(
          Refusal.BAD_FILE,
          name,
          "its pixels are RGB colours. Give the scan itself, with one intensity per pixel.");
    }
    if (image.getNChannels() > 1) {
      throw InputException.of(
          Refusal.BAD_FILE,
          name,
          "it has "
              + image.getNChannels()
              + " channels. Split them, or"
              + " relabel them as slices or frames with Image > Properties in ImageJ.");
    }
    int[] size =
        Limits.checkedSize(name, image.getWidth(), image.getHeight(), image.getNSlices(), volumes);
    double[] spacing = {
      millimetres(calibration.pixelWidth, calibration.getXUnit()),
      millimetres(calibration.pixelHeight, calibration.getYUnit()),
      millimetres(calibration.pixelDepth, calibration.getZUnit())
    };
    geometry = Geometry.unoriented(size, spacing);
  }

  /** The same pixels, in a stack that is not emptied when the image's window is closed. */
  public static ImageStack planesOf(ImagePlus image) {
    ImageStack own = image.getStack();
    if (own.isVirtual()) {
      return own;
    }
    ImageStack kept = new ImageStack(own.getWidth(), own.getHeight());
    IntStream.rangeClosed(1, own.size()).forEach(n -> kept.addSlice(null, own.getPixels(n)));
    return kept;
  }

  private static double millimetres(double length, String unit) {
    if (!Limits.isVoxelEdge(Math.abs(length))) {
      return 1;
    }
    switch (unit.toLowerCase(Locale.ROOT)) {
      case "m":
      case "meter":
        return Math.abs(length) * 1000;
      case "inch":
      case "inches":
      case "in":
        return Math.abs(length) * 25.4;
      case "nm":
        return Math.abs(length) / 1e6;
      case "cm":
        return Math.abs(length) * 10;
      case "um":
      case "µm":
      case "\u03bcm": // The Greek letter, where the line above has the micro sign.
      case "micrometer":
      case "micron":
      case "microns":
        return Math.abs(length) / 1000;
      default:
        return Math.abs(length);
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
    return volumes;
  }

  @Override
  public double repetitionTime() {
    String unit = calibration.getTimeUnit();
    return calibration.frameInterval
        * (unit.startsWith("ms") ? 1e-3 : unit.startsWith("min") ? 60 : 1);
  }

  @Override
  public Header header() {
    return corrected ? Header.EMPTY.markedCorrected() : Header.EMPTY;
  }

  @Override
  public Reader open() {
    int pixels = geometry.size(0) * geometry.size(1);
    return new Reader() {
      private int slicesRead;

      @Override
      public float[] read(float[] into) {
        for (int k = 0; k < geometry.size(2); k++) {
          ImageProcessor slice = stack.getProcessor(++slicesRead);
          for (int i = 0; i < pixels; i++) {
            into[k * pixels + i] = table == null ? slice.getf(i) : table[slice.get(i)];
          }
        }
        return into;
      }
    };
  }
}
