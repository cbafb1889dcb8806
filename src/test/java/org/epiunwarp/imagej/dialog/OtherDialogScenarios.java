package org.epiunwarp.imagej.dialog;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.WindowManager;
import ij.measure.ResultsTable;
import ij.plugin.frame.Recorder;
import java.awt.Dialog;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import javax.swing.JTable;

/** A person at the dialogs of the other menu entries. */
final class OtherDialogScenarios extends Scenarios {
  OtherDialogScenarios(Desktop desktop, Recorder recorder) {
    super(desktop, recorder);
  }

  void theOtherDialogsRecordLinesThatReplay() throws Exception {
    openTestPair();
    finish(
        macro(
            "run('Correct EPI Distortion...', 'first=up.nii.gz second=down.nii.gz'); close('*corrected');"));
    recorderText().setText("");
    fill("Apply Field Map");
    float[] applied = pixels("down corrected");
    fill("Save as NIfTI", "save", "made/it's saved.nii");
    fill("Correct Files", "first", "up.nii.gz", "second", "down.nii.gz", "output", "made/files");
    assertTrue(verdict(result("up")).startsWith("Corrected"));
    fill(
        "Apply to Files",
        "series",
        "up.nii.gz",
        "field",
        "made/files",
        "output",
        "made/applied.nii");
    fill("EPI Unwarp Options");
    fill("Batch Correct Folder", "input", ".", "output", "made/batch");
    assertEquals(
        "done", ResultsTable.getResultsTable("EPI Unwarp Batch").getStringValue("status", 0));
    fill("Compare Solvers", "output", "made/study", "iterations", "1", "levels", "1");
    assertTrue(ResultsTable.getResultsTable("EPI Unwarp Solvers").size() > 3);
    assertTrue(WindowManager.getImage("Solvers compared").getStackSize() > 3);
    desktop.photograph(null, "others");

    Files.move(Path.of("made"), Path.of("by hand"));
    WindowManager.getImage("down corrected").close();
    finish(
        macro(
            recorderText()
                .getText()
                .lines()
                .filter(line -> line.startsWith("run("))
                .collect(Collectors.joining())));
    assertArrayEquals(applied, pixels("down corrected"));
    for (String name :
        List.of(
            "it's saved.nii",
            "files/combined.nii.gz",
            "applied.nii",
            "batch/up/combined.nii.gz",
            "study/spectra.csv")) {
      assertEquals(-1, Files.mismatch(Path.of("made", name), Path.of("by hand", name)), name);
    }
  }

  void aSeriesIsRealignedFromItsOwnDialog() throws Exception {
    finish(menu("Open Sample Series"));
    finish(macro("selectImage('moving');"));
    recorderText().setText("");
    fill("Realign Series");
    assertEquals(17, WindowManager.getImage("moving realigned").getNFrames());
    String recorded = recorderText().getText();
    assertTrue(recorded.contains("run(\"Realign Series...\", \"series=[moving]\");"), recorded);
  }

  private void fill(String title, String... keysAndTexts) throws Exception {
    Thread command = menu(title + "...");
    Dialog dialog = Desktop.dialog(title);
    for (int i = 0; i < keysAndTexts.length; i += 2) {
      Desktop.enter(dialog, keysAndTexts[i], keysAndTexts[i + 1]);
    }
    desktop.photograph(dialog, title);
    desktop.click(dialog, "OK");
    finish(command);
  }

  void aScannersFolderIsPlannedBeforeItIsCorrected() throws Exception {
    Path export = Files.createDirectories(Path.of("export"));
    for (String name : List.of("up.nii.gz", "up.json", "down.nii.gz", "down.json")) {
      Files.copy(Path.of(name), export.resolve("se_" + name));
    }
    Files.copy(Path.of("up.nii.gz"), export.resolve("t1.nii.gz"));
    Files.writeString(
        export.resolve("t1.json"), "{\"ScanningSequence\": \"GR\", \"MRAcquisitionType\": \"3D\"}");
    Thread command = menu("Correct Scanner Folder...");
    Dialog dialog = Desktop.dialog("Correct Scanner Folder");
    Desktop.enter(dialog, "input", "export");
    Desktop.enter(dialog, "output", "exported");
    desktop.photograph(dialog, "folder");
    desktop.click(dialog, "OK");
    Dialog plan = Desktop.dialog("EPI Unwarp Plan");
    assertEquals(3, Desktop.part(plan, JTable.class, "table").getRowCount());
    assertFalse(Files.exists(Path.of("exported")));
    desktop.photograph(plan, "plan");
    desktop.click(plan, "Correct");
    Dialog done = Desktop.dialog("EPI Unwarp Folder");
    desktop.photograph(done, "folder-done");
    desktop.click(done, "Close");
    finish(command);

    assertTrue(Files.exists(Path.of("exported/se_up_corrected.nii.gz")));
    assertTrue(
        recorderText()
            .getText()
            .contains("run(\"Correct Scanner Folder...\", \"input=export output=exported\");"));
  }
}
