package org.epiunwarp.imagej.dialog;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;

import ij.IJ;
import ij.ImagePlus;
import ij.Prefs;
import ij.WindowManager;
import ij.plugin.frame.Recorder;
import java.awt.Component;
import java.awt.Dialog;
import java.awt.EventQueue;
import java.awt.Frame;
import java.awt.Scrollbar;
import java.awt.TextArea;
import java.awt.Window;
import java.io.File;
import java.util.List;
import java.util.stream.Stream;
import javax.swing.JFileChooser;
import javax.swing.JFrame;
import javax.swing.JLabel;
import javax.swing.JTextPane;
import org.epiunwarp.imagej.Stacks;

/** The steps that scenarios share. They know the product only as a plugin of a real ImageJ. */
abstract class Scenarios {
  static final String CORRECT = "Correct EPI Distortion";

  final Desktop desktop;
  private final Recorder recorder;

  Scenarios(Desktop desktop, Recorder recorder) {
    this.desktop = desktop;
    this.recorder = recorder;
  }

  void closeEverything() throws Exception {
    EventQueue.invokeAndWait(
        () -> {
          Stream.of(Window.getWindows())
              .filter(window -> window instanceof Dialog || window instanceof JFrame)
              .forEach(Window::dispose);
          recorder.setBounds(620, 0, 746, 105);
        });
    for (String offer : List.of("Field_map", "Corrected_scans")) {
      Prefs.set("epiunwarp.open." + offer, false);
    }
    Stream.of(WindowManager.getNonImageTitles())
        .filter(title -> title.endsWith(" table"))
        .forEach(title -> IJ.runMacro("close('" + title + "');"));
    IJ.runMacro(
        "close('*'); close('Log'); close('EPI Unwarp Results'); close('EPI Unwarp Batch'); close('EPI Unwarp Folder');");
    // Closing one window activates another, which ImageJ records.
    desktop.settle();
    EventQueue.invokeAndWait(() -> recorderText().setText(""));
  }

  TextArea recorderText() {
    return (TextArea)
        Desktop.parts(recorder).filter(TextArea.class::isInstance).findFirst().orElseThrow();
  }

  /** Starts a command as a click in the menu does, on a thread of its own. */
  static Thread menu(String label) {
    return started(new Thread(new ij.Executer(label), label));
  }

  static Thread macro(String code) {
    return started(new Thread(() -> IJ.runMacro(code), "Macro$"));
  }

  private static Thread started(Thread thread) {
    thread.start();
    return thread;
  }

  static void finish(Thread command) throws Exception {
    Desktop.await(command.getName() + " to end", () -> !command.isAlive());
  }

  static void openTestPair() throws Exception {
    finish(
        macro("run('Open NIfTI...', 'open=up.nii.gz'); run('Open NIfTI...', 'open=down.nii.gz');"));
  }

  static float[] pixels(String title) {
    assertNotNull(
        WindowManager.getImage(title), title + " among " + List.of(WindowManager.getImageTitles()));
    return Stacks.pixels(WindowManager.getImage(title));
  }

  static Frame result(String stem) throws Exception {
    return Desktop.frame(stem + ": EPI Unwarp result");
  }

  static String verdict(Frame result) {
    return Desktop.part(result, JTextPane.class, "verdict").getText();
  }

  /** Ticks a box of the result's window, and waits for an image that it opens. */
  void alsoOpen(Frame result, String box, String title) throws Exception {
    desktop.click(result, box);
    shown(title);
  }

  static ImagePlus shown(String title) throws Exception {
    Desktop.await(
        title,
        () ->
            WindowManager.getImage(title) != null
                && WindowManager.getImage(title).isVisible()
                && Thread.getAllStackTraces().keySet().stream()
                    .noneMatch(thread -> thread.getName().equals("EPI Unwarp result")));
    return WindowManager.getImage(title);
  }

  /** What each slider of an image's window says. */
  List<Integer> sliders(String title) {
    desktop.settle();
    return Desktop.parts(WindowManager.getImage(title).getWindow())
        .filter(Scrollbar.class::isInstance)
        .map(slider -> ((Scrollbar) slider).getValue())
        .toList();
  }

  /** Chooses files in the chooser that is showing. */
  void chooseFiles(String... names) throws Exception {
    Dialog dialog = Desktop.dialog("Open Scans");
    JFileChooser chooser =
        (JFileChooser)
            Desktop.parts(dialog).filter(JFileChooser.class::isInstance).findFirst().orElseThrow();
    assertFalse(chooser.accept(new File("up.json")));
    EventQueue.invokeAndWait(
        () ->
            chooser.setSelectedFiles(
                Stream.of(names)
                    .map(name -> new File(name).getAbsoluteFile())
                    .toArray(File[]::new)));
    desktop.photograph(dialog, "chooser");
    desktop.click(dialog, "Open");
  }

  static Dialog previewed() throws Exception {
    Dialog dialog = Desktop.dialog(CORRECT);
    Desktop.await("the preview", () -> label(dialog, "preview status").startsWith("Grey"));
    return dialog;
  }

  static String label(Dialog dialog, String name) {
    return Desktop.part(dialog, JLabel.class, name).getText();
  }

  /** Reads the message of an error's dialog, and closes it. */
  static String dismiss(String title) throws Exception {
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
}
