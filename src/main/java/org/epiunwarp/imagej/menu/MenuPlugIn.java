package org.epiunwarp.imagej.menu;

import ij.IJ;
import ij.Macro;
import ij.plugin.PlugIn;
import ij.plugin.frame.Recorder;
import java.awt.EventQueue;
import java.awt.GraphicsEnvironment;
import java.util.concurrent.CancellationException;
import org.epiunwarp.InputException;
import org.epiunwarp.imagej.dialog.ScanChooser;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.MacroLine;
import org.epiunwarp.imagej.macro.Messages;
import org.epiunwarp.imagej.macro.Preferences;
import org.epiunwarp.imagej.view.StatusBar;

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
    Messages.reporting(
        action.title(),
        () -> {
          Preferences.restore();
          if (byHand) {
            runByHand(action, recorded);
          } else {
            Answers answers = MacroLine.parse(line == null ? "" : line, action.questions);
            perform(action, answers, false, recorded);
          }
        });
  }

  static void runByHand(MenuAction action, boolean recorded) {
    Messages.forPerson(
        () -> {
          for (Answers answers = action.ask(); answers != null; answers = action.ask()) {
            try {
              perform(action, answers, IJ.getInstance() != null, recorded);
              return;
            } catch (InputException refused) {
              if (!action.takesBack(answers, Messages.of(refused))) {
                throw refused;
              }
            }
          }
          throw new CancellationException();
        });
  }

  private static void perform(
      MenuAction action, Answers answers, boolean byHand, boolean recorded) {
    answers.checked(action.questions);
    Runnable show =
        StatusBar.following(
            listener ->
                byHand
                    ? action.runByHand(answers, listener)
                    : action.runAndThenShow(answers, listener, false));
    // ImageJ records each new window as selected, and those lines must follow ours.
    if (recorded) {
      record(action.label, MacroLine.format(answers, action.questions));
    }
    show.run();
  }

  public static MenuAction action(String name) {
    switch (name) {
      case "correct":
        return new CorrectAction();
      case "single":
        return new SingleScanAction();
      case "apply":
        return new ApplyAction();
      case "realign":
        return new RealignAction();
      case "files":
        return new FilesAction();
      case "batch":
        return new BatchAction();
      case "compare":
        return new CompareAction();
      case "sample":
        return new SampleAction();
      case "open":
        return new OpenAction(ScanChooser.OPEN_NIFTI);
      case "dicom":
        return new OpenAction(ScanChooser.OPEN_DICOM);
      case "bruker":
        return new OpenAction(ScanChooser.OPEN_BRUKER);
      case "selection":
        return new SelectionAction();
      case "apply files":
        return new ApplyFilesAction();
      case "options":
        return new OptionsAction();
      case "sample series":
        return new SampleSeriesAction();
      case "folder":
        return new FolderAction();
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
