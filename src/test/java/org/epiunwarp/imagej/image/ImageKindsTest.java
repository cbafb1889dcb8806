package org.epiunwarp.imagej.image;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.VirtualStack;
import ij.process.ByteProcessor;
import ij.process.ImageProcessor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.epiunwarp.imagej.Figures;
import org.epiunwarp.imagej.Fixtures;
import org.epiunwarp.imagej.Stacks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The same pair, as each kind of image that ImageJ has, gives the same field. */
class ImageKindsTest {
  private static final float[] FIELD = field(Fixtures::image, "");

  private static Fixtures.Shown correct(IntFunction<ImagePlus> scans, String line) {
    return Fixtures.correct(scans.apply(0), scans.apply(1), "phase=y " + line);
  }

  private static float[] field(IntFunction<ImagePlus> scans, String line) {
    return Stacks.pixels(correct(scans, line).field());
  }

  private static ImagePlus converted(int scan, UnaryOperator<ImageProcessor> change) {
    ImagePlus image = Fixtures.image(scan);
    ImageStack stack = new ImageStack();
    for (int n = 1; n <= image.getStackSize(); n++) {
      stack.addSlice(change.apply(image.getStack().getProcessor(n)));
    }
    return Fixtures.calibrated(new ImagePlus(image.getTitle(), stack), "mm", 1);
  }

  private static ImagePlus signed(int scan) {
    ImagePlus image =
        converted(
            scan,
            slice -> {
              slice.add(32768);
              return slice.convertToShort(false);
            });
    image.getCalibration().setSigned16BitCalibration();
    image.setDisplayRange(32768 + 10, 32768 + 200);
    return image;
  }

  @Test
  void wholeNumberTypes() {
    assertArrayEquals(
        FIELD, field(scan -> converted(scan, slice -> slice.convertToByte(false)), ""));
    assertArrayEquals(
        FIELD, field(scan -> converted(scan, slice -> slice.convertToShort(false)), ""));
  }

  @Test
  void signedPixelsKeepTheirValuesAndDisplayRange() {
    Fixtures.Shown results = correct(ImageKindsTest::signed, "");
    assertArrayEquals(FIELD, Stacks.pixels(results.field()));
    assertEquals(10, results.first().getDisplayRangeMin());
    assertEquals(200, results.first().getDisplayRangeMax());
    assertFalse(results.first().getCalibration().calibrated());
  }

  @Test
  void virtualStacks(@TempDir Path folder) {
    IntFunction<ImagePlus> virtual =
        scan -> {
          String file = folder.resolve(scan + ".tif").toString();
          IJ.saveAsTiff(Fixtures.image(scan), file);
          return IJ.openVirtual(file);
        };
    assertTrue(virtual.apply(0).getStack().isVirtual());
    assertArrayEquals(FIELD, field(virtual, ""), 1e-3f);
  }

  @ParameterizedTest
  @CsvSource({"cm, 0.1", "um, 1000", "μm, 1000", "micron, 1000"})
  void otherUnitsAreConvertedAndKept(String unit, double perMillimetre) {
    Fixtures.Shown results =
        correct(scan -> Fixtures.calibrated(Fixtures.image(scan), unit, perMillimetre), "");
    assertArrayEquals(FIELD, Stacks.pixels(results.field()), 1e-3f);
    assertEquals(12 * perMillimetre, results.combined().getCalibration().pixelDepth);
  }

  @Test
  void noVoxelSize(@TempDir Path folder) throws IOException {
    Fixtures.Shown results =
        correct(
            scan -> new ImagePlus("scan " + scan, Fixtures.image(scan).getStack()),
            "output=[" + folder + "]");
    assertTrue(Files.readString(folder.resolve("report.json")).contains("no_calibration"));
    assertFalse(results.combined().getCalibration().scaled());
    assertTrue(Double.parseDouble(Figures.get("ssd_reduction_percent")) > 70);
  }

  @Test
  void hyperstacksAndFlatSeries() {
    IntFunction<ImagePlus> flat =
        scan -> Fixtures.image("scan " + scan, Fixtures.values(scan), Fixtures.values(scan));
    IntFunction<ImagePlus> hyper =
        scan -> {
          ImagePlus image = flat.apply(scan);
          image.setDimensions(1, Fixtures.SLICES, 2);
          return image;
        };
    for (Fixtures.Shown results : List.of(correct(hyper, ""), correct(flat, "slices=10"))) {
      assertArrayEquals(FIELD, Stacks.pixels(results.field()));
      assertArrayEquals(new int[] {24, 30, 1, 10, 2}, results.second().getDimensions());
    }
    Fixtures.assertRefused("whole volumes of 7", () -> correct(flat, "slices=7"));
    assertArrayEquals(
        FIELD,
        Stacks.pixels(correct(scan -> scan == 0 ? flat.apply(0) : Fixtures.image(1), "").field()));
  }

  @Test
  void chosenVolumes() {
    IntFunction<ImagePlus> series =
        scan -> Fixtures.image("scan " + scan, Fixtures.values(1 - scan), Fixtures.values(scan));
    assertArrayEquals(FIELD, field(series, "slices=10 first_volumes=1 second_volumes=1"));
    Fixtures.assertRefused("first_volumes", () -> field(series, "slices=10 first_volumes=2"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"admm", "gn"})
  void singleSlices(String solver) {
    Fixtures.Shown results =
        correct(
            scan ->
                Fixtures.calibrated(
                    new ImagePlus("slice " + scan, Fixtures.image(scan).getStack().getProcessor(5)),
                    "mm",
                    1),
            "solver=" + solver);
    assertEquals(1, results.combined().getStackSize());
    assertTrue(Double.parseDouble(Figures.get("ssd_reduction_percent")) > 70);
  }

  @Test
  void refusals() {
    Fixtures.assertRefused(
        "Image > Type", () -> correct(scan -> converted(scan, ImageProcessor::convertToRGB), ""));
    ImagePlus up = Fixtures.image(0);
    Fixtures.assertRefused("chosen twice", () -> correct(scan -> up, ""));
    Fixtures.assertRefused("identical", () -> correct(scan -> Fixtures.image(0), ""));
    up.setDimensions(2, 5, 1);
    Fixtures.assertRefused("2 channels", () -> Fixtures.correct(up, Fixtures.image(1), ""));
  }

  @Test
  void aJobTooLargeForTheHeapIsRefusedUnread() {
    IntFunction<ImagePlus> huge =
        scan -> {
          ImageStack planes =
              new VirtualStack(512, 512, 1_000_000) {
                @Override
                public ImageProcessor getProcessor(int n) {
                  assertEquals(1, n);
                  return new ByteProcessor(512, 512);
                }
              };
          ImagePlus image = new ImagePlus("series " + scan, planes);
          image.setDimensions(1, 100, 10_000);
          return image;
        };
    Fixtures.assertRefused("Edit > Options > Memory & Threads", () -> correct(huge, ""));
  }
}
