package org.epiunwarp.imagej.dialog;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.Prefs;
import ij.WindowManager;
import ij.gui.PlotWindow;
import ij.measure.ResultsTable;
import ij.plugin.frame.Recorder;
import java.awt.Component;
import java.awt.Dialog;
import java.awt.EventQueue;
import java.awt.Frame;
import java.awt.image.BufferedImage;
import java.io.File;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JSlider;
import javax.swing.JTextArea;
import javax.swing.JTextField;

/** A person at the dialog of Correct EPI Distortion. */
final class CorrectScenarios extends Scenarios {
  CorrectScenarios(Desktop desktop, Recorder recorder) {
    super(desktop, recorder);
  }

  void aNewUserCorrectsTheSample() throws Exception {
    // A first run has no preferences.
    Prefs.set("epiunwarp.open.Corrected_scans", null);
    Thread command = menu(CORRECT + "...");
    Dialog offer = Desktop.dialog(CORRECT);
    desktop.photograph(offer, "offer");
    desktop.click(offer, "Open the Sample");
    Dialog dialog = previewed();
    float[] before = pixels("up");
    assertEquals("y+ (posterior to anterior), from the sidecar", label(dialog, "phase note"));
    assertEquals("0.057, from the sidecar", label(dialog, "readout note"));
    Desktop.parts(dialog)
        .filter(part -> part instanceof JComboBox || part instanceof JTextField)
        .forEach(
            control -> assertNotNull(((JComponent) control).getToolTipText(), control.getName()));
    desktop.photograph(dialog, "fiji-dialog");
    Component canvas = Desktop.part(dialog, Component.class, "preview");
    int[] middle = picture(canvas);
    WindowManager.getImage("up").setSlice(24);
    Desktop.await("the slice", () -> Desktop.part(dialog, JSlider.class, "slice").getValue() == 24);
    assertFalse(Arrays.equals(middle, picture(canvas)));
    WindowManager.getImage("down").setSlice(24);
    desktop.click(dialog, "Help");
    Dialog help = Desktop.dialog("EPI Unwarp Help");
    // A window manager keeps a window above its owner.
    assertEquals(dialog, help.getOwner());
    assertFalse(help.getBounds().intersects(dialog.getBounds()));
    desktop.photograph(null, "help");
    desktop.pressEscape(help);
    Desktop.await("Help to close", () -> !help.isShowing());
    desktop.click(dialog, "Help");
    assertEquals(help, Desktop.dialog("EPI Unwarp Help"));
    desktop.click(dialog, "OK");
    finish(command);
    assertFalse(help.isShowing());
    assertArrayEquals(before, pixels("up"));
    readTheResult();

    // Everything that was recorded replays, with whatever ImageJ added to it.
    float[] field = pixels("up field map");
    String recorded = recorderText().getText();
    closeEverything();
    finish(macro(recorded));
    assertArrayEquals(field, pixels("up field map"));
  }

  private void readTheResult() throws Exception {
    Frame result = result("up");
    shown("down corrected");
    assertEquals(4, WindowManager.getImageCount());
    assertNull(WindowManager.getWindow("Log"));
    assertTrue(
        verdict(result).startsWith("Corrected, with no reason found to doubt it."),
        verdict(result));
    assertEquals(24, Desktop.part(result, JSlider.class, "slice").getValue());
    Component flicker = Desktop.part(result, Component.class, "picture");
    int[] after = picture(flicker);
    desktop.click(result, "Before");
    assertFalse(Arrays.equals(after, picture(flicker)));
    desktop.photograph(null, "before");
    desktop.click(result, "After");

    alsoOpen(result, "Field map", "up field map");
    alsoOpen(result, "Convergence plot", "up convergence");
    assertInstanceOf(PlotWindow.class, WindowManager.getImage("up convergence").getWindow());
    desktop.photograph(null, "results");
    desktop.photograph(result, "fiji-verdict");
    desktop.photograph(WindowManager.getImage("up field map").getWindow(), "fiji-field");
    desktop.click(result, "Convergence plot");
    Desktop.await("the plot to close", () -> WindowManager.getImage("up convergence") == null);
    assertEquals(List.of(24), sliders("up field map"));
  }

