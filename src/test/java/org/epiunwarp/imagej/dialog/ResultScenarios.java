package org.epiunwarp.imagej.dialog;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.WindowManager;
import ij.gui.PlotWindow;
import ij.measure.ResultsTable;
import ij.plugin.frame.Recorder;
import java.awt.Component;
import java.awt.Dialog;
import java.awt.Frame;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.swing.JLabel;
import javax.swing.JSlider;

/** A person who opens scans of their own, and goes on from the result's window. */
final class ResultScenarios extends Scenarios {
  ResultScenarios(Desktop desktop, Recorder recorder) {
    super(desktop, recorder);
  }

  void aWarningIsShownInFullAndEverythingIsSavedAfterwards() throws Exception {
    Thread command = menu(CORRECT + "...");
    desktop.click(Desktop.dialog(CORRECT), "Open Scans...");
    chooseFiles("up.nii.gz", "down.nii.gz");
    Dialog dialog = previewed();
    Desktop.choose(dialog, "first", "up.nii.gz");
    Desktop.choose(dialog, "second", "down.nii.gz");
    previewed();
    Desktop.choose(dialog, "phase", "x");
    Desktop.await("the note", () -> label(dialog, "phase note").equals("x (left-right)"));
    desktop.photograph(previewed(), "contradicted");
    desktop.click(dialog, "OK");
    finish(command);
    Frame result = result("up");
    assertTrue(verdict(result).startsWith("Corrected, but read"), verdict(result));
    assertTrue(verdict(result).contains("leave out \"Phase encoding\""), verdict(result));
    desktop.photograph(result, "warned");

    // The results need none of the inputs' windows.
    IJ.runMacro("close('*');");
    desktop.click(result, "Save All...");
    Dialog save = Desktop.dialog("Save All");
    Desktop.enter(save, "output", "saved later");
    desktop.photograph(save, "save");
    desktop.click(save, "OK");
    Desktop.await(
        "the saving",
        () ->
            Desktop.part(result, JLabel.class, "status").getText().equals("Saved in saved later"));
    for (String name : List.of("report.html", "report.json", "second_corrected.nii.gz")) {
      assertTrue(Files.exists(Path.of("saved later", name)), name);
    }
    alsoOpen(result, "Corrected scans", "down corrected");

    String recorded = recorderText().getText();
    float[] corrected = pixels("down corrected");
    closeEverything();
    finish(macro(recorded));
    assertArrayEquals(corrected, pixels("down corrected"));
  }

  void theFieldIsAppliedToASeriesThatIsOpenedMeanwhile() throws Exception {
    openTestPair();
    Thread command = menu(CORRECT + "...");
    desktop.click(previewed(), "OK");
    finish(command);
    desktop.click(result("up"), "Apply to Another Series...");
    Dialog apply = Desktop.dialog("Apply Field Map");
    assertEquals("up field map", Desktop.chosen(apply, "field"));
    desktop.click(apply, "series open");
    chooseFiles("down.nii.gz");
    Desktop.await("the series", () -> Desktop.chosen(apply, "series").startsWith("down"));
    desktop.photograph(null, "apply");
    desktop.click(apply, "OK");

    assertEquals(40, shown("down-1 corrected").getNSlices());
  }

  void aMovingSeriesIsRealignedAndItsMotionShown() throws Exception {
    finish(menu("Open Sample Series"));
    assertEquals(List.of(19, 1), sliders("moving"));
    WindowManager.getImage("moving").setPosition(1, 15, 1);
    Thread command = menu(CORRECT + "...");
    Dialog dialog = previewed();
    assertEquals(15, Desktop.part(dialog, JSlider.class, "slice").getValue());
    desktop.click(dialog, "realign");
    desktop.click(previewed(), "OK");
    finish(command);
    Frame result = result("moving");

    assertInstanceOf(PlotWindow.class, shown("moving motion").getWindow());
    assertEquals(17, ResultsTable.getResultsTable("moving motion table").size());
    alsoOpen(result, "Corrected scans", "moving corrected");
    assertEquals(List.of(15, 1), sliders("moving corrected"));
    assertTrue(recorderText().getText().contains("second=[reversed] realign\");"));
    desktop.photograph(null, "realigned");
    desktop.photograph(WindowManager.getImage("moving motion").getWindow(), "fiji-motion");
  }

  void furtherScansUnfoldInTheDialogAndAreRecorded() throws Exception {
    openTestPair();
    openTestPair();
    Thread command = menu(CORRECT + "...");
    Dialog dialog = previewed();
    assertFalse(Desktop.part(dialog, Component.class, "fourth").isShowing());
    Desktop.choose(dialog, "third", "up.nii.gz");
    assertTrue(Desktop.part(dialog, Component.class, "fourth").isShowing());
    Desktop.choose(dialog, "fourth", "down.nii.gz");
    desktop.photograph(previewed(), "four");
    desktop.click(dialog, "OK");
    finish(command);

    assertTrue(verdict(result("up-1")).contains("also rests on up.nii.gz, down.nii.gz"));
    assertTrue(recorderText().getText().contains("third=[up.nii.gz] fourth=[down.nii.gz]"));
    alsoOpen(result("up-1"), "Corrected scans", "down corrected");
  }
}
