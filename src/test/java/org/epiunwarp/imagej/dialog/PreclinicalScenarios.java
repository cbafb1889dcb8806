package org.epiunwarp.imagej.dialog;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.WindowManager;
import ij.gui.Roi;
import ij.plugin.frame.Recorder;
import ij.plugin.frame.RoiManager;
import java.awt.Component;
import java.awt.Dialog;
import java.awt.EventQueue;
import java.awt.Frame;
import java.awt.Menu;
import java.awt.Point;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.swing.JTable;
import javax.swing.JTextArea;
import org.epiunwarp.imagej.Stacks;

/** A physicist with ParaVision's scans, maps and regions. */
final class PreclinicalScenarios extends Scenarios {
  PreclinicalScenarios(Desktop desktop, Recorder recorder) {
    super(desktop, recorder);
  }

  private void replay() throws Exception {
    String recorded =
        recorderText()
            .getText()
            .lines()
            .filter(line -> line.startsWith("run("))
            .collect(Collectors.joining());
    closeEverything();
    finish(macro(recorded));
  }

  void aBrukerStudyIsOpenedAndItsMapAndRegionsAreMoved() throws Exception {

    Menu ours = ij.Menus.getImageJMenu("Plugins>EPI Unwarp");
    assertEquals(
        "Correct EPI Distortion...|Correct Scanner Folder...|Apply Field Map...|-|Files and Batches|More Tools|Open and Save|-|EPI Unwarp Options...",
        IntStream.range(0, ours.getItemCount())
            .mapToObj(n -> ours.getItem(n).getLabel())
            .collect(Collectors.joining("|")));
    Thread command = menu("Open Bruker...");
    chooseFiles("mouse");
    finish(command);
    finish(macro("selectImage('5_se_epi'); makeOval(7, 17, 10, 9);"));
    command = menu(CORRECT + "...");
    Dialog dialog = previewed();
    Point ok = Desktop.part(dialog, Component.class, "OK").getLocationOnScreen();
    desktop.click(dialog, "realign");
    assertEquals(ok, Desktop.part(previewed(), Component.class, "OK").getLocationOnScreen());
    desktop.click(dialog, "realign");
    desktop.photograph(previewed(), "bruker");
    desktop.click(dialog, "OK");
    finish(command);
    Frame result = result("5_se_epi");
    alsoOpen(result, "Corrected scans", "5_se_epi corrected");
    assertNotNull(WindowManager.getImage("5_se_epi corrected").getRoi());
    desktop.photograph(null, "bruker-result");

    desktop.click(result, "Apply to Another Series...");
    Dialog apply = Desktop.dialog("Apply Field Map");
    Desktop.choose(apply, "series", "7_adc");
    assertEquals("a quantity: it is declared a map", label(apply, "values note"));
    desktop.photograph(apply, "fiji-apply");
    desktop.click(apply, "OK");
    assertEquals(886, new ij.process.StackStatistics(shown("7_adc corrected")).max, 0.5);

    finish(
        macro(
            "selectImage('5_se_epi'); roiManager('add'); setSlice(5); makeLine(4, 6, 18, 25); roiManager('add'); roiManager('deselect');"));
    command = menu("Move Selection...");
    Dialog move = Desktop.dialog("Move Selection");
    assertEquals("5_se_epi corrected", Desktop.chosen(move, "corrected"));
    desktop.click(move, "manager");
    desktop.photograph(move, "fiji-selection");
    desktop.click(move, "OK");
    finish(command);
    String recorded = recorderText().getText();
    assertFalse(
        recorded.substring(0, recorded.indexOf("Move Selection")).contains("newArray"), recorded);
    finish(
        macro(
            "run('Move Selection...', 'distorted=5_se_epi corrected=[5_se_epi corrected] to=distorted manager');"));
    desktop.photograph(null, "regions");
    Roi[] regions = RoiManager.getInstance().getRoisAsArray();
    assertEquals(6, regions.length);
    assertEquals(5, regions[3].getPosition());
    assertNotEquals(17, regions[2].getFloatBounds().y, 0.2);
    assertEquals(17, regions[4].getFloatBounds().y, 0.1);
    EventQueue.invokeAndWait(RoiManager.getInstance()::close);
  }

