package org.epiunwarp.imagej.view;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.gui.Plot;
import ij.process.LUT;
import java.awt.image.BufferedImage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.epiunwarp.imagej.Figures;
import org.epiunwarp.imagej.Fixtures;
import org.epiunwarp.imagej.Stacks;
import org.epiunwarp.imagej.dialog.Preview;
import org.epiunwarp.imagej.image.Metadata;
import org.epiunwarp.imagej.image.NewStack;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.CommandInputs;
import org.epiunwarp.imagej.macro.OpenPair;
import org.epiunwarp.imagej.menu.ApplyAction;
import org.epiunwarp.imagej.menu.CompareAction;
import org.epiunwarp.imagej.menu.CorrectAction;
import org.epiunwarp.job.pair.ScanPair;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.phantom.SimulatedPair;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.settings.Settings;
import org.epiunwarp.study.Study;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResultsTest {
  private final ImagePlus up = Fixtures.open(Fixtures.UP);
  private final ImagePlus down = Fixtures.open(Fixtures.DOWN);

  @Test
  void areReadyToRead() {
    float[] before = Stacks.pixels(up);
    Results results = Fixtures.correct(up, down, "");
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
    assertArrayEquals(up.getDimensions(), results.combined.getDimensions());
    assertEquals(down.getDisplayRangeMax(), results.second.getDisplayRangeMax());
    assertEquals(3.5, results.field.getCalibration().pixelDepth);
    assertEquals("Hz", results.field.getCalibration().getValueUnit());
    assertTrue(results.field.getDisplayRangeMax() > 20);
    assertEquals(-results.field.getDisplayRangeMax(), results.field.getDisplayRangeMin());
    LUT lut = results.field.getProcessor().getLut();
    assertTrue(lut.getBlue(0) > lut.getRed(0) && lut.getRed(255) > lut.getBlue(255));
    assertInstanceOf(Plot.class, results.convergence.getProperty(Plot.PROPERTY_KEY));
    assertArrayEquals(new int[] {56, 64, 2, 40, 2}, results.comparison.getDimensions());
  }

  @Test
  void anAxisWithoutASignKeepsTheSidecarsPolarity() {
    float[] stated = Stacks.pixels(Fixtures.correct(down, up, "").field);
    assertArrayEquals(stated, Stacks.pixels(Fixtures.correct(down, up, "phase=y").field));
    assertEquals("y-", Figures.get("phase"));
    float[] overridden = Stacks.pixels(Fixtures.correct(down, up, "phase=y+").field);
    assertEquals(-stated[stated.length / 2], overridden[stated.length / 2]);
  }

  @Test
  void withoutASidecarTheAxisIsFoundAndTheFieldIsInVoxels() {
    Results results = Fixtures.correct(Fixtures.image(0), Fixtures.image(1), "");
    assertEquals("y", Figures.get("phase"));
    assertEquals("voxels", results.field.getCalibration().getValueUnit());
    Fixtures.correct(Fixtures.image(0), Fixtures.image(1), "phase=y readout=0.02");
    assertTrue(
        Figures.get("warnings").contains("wrong sign; \"phase\" settles it"),
        Figures.get("warnings"));
  }

  @Test
  void aSavedFieldMapCorrectsASeriesAsThePairWas(@TempDir Path folder) {
    Results results = Fixtures.correct(up, down, "");
    String file = folder.resolve("field.tif").toString();
    IJ.saveAsTiff(results.field, file);
    ImagePlus field = IJ.openImage(file);
    assertArrayEquals(Stacks.pixels(results.first), apply(up, field, ""), 0.05f);
    assertArrayEquals(Stacks.pixels(results.second), apply(down, field, ""), 0.05f);
    Fixtures.save(field, folder.resolve("field.nii"), "");
    assertArrayEquals(
        Stacks.pixels(results.first),
        apply(up, Fixtures.open(folder.resolve("field.nii")), ""),
        0.05f);
  }

  @Test
  void aSeriesWithoutASidecarNeedsItsRole() {
    Results results = Fixtures.correct(Fixtures.image(0), Fixtures.image(1), "");
    Fixtures.assertRefused("\"as\" first", () -> apply(Fixtures.image(1), results.field, ""));
    assertArrayEquals(
        Stacks.pixels(results.second), apply(Fixtures.image(1), results.field, "as=second"), 0.01f);
    for (float label : apply(Fixtures.image(1), results.field, "as=second labels")) {
      assertEquals(Math.round(label), label);
    }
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
    ScanPair pair =
        new ScanPair(new OpenPair(answers, Fixtures.SILENT).request, Settings.defaults());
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
