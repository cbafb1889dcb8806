package org.epiunwarp.imagej.menu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.ImagePlus;
import ij.gui.Plot;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.epiunwarp.imagej.Figures;
import org.epiunwarp.imagej.Fixtures;
import org.epiunwarp.imagej.image.Metadata;
import org.epiunwarp.imagej.macro.CommandInputs;
import org.junit.jupiter.api.Test;

class RealignTest {
  private static final List<ImagePlus> SAMPLE = Fixtures.run(new SampleSeriesAction(), "");

  private static float[] shiftAlongX(ImagePlus plot) {
    return ((Plot) plot.getProperty(Plot.PROPERTY_KEY)).getYValues();
  }

  @Test
  void correctingAndApplyingFindTheSamplesMotion() {
    Fixtures.Shown results = Fixtures.correct(SAMPLE.get(0), SAMPLE.get(1), "realign");
    ImagePlus plot = results.all().get(3);
    assertEquals("moving motion", plot.getTitle());
    assertEquals("", Figures.get("warnings"));
    assertEquals(17, shiftAlongX(plot).length);
    assertNotEquals(
        Metadata.attachedTo(SAMPLE.get(0)).bvec, Metadata.attachedTo(results.first()).bvec);

    ApplyAction apply = new ApplyAction();
    List<ImagePlus> applied =
        apply.run(
            new CommandInputs(apply.questions, "realign")
                .image("series", SAMPLE.get(0))
                .image("field", results.field())
                .checked(),
            Fixtures.SILENT);
    assertEquals(
        List.of("moving motion", "moving corrected"),
        applied.stream().map(ImagePlus::getTitle).toList());
    assertArrayEquals(shiftAlongX(plot), shiftAlongX(applied.get(0)), 0.2f);
    assertTrue(IntStream.range(0, 17).anyMatch(v -> Math.abs(shiftAlongX(plot)[v]) > 0.3));
  }

  @Test
  void keepingSlicesNeedsRealigning() {
    Fixtures.assertRefused(
        "add \"realign\"", () -> Fixtures.correct(SAMPLE.get(0), SAMPLE.get(1), "keep_slices"));
  }

  @Test
  void aSeriesIsRealignedWithoutAField() {
    MenuAction action = MenuPlugIn.action("realign");
    Function<ImagePlus, List<ImagePlus>> run =
        image ->
            action.run(
                new CommandInputs(action.questions, "").image("series", image).checked(),
                Fixtures.SILENT);
    List<ImagePlus> images = run.apply(SAMPLE.get(0));
    assertEquals(
        List.of("moving motion", "moving realigned"),
        images.stream().map(ImagePlus::getTitle).toList());
    assertTrue(IntStream.range(0, 17).anyMatch(v -> Math.abs(shiftAlongX(images.get(0))[v]) > 0.3));
    Fixtures.assertRefused("one volume", () -> run.apply(SAMPLE.get(1)));
  }
}