  void aPlanIsEditedAndItsMacroReplays() throws Exception {

    Thread command = menu("Correct Scanner Folder...");
    Dialog dialog = Desktop.dialog("Correct Scanner Folder");
    Desktop.enter(dialog, "input", "rat");
    Desktop.enter(dialog, "output", "rat out");
    desktop.click(dialog, "OK");
    Dialog plan = Desktop.dialog("EPI Unwarp Plan");
    JTable table = Desktop.part(plan, JTable.class, "table");
    JTextArea headline = Desktop.part(plan, JTextArea.class, "headline");
    desktop.photograph(plan, "plan-unpaired");
    EventQueue.invokeAndWait(() -> table.setValueAt("down", 1, 1));
    Desktop.await("the complaint", () -> headline.getText().contains("\"down\" is not"));
    desktop.click(plan, "Correct");
    desktop.photograph(plan, "plan-refused");
    EventQueue.invokeAndWait(() -> table.setValueAt("y-", 1, 1));
    Desktop.await("the new plan", () -> headline.getText().startsWith("2 of the 3"));
    desktop.photograph(plan, "fiji-plan");
    desktop.click(plan, "Correct");
    Dialog done = Desktop.dialog("EPI Unwarp Folder");
    desktop.click(done, "Open Result");
    shown("5_se_epi_corrected.nii.gz");
    desktop.photograph(null, "outcomes");
    desktop.click(done, "Close");
    finish(command);

    Files.delete(Path.of("rat out/6_se_epi_corrected.nii.gz"));
    replay();
    assertTrue(Files.exists(Path.of("rat out/6_se_epi_corrected.nii.gz")));
  }

  void imagesOfOneTitleAreToldApartAndNoResultIsLostUnasked() throws Exception {
    String open =
        "run('Open NIfTI...', 'open=up.nii.gz'); rename('2dseq'); run('Open NIfTI...', 'open=down.nii.gz'); rename('2dseq');";
    finish(macro(open));
    Thread command = menu(CORRECT + "...");
    Dialog dialog = previewed();
    assertEquals("2dseq #2", Desktop.chosen(dialog, "second"));
    desktop.click(dialog, "OK");
    finish(command);
    Frame result = result("2dseq");
    desktop.click(result, "Close");
    Dialog question = Desktop.dialog("Close the Result");
    desktop.photograph(null, "close");
    desktop.click(question, "Open Them");
    float[] corrected = Stacks.pixels(shown("2dseq corrected"));
    Desktop.await("the result to close", () -> !result.isShowing());

    String recorded =
        recorderText()
            .getText()
            .lines()
            .filter(line -> line.contains(CORRECT))
            .collect(Collectors.joining());
    closeEverything();
    finish(macro(open + recorded));
    assertArrayEquals(corrected, pixels("2dseq corrected"));
  }

  void aRefusalComesBackInItsDialogWithTheChoices() throws Exception {
    openTestPair();
    finish(
        macro(
            "run('Open NIfTI...', 'open=reference/fieldmap.nii.gz'); newImage('plain', '32-bit ramp', 20, 20, 3);"));
    Thread command = menu("Apply Field Map...");
    Dialog first = Desktop.dialog("Apply Field Map");
    Desktop.choose(first, "values", "labels");
    desktop.click(first, "OK");
    Desktop.await("the dialog to go", () -> !first.isShowing());
    Dialog again = Desktop.dialog("Apply Field Map");
    assertTrue(Desktop.part(again, JTextArea.class, "problem").getText().startsWith("plain: "));
    assertEquals("labels", Desktop.chosen(again, "values"));
    desktop.photograph(again, "refused");
    Desktop.choose(again, "series", "up.nii.gz");
    desktop.click(again, "OK");
    finish(command);
    assertEquals(
        1, recorderText().getText().lines().filter(line -> line.contains("values=labels")).count());
  }

  void aMapOrAStructuralScanGivesTheField() throws Exception {

    for (String name : List.of("up.nii.gz", "fieldmap.nii", "magnitude.nii")) {
      finish(macro("run('Open NIfTI...', 'open=single/" + name + "');"));
    }
    for (String source : List.of("fieldmap", "structural")) {
      Thread command = menu("Correct by Map or Structural Scan...");
      Dialog dialog = Desktop.dialog("Correct by Map or Structural Scan");
      Desktop.choose(dialog, "first", "up.nii.gz");
      Desktop.choose(dialog, source, source.equals("fieldmap") ? "fieldmap.nii" : "magnitude.nii");
      if (source.equals("fieldmap")) {
        Desktop.choose(dialog, "fieldmap_2", "magnitude.nii");
      }
      desktop.photograph(dialog, "by-" + source);
      desktop.click(dialog, "OK");
      Dialog done = Desktop.dialog("EPI Unwarp Result");
      desktop.photograph(null, "by-" + source + "-result");
      desktop.click(done, "Close");
      finish(command);
    }
    assertFalse(Arrays.equals(pixels("up corrected"), pixels("up corrected-1")));
  }
}
