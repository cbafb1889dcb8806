package org.epiunwarp.imagej.menu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.ImagePlus;
import java.nio.file.Path;
import java.util.List;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.imagej.Fixtures;
import org.epiunwarp.imagej.Stacks;
import org.epiunwarp.imagej.image.FileImages;
import org.epiunwarp.imagej.image.Metadata;
import org.epiunwarp.imagej.macro.CommandInputs;
import org.epiunwarp.job.MapFiles;
import org.epiunwarp.job.StructuralFiles;
import org.epiunwarp.progress.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SingleScanActionTest {
  @TempDir Path folder;

  private static ImagePlus open(Path file) {
    return FileImages.read(file, String.valueOf(file.getFileName()), Progress.NONE);
  }

  /** Takes keys and images in turn. */
  private static List<ImagePlus> run(MenuAction action, Object... images) {
    CommandInputs inputs = new CommandInputs(action.questions, "");
    for (int n = 0; n < images.length; n += 2) {
      inputs.image((String) images[n], (ImagePlus) images[n + 1]);
    }
    return action.run(inputs.checked(), Fixtures.SILENT);
  }

  @Test
  void aMapsOpenImagesGiveAFieldInHertz() {
    MapFiles files = new MapFiles(folder);
    List<ImagePlus> shown =
        run(
            new SingleScanAction(),
            "first",
            open(files.run("run", "PhaseEncodingDirection: j")),
            "fieldmap",
            open(files.write("a_magnitude1", "", MapFiles.magnitude())),
            "fieldmap_2",
            open(files.write("a_phasediff", MapFiles.TIMES, MapFiles.siemensDifference())));
    assertEquals(
        List.of("run field map", "run corrected"),
        shown.stream().map(ImagePlus::getTitle).toList());
    assertEquals(0, MapFiles.distance(Stacks.pixels(shown.get(0)), MapFiles.TRUTH.fieldHz), 0.6);
  }

  @Test
  void thePairsCommandTakesAStructuralScanWhoseFieldAppliesAgain() {
    StructuralFiles files = new StructuralFiles(folder);
    ImagePlus run =
        open(files.run("run", "PhaseEncodingDirection: j", StructuralFiles.TRUTH.first));
    ImagePlus structural = open(files.structural("T1w", null));
    List<ImagePlus> shown = run(new CorrectAction(), "first", run, "structural", structural);
    float[] displacement = Stacks.pixels(shown.get(0));
    Rows.scale(displacement, (float) StructuralFiles.COARSE.readout, displacement);
    assertTrue(StructuralFiles.left(displacement, 1) < 0.4);
    ImagePlus applied = run(new ApplyAction(), "series", run, "field", shown.get(0)).get(0);
    assertArrayEquals(Stacks.pixels(shown.get(1)), Stacks.pixels(applied), 0.05f);
    assertEquals(
        List.of("true"),
        Metadata.attachedTo(applied).sidecar.texts("EpiUnwarpFieldFromStructuralScan"));

    Fixtures.assertRefused(
        "nothing to take a field from", () -> run(new SingleScanAction(), "first", run));
    Fixtures.assertRefused(
        "takes the place of the second",
        () -> run(new CorrectAction(), "first", run, "second", run, "structural", structural));
  }
}
