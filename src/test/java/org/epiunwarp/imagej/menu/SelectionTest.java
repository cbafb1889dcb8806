package org.epiunwarp.imagej.menu;

import static org.epiunwarp.imagej.Fixtures.SILENT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.ImagePlus;
import ij.gui.OvalRoi;
import ij.gui.PointRoi;
import ij.gui.Roi;
import ij.gui.ShapeRoi;
import java.awt.Point;
import java.util.List;
import org.epiunwarp.imagej.Fixtures;
import org.epiunwarp.imagej.image.Metadata;
import org.epiunwarp.imagej.macro.CommandInputs;
import org.junit.jupiter.api.Test;

class SelectionTest {
  private final ImagePlus up = Fixtures.open(Fixtures.UP);
  private final ImagePlus down = Fixtures.open(Fixtures.DOWN);

  private static void move(ImagePlus distorted, ImagePlus corrected, ImagePlus field, String more) {
    SelectionAction action = new SelectionAction();
    action.run(
        new CommandInputs(action.questions, more)
            .image("distorted", distorted)
            .image("corrected", corrected)
            .image("field", field)
            .checked(),
        SILENT);
  }

  /** Over a selection as it is drawn, and not over the pixels whose middles it covers. */
  private static double signal(ImagePlus image) {
    int fine = 8;
    Roi enlarged = ij.plugin.RoiScaler.scale(image.getRoi(), fine, fine, false);
    double sum = 0;
    for (Point point : enlarged.getContainedPoints()) {
      sum += image.getProcessor().getf(point.x / fine, point.y / fine);
    }
    return sum / fine / fine;
  }

  /** Towards the front, where the field is steep. */
  private static Roi region(ImagePlus image) {
    return new Roi(
        image.getWidth() * 3 / 8,
        image.getHeight() * 9 / 16,
        image.getWidth() / 4,
        image.getHeight() / 6);
  }

  @Test
  void eachResultKeepsItsScansSelectionWithTheSameSignalInIt() {
    for (ImagePlus scan : List.of(up, down)) {
      scan.setSlice(14);
      scan.setRoi(region(scan));
    }
    Fixtures.Shown shown = Fixtures.correct(up, down, "");
    assertEquals(14, shown.first().getZ());
    assertEquals(1, signal(shown.first()) / signal(up), 0.02);
    assertEquals(1, signal(shown.second()) / signal(down), 0.02);
    assertEquals(
        shown.first().getRoi().getFloatBounds(), shown.combined().getRoi().getFloatBounds());
    shown.first().setRoi(region(up));
    assertTrue(Math.abs(signal(shown.first()) / signal(up) - 1) > 0.05);
  }

  @Test
  void aPointGoesWhereTheDisplacementSaysAndComesBack() {
    Fixtures.Shown shown = Fixtures.correct(up, down, "");
    ImagePlus corrected = shown.first();
    int x = up.getWidth() / 2;
    int y = up.getHeight() * 3 / 4;
    corrected.setSlice(14);
    corrected.setRoi(new PointRoi(x, y));
    double shift =
        shown.field().getStack().getVoxel(x, y, 13)
            * Metadata.attachedTo(up).sidecar.number("TotalReadoutTime", 0);
    assertTrue(Math.abs(shift) > 0.5);
    move(up, corrected, null, "to=distorted");
    assertEquals(y + shift, up.getRoi().getFloatPolygon().ypoints[0], 0.01);

    // A copy knows no field.
    ImagePlus copy = corrected.duplicate();
    Fixtures.assertRefused("Choose the field map", () -> move(up, copy, null, ""));
    move(up, copy, shown.field(), "");
    assertEquals(y, copy.getRoi().getFloatPolygon().ypoints[0], 0.01);
    assertEquals(14, copy.getZ());
  }

  @Test
  void aHoleALineAndANameSurviveTheWayThereAndBack() {
    ImagePlus corrected = Fixtures.correct(up, down, "").first();
    Fixtures.assertRefused("no selection", () -> move(up, corrected, null, ""));
    Roi ring = new ShapeRoi(new OvalRoi(10, 14, 24, 26)).not(new ShapeRoi(new Roi(18, 22, 8, 9)));
    ring.setName("cortex");
    up.setRoi(ring);
    move(up, corrected, null, "");
    move(up, corrected, null, "to=distorted");
    assertEquals("cortex", up.getRoi().getName());
    assertFalse(up.getRoi().contains(22, 26));
    assertEquals(ring.getContainedPoints().length, up.getRoi().getContainedPoints().length, 10);
    assertEquals(14, up.getRoi().getFloatBounds().y, 0.1);
    up.setRoi(new ij.gui.Line(10, 12, 30, 40));
    move(up, corrected, null, "");
    assertTrue(corrected.getRoi().isLine());
  }
}