  void choicesAreRecordedAndRememberedButNeverForAMacro() throws Exception {
    String first = "b0 [\"AP\"] 1\\2";
    IJ.newImage("unrelated", "8-bit ramp", 20, 20, 3);
    openTestPair();
    for (String title : List.of("up.nii.gz", "down.nii.gz")) {
      WindowManager.getImage(title).setProperties(null);
      WindowManager.getImage(title).setFileInfo(null);
    }
    WindowManager.getImage("up.nii.gz").setTitle(first);
    IJ.selectWindow("unrelated");
    Thread command = menu(CORRECT + "...");
    Dialog dialog = previewed();
    assertEquals(first, Desktop.chosen(dialog, "first"));
    assertEquals("down.nii.gz", Desktop.chosen(dialog, "second"));
    assertEquals("y, detected from the pair", label(dialog, "phase note"));
    desktop.click(dialog, "Advanced");
    Desktop.enter(dialog, "smoothness", "abc");
    JTextArea problem = Desktop.part(dialog, JTextArea.class, "problem");
    Desktop.await("the complaint", () -> problem.getText().contains("\"abc\""));
    desktop.click(dialog, "OK");
    assertTrue(dialog.isShowing());
    desktop.photograph(dialog, "advanced");
    Desktop.enter(dialog, "smoothness", "10");
    Desktop.choose(dialog, "solver", "gn");
    desktop.click(previewed(), "OK");
    finish(command);
    alsoOpen(result(first), "Field map", first + " field map");
    String recorded =
        recorderText()
            .getText()
            .lines()
            .filter(line -> line.contains(CORRECT))
            .collect(Collectors.joining());
    assertTrue(recorded.endsWith("second=[down.nii.gz] smoothness=10 solver=gn\");"), recorded);
    finish(macro(recorded + recorded.replace(" smoothness=10 solver=gn", "")));
    assertArrayEquals(pixels(first + " field map"), pixels(first + " field map-1"));
    assertFalse(Arrays.equals(pixels(first + " field map"), pixels(first + " field map-2")));

    command = menu(CORRECT + "...");
    dialog = previewed();
    assertEquals(first, Desktop.chosen(dialog, "first"));
    assertEquals("gn", Desktop.chosen(dialog, "solver"));
    assertTrue(Desktop.part(dialog, Component.class, "solver").isShowing());
    desktop.click(dialog, "Defaults");
    desktop.click(previewed(), "OK");
    finish(command);
    // The choice of images is remembered too.
    shown(first + " field map-3");
    assertArrayEquals(pixels(first + " field map-2"), pixels(first + " field map-3"));
  }

  void cancelAndEscapeLeaveNothing() throws Exception {
    openTestPair();
    Thread command = menu(CORRECT + "...");
    desktop.click(previewed(), "Cancel");
    finish(command);
    command = menu(CORRECT + "...");
    desktop.pressEscape(Desktop.dialog(CORRECT));
    finish(command);

    // This would run for hours.
    command =
        macro(
            "run('Correct EPI Distortion...', 'first=up.nii.gz second=down.nii.gz output=cancelled"
                + " iterations=100000 tolerance=0'); File.saveString('', 'cancelled');");
    Thread running = command;
    Desktop.await("the solver", () -> Arrays.toString(running.getStackTrace()).contains(".solve."));
    Desktop.await("the progress bar", CorrectScenarios::showsProgress);
    desktop.pressEscape(IJ.getInstance());
    finish(command);
    assertFalse(showsProgress());
    assertEquals(2, WindowManager.getImageCount());
    assertNull(ResultsTable.getResultsTable("EPI Unwarp Results"));
    assertEquals(0, new File(".").list((folder, name) -> name.contains("cancelled")).length);
    assertFalse(recorderText().getText().contains(CORRECT), recorderText().getText());
  }

  private static int[] picture(Component canvas) throws Exception {
    BufferedImage image =
        new BufferedImage(canvas.getWidth(), canvas.getHeight(), BufferedImage.TYPE_INT_RGB);
    EventQueue.invokeAndWait(() -> canvas.paint(image.getGraphics()));
    return image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
  }

  private static boolean showsProgress() throws Exception {
    var shown = ij.gui.ProgressBar.class.getDeclaredField("showBar");
    shown.setAccessible(true);
    return shown.getBoolean(IJ.getInstance().getProgressBar());
  }
}
