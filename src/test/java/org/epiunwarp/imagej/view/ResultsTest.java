package org.epiunwarp.imagej.view;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.gui.Overlay;
import ij.gui.Plot;
import ij.gui.Roi;
import ij.gui.TextRoi;
import ij.process.LUT;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.format.Images;
import org.epiunwarp.imagej.Figures;
import org.epiunwarp.imagej.Fixtures;
import org.epiunwarp.imagej.Stacks;
import org.epiunwarp.imagej.dialog.Preview;
import org.epiunwarp.imagej.image.ImageSeries;
import org.epiunwarp.imagej.image.Metadata;
import org.epiunwarp.imagej.image.NewStack;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.CommandInputs;
import org.epiunwarp.imagej.macro.OpenPair;
import org.epiunwarp.imagej.menu.ApplyAction;
import org.epiunwarp.imagej.menu.CompareAction;
import org.epiunwarp.imagej.menu.CorrectAction;
import org.epiunwarp.imagej.menu.MenuPlugIn;
import org.epiunwarp.job.source.reversed.ReversedScans;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.phantom.SimulatedPair;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.settings.Settings;
import org.epiunwarp.study.Study;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResultsTest {
  private final ImagePlus up = Fixtures.open(Fixtures.UP);
  private final ImagePlus down = Fixtures.open(Fixtures.DOWN);

  @Test
  void areReadyToRead() {
    float[] before = Stacks.pixels(up);
    Fixtures.Shown results = Fixtures.correct(up, down, "");
    assertArrayEquals(before, Stacks.pixels(up));
    assertEquals(
        List.of(
            "up corrected",
            "down corrected",
            "up combined",
            "up field map",
            "up convergence",
            "up before and after"),
        results.all().stream().map(ImagePlus::getTitle).toList());
    assertArrayEquals(up.getDimensions(), results.combined().getDimensions());
    assertEquals(down.getDisplayRangeMax(), results.second().getDisplayRangeMax());
    assertEquals(3.5, results.field().getCalibration().pixelDepth);
    assertEquals("Hz", results.field().getCalibration().getValueUnit());
    assertTrue(results.field().getDisplayRangeMax() > 20);
    assertEquals(-results.field().getDisplayRangeMax(), results.field().getDisplayRangeMin());
    LUT lut = results.field().getProcessor().getLut();
    assertTrue(lut.getBlue(0) > lut.getRed(0) && lut.getRed(255) > lut.getBlue(255));
    float[] objective = ((Plot) results.convergence().getProperty(Plot.PROPERTY_KEY)).getYValues();
    assertEquals(1, objective[0]);
    for (int i = 1; i < objective.length; i++) {
      assertTrue(objective[i] < 1.1 * objective[i - 1], "at " + i);
    }
    assertArrayEquals(new int[] {56, 64, 2, 40, 2}, results.comparison().getDimensions());
  }

  @Test
  void theFieldMapHasAScaleAndAnOutlineOverItsOwnValues(@TempDir Path folder) {
    ImagePlus field = Fixtures.correct(up, down, "output=[" + folder + "]").field();
    Overlay overlay = field.getOverlay();

    assertArrayEquals(
        Images.open(folder.resolve("fieldmap.nii.gz")).firstVolume(), Stacks.pixels(field));
    List<String> texts =
        Stream.of(overlay.toArray())
            .filter(TextRoi.class::isInstance)
            .map(roi -> ((TextRoi) roi).getText().trim())
            .toList();
    String limit = Numbers.text(field.getDisplayRangeMax(), 3);
    assertEquals(List.of("L", "R", "P", "A", "-" + limit, "0", limit + " Hz"), texts);
    Roi head =
        Stream.of(overlay.toArray())
            .filter(roi -> roi.getPosition() == 20)
            .findFirst()
            .orElseThrow();
    assertTrue(head.contains(28, 32) && head.contains(28, 14) && !head.contains(3, 3));
  }

  @Test
  void aSeriesOpensAtItsMiddleSliceAndResultsAtTheInputs() {
    ImagePlus series = Fixtures.run(MenuPlugIn.action("sample series"), "").get(0);
    assertEquals(List.of(19, 19), List.of(series.getZ(), series.getCurrentSlice()));

    up.setSlice(7);
    Fixtures.Shown results = Fixtures.correct(up, down, "");
    for (ImagePlus image :
        List.of(results.first(), results.second(), results.field(), results.comparison())) {
      assertEquals(7, image.getZ());
      assertEquals(7, image.convertIndexToPosition(image.getCurrentSlice())[1]);
    }
  }

  @Test
  void anImageThatLostItsPropertiesIsDescribedByItsFileAgain() {
    float[] field = Stacks.pixels(Fixtures.correct(down, up, "").field());
    down.setProperties(null);
    up.setProperties(null);
    ImagePlus again = Fixtures.correct(down, up, "").field();

    assertArrayEquals(field, Stacks.pixels(again));
    assertTrue(ImageSeries.of(again, 0, Fixtures.SILENT).geometry().isOriented());
    up.getStack().getProcessor(20).flipVertical();
    assertFalse(ImageSeries.of(up, 0, Fixtures.SILENT).geometry().isOriented());
  }

  @Test
  void anAxisWithoutASignKeepsTheSidecarsPolarity() {
    float[] stated = Stacks.pixels(Fixtures.correct(down, up, "").field());
    assertArrayEquals(stated, Stacks.pixels(Fixtures.correct(down, up, "phase=y").field()));
    assertEquals("y-", Figures.get("phase"));
    float[] overridden = Stacks.pixels(Fixtures.correct(down, up, "phase=y+").field());
    assertEquals(-stated[stated.length / 2], overridden[stated.length / 2]);
  }

  @Test
  void anAxisThatTheSidecarDeniesIsWarnedOf() {
    Fixtures.correct(up, down, "phase=x iterations=2");
    assertTrue(
        Figures.get("warnings").contains("direction as y, but it was taken as x"),
        Figures.get("warnings"));
  }

  @Test
  void oneImageMayHoldBothDirectionsByFslsTable(@TempDir Path folder) throws IOException {
    Path table = Files.writeString(folder.resolve("acqparams.txt"), "0 1 0 0.02\n0 -1 0 0.03\n");
    ImagePlus both = Fixtures.image("both", Fixtures.values(0), Fixtures.values(1));
    Fixtures.Shown results = Fixtures.correct(both, null, "slices=10 acqparams=[" + table + "]");

    assertEquals("both second corrected", results.second().getTitle());
    assertArrayEquals(
        Stacks.pixels(
            Fixtures.correct(
                    Fixtures.image(0),
                    Fixtures.image(1),
                    "phase=y+ readout=0.02 second_readout=0.03")
                .field()),
        Stacks.pixels(results.field()));
  }

  @Test
  void withoutASidecarTheAxisIsFoundAndTheFieldIsInVoxels() {
    Fixtures.Shown results = Fixtures.correct(Fixtures.image(0), Fixtures.image(1), "");
    assertEquals("y", Figures.get("phase"));
    assertEquals("voxels", results.field().getCalibration().getValueUnit());
    Fixtures.correct(Fixtures.image(0), Fixtures.image(1), "phase=y readout=0.02");
    assertTrue(
        Figures.get("warnings").contains("wrong sign; \"phase\" settles it"),
        Figures.get("warnings"));
  }

  @Test
  void aSavedFieldMapCorrectsASeriesAsThePairWas(@TempDir Path folder) {
    Fixtures.Shown results = Fixtures.correct(up, down, "");
    String file = folder.resolve("field.tif").toString();
    IJ.saveAsTiff(results.field(), file);
    ImagePlus field = IJ.openImage(file);
    assertArrayEquals(Stacks.pixels(results.first()), apply(up, field, ""), 0.05f);
    assertArrayEquals(Stacks.pixels(results.second()), apply(down, field, ""), 0.05f);
    Fixtures.save(field, folder.resolve("field.nii"), "");
    assertArrayEquals(
        Stacks.pixels(results.first()),
        apply(up, Fixtures.open(folder.resolve("field.nii")), ""),
        0.05f);
  }

  @Test
  void aSeriesWithoutASidecarNeedsItsRole() {
    Fixtures.Shown results = Fixtures.correct(Fixtures.image(0), Fixtures.image(1), "");
    Fixtures.assertRefused("\"as\" first", () -> apply(Fixtures.image(1), results.field(), ""));
    assertArrayEquals(
        Stacks.pixels(results.second()),
        apply(Fixtures.image(1), results.field(), "as=second"),
        0.01f);
    for (float label : apply(Fixtures.image(1), results.field(), "as=second labels")) {
      assertEquals(Math.round(label), label);
    }
  }

  @ParameterizedTest
  @CsvSource({"rad/s, 6.2831853", "T, 2.3486595e-8"})
  void aMapInOtherUnitsIsConvertedAsInTheShell(String units, float perHertz, @TempDir Path folder)
      throws IOException {
    Fixtures.Shown results = Fixtures.correct(up, down, "");
    float[] values = Stacks.pixels(results.field());
    Rows.scale(values, perHertz, values);
    Images.write(folder.resolve("map.nii"), Images.open(Fixtures.UP).geometry(), values);
    Files.writeString(folder.resolve("map.json"), "{\"Units\": \"" + units + "\"}");
    assertArrayEquals(
        Stacks.pixels(results.first()),
        apply(up, Fixtures.open(folder.resolve("map.nii")), ""),
        0.05f);
  }

  private static float[] apply(ImagePlus series, ImagePlus field, String line) {
    ApplyAction action = new ApplyAction();
    Answers answers =
        new CommandInputs(action.questions, line)
            .image("series", series)
            .image("field", field)
            .checked();
    return Stacks.pixels(action.run(answers, Fixtures.SILENT).get(0));
  }

  @Test
  void thePreviewOfAClinicalPairTurnsMostColourGrey() {
    Phantom phantom = Phantom.of(96, 112, 40);
    SimulatedPair scans = phantom.scan();
    Geometry grid = Geometry.unoriented(phantom.size(), phantom.voxelSize());
    Answers answers =
        Fixtures.answers(
            new CorrectAction(),
            NewStack.of(grid, scans.first).image("a", Metadata.NONE, 0),
            NewStack.of(grid, scans.second).image("b", Metadata.NONE, 0),
            "");
    ReversedScans pair =
        new ReversedScans(new OpenPair(answers, Fixtures.SILENT).request, Settings.defaults());
    Comparison preview = Preview.of(pair, Settings.defaults(), Fixtures.SILENT);
    assertTrue(colour(preview.picture(1, 15)) < 0.2 * colour(preview.picture(0, 15)));
  }

  private static double colour(BufferedImage picture) {
    return Arrays.stream(
            picture.getRGB(
                0, 0, picture.getWidth(), picture.getHeight(), null, 0, picture.getWidth()))
        .mapToDouble(rgb -> Math.pow((rgb >> 8 & 255) - (rgb & 255), 2))
        .sum();
  }

  @Test
  void compareSolversShowsAndWritesEachFinding(@TempDir Path folder) {
    CompareAction action = new CompareAction();
    Answers answers =
        Fixtures.answers(
            action, Fixtures.image(0), Fixtures.image(1), "iterations=3 output=[" + folder + "]");
    assertEquals(Study.NAMES.size(), action.run(answers, Fixtures.SILENT).size());
    for (String name : Study.NAMES) {
      assertTrue(
          Files.exists(folder.resolve(name + ".csv"))
              && Files.exists(folder.resolve(name + ".png")));
    }
  }
}
