package org.epiunwarp.imagej;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImageJ;
import ij.WindowManager;
import ij.gui.PlotWindow;
import ij.gui.StackWindow;
import ij.measure.ResultsTable;
import ij.plugin.frame.Recorder;
import java.awt.Component;
import java.awt.Dialog;
import java.awt.EventQueue;
import java.awt.Scrollbar;
import java.awt.TextArea;
import java.awt.Window;
import java.awt.image.BufferedImage;
import java.io.BufferedReader;
import java.io.File;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JSlider;
import javax.swing.JTextArea;
import javax.swing.JTextField;

/**
 * What {@link DialogIT} does inside a real ImageJ. It knows the product only as a plugin. Each line
 * of standard input names a scenario, and is answered with its outcome.
 */
final class DialogScenarios {
  static final String PASSED = "Scenario passed";
  static final String FAILED = "Scenario failed";

  private static final String CORRECT = "Correct EPI Distortion";

  private final Desktop desktop;
  private final Recorder recorder = new Recorder();

  private DialogScenarios() throws Exception {
    desktop = new Desktop();
  }

  public static void main(String[] arguments) throws Exception {
    new ImageJ(ImageJ.EMBEDDED).setLocation(0, 0);
    DialogScenarios scenarios = new DialogScenarios();
    BufferedReader input =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String name = input.readLine(); name != null; name = input.readLine()) {
      try {
        scenarios.closeEverything();
        DialogScenarios.class.getDeclaredMethod(name).invoke(scenarios);
        System.out.println(PASSED);
      } catch (Exception e) {
        (e.getCause() == null ? e : e.getCause()).printStackTrace(System.out);
        scenarios.desktop.photograph(null, "failed-" + name);
        System.out.println(FAILED);
      }
    }
    System.exit(0);
  }

  private void closeEverything() throws Exception {
    EventQueue.invokeAndWait(
        () -> {
          Stream.of(Window.getWindows()).filter(Dialog.class::isInstance).forEach(Window::dispose);
          recorder.setBounds(620, 0, 980, 105);
        });
    IJ.runMacro(
        "close('*'); close('Log'); close('EPI Unwarp Results'); close('EPI Unwarp Batch');");
    // Closing one window activates another, which ImageJ records.
    desktop.settle();
    EventQueue.invokeAndWait(() -> recorderText().setText(""));
  }

  private TextArea recorderText() {
    return (TextArea)
        Desktop.parts(recorder).filter(TextArea.class::isInstance).findFirst().orElseThrow();
  }

  /** Starts a command as a click in the menu does, on a thread of its own. */
  private static Thread menu(String label) {
    return started(new Thread(new ij.Executer(label), label));
  }

  private static Thread macro(String code) {
    return started(new Thread(() -> IJ.runMacro(code), "Macro$"));
  }

  private static Thread started(Thread thread) {
    thread.start();
    return thread;
  }

  private static void finish(Thread command) throws Exception {
    Desktop.await(command.getName() + " to end", () -> !command.isAlive());
  }

  private static void openTestPair() throws Exception {
    finish(
        macro("run('Open NIfTI...', 'open=up.nii.gz'); run('Open NIfTI...', 'open=down.nii.gz');"));
  }

  private static float[] pixels(String title) {
    assertNotNull(
        WindowManager.getImage(title), title + " among " + List.of(WindowManager.getImageTitles()));
    return Stacks.pixels(WindowManager.getImage(title));
  }

  private static Dialog previewed() throws Exception {
    Dialog dialog = Desktop.dialog(CORRECT);
    Desktop.await("the preview", () -> label(dialog, "preview status").startsWith("Grey"));
    return dialog;
  }

  private static String label(Dialog dialog, String name) {
    return Desktop.part(dialog, JLabel.class, name).getText();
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

  /** Reads the message of an error's dialog, and closes it. */
  private static String dismiss(String title) throws Exception {
    Dialog dialog = Desktop.dialog(title);
    StringBuilder text = new StringBuilder();
    var lines = ij.gui.MultiLineLabel.class.getDeclaredField("lines");
    lines.setAccessible(true);
    for (Component part :
        Desktop.parts(dialog).filter(ij.gui.MultiLineLabel.class::isInstance).toList()) {
      text.append(String.join(" ", (String[]) lines.get(part)));
    }
    EventQueue.invokeAndWait(dialog::dispose);
    return text.toString();
  }

  void aNewUserCorrectsTheSample() throws Exception {
    Thread tooEarly = menu(CORRECT + "...");
    assertTrue(dismiss(CORRECT).contains("Open Sample Pair"));
    finish(tooEarly);
    finish(menu("Open Sample Pair"));
    float[] before = pixels("up");
    Thread command = menu(CORRECT + "...");
    Dialog dialog = previewed();
    assertEquals("y+, from the sidecar", label(dialog, "phase note"));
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
    desktop.photograph(help, "help");
    EventQueue.invokeAndWait(help::dispose);
    desktop.click(dialog, "OK");
    finish(command);
    assertArrayEquals(before, pixels("up"));
    assertEquals(8, WindowManager.getImageCount());
    assertInstanceOf(PlotWindow.class, WindowManager.getImage("up convergence").getWindow());
    assertTrue(ResultsTable.getResultsTable("EPI Unwarp Results").getValue("ncc_after", 0) > 0.99);
    desktop.photograph(null, "fiji-results");
    StackWindow combined = (StackWindow) WindowManager.getImage("up combined").getWindow();
    assertEquals(
        List.of(24),
        Desktop.parts(combined)
            .filter(Scrollbar.class::isInstance)
            .map(slider -> ((Scrollbar) slider).getValue())
            .toList());

    // Everything that was recorded replays, with whatever ImageJ added to it.
    float[] field = pixels("up field map");
    String recorded = recorderText().getText();
    closeEverything();
    finish(macro(recorded));
    assertArrayEquals(field, pixels("up field map"));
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
  }

  void menuAndMacroGiveTheCommandLinesField() throws Exception {
    openTestPair();
    Thread command = menu(CORRECT + "...");
    desktop.click(previewed(), "OK");
    finish(command);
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

  void choicesAreRecordedAndRememberedButNeverForAMacro() throws Exception {
    String first = "b0 [\"AP\"] 1\\2";
    IJ.newImage("unrelated", "8-bit ramp", 20, 20, 3);
    openTestPair();
    for (String title : List.of("up.nii.gz", "down.nii.gz")) {
      WindowManager.getImage(title).setProperties(null);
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
    Desktop.await("the progress bar", DialogScenarios::showsProgress);
    desktop.pressEscape(IJ.getInstance());
    finish(command);
    assertFalse(showsProgress());
    assertEquals(2, WindowManager.getImageCount());
    assertNull(ResultsTable.getResultsTable("EPI Unwarp Results"));
    assertEquals(0, new File(".").list((folder, name) -> name.contains("cancelled")).length);
    assertFalse(recorderText().getText().contains(CORRECT), recorderText().getText());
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
    fill("Batch Correct Folder", "input", ".", "output", "made/batch");
    assertEquals(
        "done", ResultsTable.getResultsTable("EPI Unwarp Batch").getStringValue("status", 0));
    fill("Compare Solvers", "output", "made/study", "iterations", "1", "levels", "1");
    assertTrue(ResultsTable.getResultsTable("EPI Unwarp Solvers").size() > 3);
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
            "batch/up/combined.nii.gz",
            "study/spectra.csv")) {
      assertEquals(-1, Files.mismatch(Path.of("made", name), Path.of("by hand", name)), name);
    }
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
}
