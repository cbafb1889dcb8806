package org.epiunwarp.imagej.menu;

import ij.IJ;
import ij.ImagePlus;
import ij.Macro;
import ij.plugin.PlugIn;
import ij.plugin.frame.Recorder;
import java.awt.EventQueue;
import java.awt.GraphicsEnvironment;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.epiunwarp.InputException;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.MacroLine;
import org.epiunwarp.imagej.macro.Messages;
import org.epiunwarp.imagej.view.StatusBar;
import org.epiunwarp.imagej.view.Windows;

/** What plugins.config names: runs an entry from the menu or a macro. Not public API. */
public final class MenuPlugIn implements PlugIn {
  @Override
  public void run(String name) {
    MenuAction action = action(name);
    String line = Macro.getOptions();
    boolean byHand = line == null && !GraphicsEnvironment.isHeadless();
    if (byHand && EventQueue.isDispatchThread()) {
      // The dialog could not be drawn while this thread waits for it.
      new Thread(() -> run(name), action.label).start();
      return;
    }
    // ImageJ would record the label alone, and even after Cancel.
    boolean recorded = IJ.recording() && action.label.equals(Recorder.getCommand());
    Recorder.disableCommandRecording();
    try {
      Answers answers =
          byHand ? action.ask() : MacroLine.parse(line == null ? "" : line, action.questions);
      if (answers == null) {
        throw new CancellationException();
      }
      String replay = MacroLine.format(answers.checked(action.questions), action.questions);
      Windows windows = new Windows(byHand && IJ.getInstance() != null);
      List<ImagePlus> images = StatusBar.following(listener -> action.run(answers, listener));
      // ImageJ records each new window as selected, and those lines must follow ours.
      if (recorded) {
        record(action.label, replay);
      }
      windows.show(images);
    } catch (CancellationException e) {
      IJ.showStatus(action.title() + " was cancelled.");
      Macro.abort();
    } catch (InputException | UncheckedIOException | OutOfMemoryError e) {
      Messages.stop(action.title(), Messages.of(e));
    } catch (NoClassDefFoundError e) {
      // ImageJ would say nothing.
      Messages.stop(
          action.title(),
          "A library is missing ("
              + e.getMessage()
              + "). In plain ImageJ, install the jar whose name ends in -all.jar.");
    }
  }

  public static MenuAction action(String name) {
    switch (name) {
      case "correct":
        return new CorrectAction();
      case "apply":
        return new ApplyAction();
      case "files":
        return new FilesAction();
      case "batch":
        return new BatchAction();
      case "compare":
        return new CompareAction();
      case "sample":
        return new SampleAction();
      case "open":
        return new OpenAction();
      case "save":
        return new SaveAction();
      default:
        throw new IllegalArgumentException("plugins.config names an unknown entry: " + name);
    }
  }

  /** The recorder's own way of joining options leaves quotes and backslashes unescaped. */
  private static void record(String label, String answers) {
    Recorder.recordString(
        (Recorder.scriptMode() ? "IJ.run(\"" : "run(\"")
            + label
            + (answers.isEmpty() ? "" : "\", \"" + Recorder.fixString(answers))
            + "\");\n");
  }
}
