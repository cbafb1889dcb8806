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
import org.epiunwarp.imagej.dialog.ScanChooser;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.CommandInputs;
import org.epiunwarp.imagej.macro.Messages;
import org.epiunwarp.imagej.menu.CorrectAction;
import org.epiunwarp.imagej.menu.MenuAction;
import org.epiunwarp.imagej.menu.OpenAction;
import org.epiunwarp.imagej.menu.SaveAction;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.phantom.SimulatedPair;
import org.epiunwarp.progress.Progress;

/** Small scans as ImageJ images, and the entries run on them without any window. */
public final class Fixtures {
  public static final Progress SILENT = (fraction, stage) -> {};
  static final int WIDTH = 24;
  static final int HEIGHT = 30;
  public static final int SLICES = 10;
  public static final Phantom PHANTOM = Phantom.of(WIDTH, HEIGHT, SLICES).withVoxelSize(7, 7, 12);
  public static final Path UP = Path.of("test-data", "up.nii.gz");
  public static final Path DOWN = Path.of("test-data", "down.nii.gz");

  private static final SimulatedPair SCANS = PHANTOM.scan();

  private Fixtures() {}

  /** Whole numbers below 256, which every pixel type holds exactly. */
  public static float[] values(int scan) {
    float[] values = (scan == 0 ? SCANS.first : SCANS.second).clone();
    for (int i = 0; i < values.length; i++) {
      values[i] = Math.min(255, Math.round(values[i] / 8));
    }
    return values;
  }

  public static ImagePlus image(int scan) {
    return image(scan == 0 ? "up.tif" : "down.tif", values(scan));
  }

  /** A flat stack of the volumes, with the phantom's voxel size and nothing else. */
  public static ImagePlus image(String title, float[]... volumes) {
    ImageStack stack = new ImageStack(WIDTH, HEIGHT);
    for (float[] volume : volumes) {
      for (int at = 0; at < volume.length; at += WIDTH * HEIGHT) {
        stack.addSlice(null, Arrays.copyOfRange(volume, at, at + WIDTH * HEIGHT));
      }
    }
    return calibrated(new ImagePlus(title, stack), "mm", 1);
  }

  public static ImagePlus calibrated(ImagePlus image, String unit, double perMillimetre) {
    Calibration calibration = image.getCalibration();
    calibration.setUnit(unit);
    calibration.pixelWidth = 7 * perMillimetre;
    calibration.pixelHeight = 7 * perMillimetre;
    calibration.pixelDepth = 12 * perMillimetre;
    return image;
  }

  public static Answers answers(MenuAction action, ImagePlus first, ImagePlus second, String line) {
    return new CommandInputs(action.questions, line)
        .image("first", first)
        .image("second", second)
        .checked();
  }

  public static Shown correct(ImagePlus first, ImagePlus second, String line) {
    CorrectAction action = new CorrectAction();
    return new Shown(action.run(answers(action, first, second, line), SILENT));
  }

  /** The images that a macro gets of a pair, by their place among them. */
  public record Shown(List<ImagePlus> all) {
    public ImagePlus first() {
      return all.get(0);
    }

    public ImagePlus second() {
      return all.get(1);
    }

    public ImagePlus combined() {
      return all.get(2);
    }

    public ImagePlus field() {
      return all.get(all.size() - 3);
    }

    public ImagePlus convergence() {
      return all.get(all.size() - 2);
    }

    public ImagePlus comparison() {
      return all.get(all.size() - 1);
    }
  }

  public static ImagePlus open(Path file) {
    return run(new OpenAction(ScanChooser.OPEN_NIFTI), "open=[" + file + "]").get(0);
  }

  public static void save(ImagePlus image, Path file, String more) {
    SaveAction action = new SaveAction();
    action.run(
        new CommandInputs(action.questions, "save=[" + file + "] " + more)
            .image("image", image)
            .checked(),
        SILENT);
  }

  public static List<ImagePlus> run(MenuAction action, String line) {
    return action.run(new CommandInputs(action.questions, line).checked(), SILENT);
  }

  public static void assertRefused(String expected, Runnable action) {
    String message = Messages.of(assertThrows(InputException.class, action::run));
    assertTrue(message.contains(expected), message);
  }
}
