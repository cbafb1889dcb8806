package org.epiunwarp.imagej;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.ImagePlus;
import ij.ImageStack;
import ij.measure.Calibration;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.epiunwarp.InputException;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.phantom.SimulatedPair;

/** Small scans as ImageJ images, and the entries run on them without any window. */
final class Fixtures {
  static final ProgressListener SILENT = (fraction, stage) -> {};
  static final int WIDTH = 24;
  static final int HEIGHT = 30;
  static final int SLICES = 10;
  static final Phantom PHANTOM = Phantom.of(WIDTH, HEIGHT, SLICES).withVoxelSize(7, 7, 12);
  static final Path UP = Path.of("test-data", "up.nii.gz");
  static final Path DOWN = Path.of("test-data", "down.nii.gz");

  private static final SimulatedPair SCANS = PHANTOM.scan();

  private Fixtures() {}

  /** Whole numbers below 256, which every pixel type holds exactly. */
  static float[] values(int scan) {
    float[] values = (scan == 0 ? SCANS.first : SCANS.second).clone();
    for (int i = 0; i < values.length; i++) {
      values[i] = Math.min(255, Math.round(values[i] / 8));
    }
    return values;
  }

  static ImagePlus image(int scan) {
    return image(scan == 0 ? "up.tif" : "down.tif", values(scan));
  }

  /** A flat stack of the volumes, with the phantom's voxel size and nothing else. */
  static ImagePlus image(String title, float[]... volumes) {
    ImageStack stack = new ImageStack(WIDTH, HEIGHT);
    for (float[] volume : volumes) {
      for (int at = 0; at < volume.length; at += WIDTH * HEIGHT) {
        stack.addSlice(null, Arrays.copyOfRange(volume, at, at + WIDTH * HEIGHT));
      }
    }
    return calibrated(new ImagePlus(title, stack), "mm", 1);
  }

  static ImagePlus calibrated(ImagePlus image, String unit, double perMillimetre) {
    Calibration calibration = image.getCalibration();
    calibration.setUnit(unit);
    calibration.pixelWidth = 7 * perMillimetre;
    calibration.pixelHeight = 7 * perMillimetre;
    calibration.pixelDepth = 12 * perMillimetre;
    return image;
  }

  static Options options(Entry entry, ImagePlus first, ImagePlus second, String line) {
    return new CommandInputs(entry, line).image("first", first).image("second", second).checked();
  }

  static Results correct(ImagePlus first, ImagePlus second, String line) {
    CorrectEntry entry = new CorrectEntry();
    return entry.correct(options(entry, first, second, line), SILENT);
  }

  static ImagePlus open(Path file) {
    return run(new OpenEntry(), "open=[" + file + "]").get(0);
  }

  static void save(ImagePlus image, Path file, String more) {
    SaveEntry entry = new SaveEntry();
    entry.run(
        new CommandInputs(entry, "save=[" + file + "] " + more).image("image", image).checked(),
        SILENT);
  }

  static List<ImagePlus> run(Entry entry, String line) {
    return entry.run(new CommandInputs(entry, line).checked(), SILENT);
  }

  static void assertRefused(String expected, Runnable action) {
    String message = Messages.of(assertThrows(InputException.class, action::run));
    assertTrue(message.contains(expected), message);
  }
}
