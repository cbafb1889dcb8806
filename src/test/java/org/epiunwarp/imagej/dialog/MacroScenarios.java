package org.epiunwarp.imagej.dialog;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.WindowManager;
import ij.measure.ResultsTable;
import ij.plugin.frame.Recorder;
import java.util.List;

/** Macros in an ImageJ that has a screen. */
final class MacroScenarios extends Scenarios {
  MacroScenarios(Desktop desktop, Recorder recorder) {
    super(desktop, recorder);
  }

  void theDocumentedMacroLineShowsItsResults() throws Exception {
    finish(
        macro(
            """
            run("Open Sample Pair");
            run("Correct EPI Distortion...", "first=[up] second=[down] phase=y solver=admm");
            """));
    for (String title :
        List.of(
            "up corrected", "down corrected", "up combined", "up field map", "up convergence")) {
      assertTrue(WindowManager.getImage(title).getWindow().isShowing(), title);
    }
    assertEquals(List.of(29), sliders("up corrected"));
    assertEquals(List.of(1, 29, 2), sliders("up before and after"));
    assertTrue(ResultsTable.getResultsTable("EPI Unwarp Results").getValue("ncc_after", 0) > 0.99);
    desktop.photograph(null, "macro");
  }

  void menuAndMacroGiveTheCommandLinesField() throws Exception {
    openTestPair();
    Thread command = menu(CORRECT + "...");
    desktop.click(previewed(), "OK");
    finish(command);
    alsoOpen(result("up"), "Field map", "up field map");
    finish(
        macro(
            """
            run("Open NIfTI...", "open=reference/fieldmap.nii.gz");
            selectImage("up.nii.gz"); rename("up"); selectImage("down.nii.gz"); rename("down");
            setBatchMode(true);
            run("Correct EPI Distortion...", "first=[up] second=[down] phase=y solver=admm");
            selectImage("up field map-1");
            setBatchMode("show");
            """));
    assertArrayEquals(pixels("fieldmap.nii.gz"), pixels("up field map"));
    assertArrayEquals(pixels("fieldmap.nii.gz"), pixels("up field map-1"));
    assertNull(WindowManager.getImage("up combined-1"));
  }

  void aMisspeltKeyStopsAMacro() throws Exception {
    openTestPair();
    Thread command =
        macro(
            "run('Correct EPI Distortion...', 'first=up.nii.gz secnod=down.nii.gz'); close('*');");
    assertTrue(dismiss("Macro Error").contains("\"secnod\""));
    finish(command);
    assertEquals(2, WindowManager.getImageCount());
  }
}
