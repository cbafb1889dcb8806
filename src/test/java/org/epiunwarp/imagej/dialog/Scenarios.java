package org.epiunwarp.imagej.dialog;

import static org.junit.jupiter.api.Assertions.assertNotNull;

import ij.IJ;
import ij.WindowManager;
import ij.plugin.frame.Recorder;
import java.awt.Component;
import java.awt.Dialog;
import java.awt.EventQueue;
import java.awt.TextArea;
import java.awt.Window;
import java.util.List;
import java.util.stream.Stream;
import javax.swing.JLabel;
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
          Stream.of(Window.getWindows()).filter(Dialog.class::isInstance).forEach(Window::dispose);
          recorder.setBounds(620, 0, 980, 105);
        });
    IJ.runMacro(
        "close('*'); close('Log'); close('EPI Unwarp Results'); close('EPI Unwarp Batch');");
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
