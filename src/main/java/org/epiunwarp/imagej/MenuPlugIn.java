package org.epiunwarp.imagej;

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

/** What plugins.config names: runs an entry from the menu or a macro. Not public API. */
public final class MenuPlugIn implements PlugIn {
  @Override
  public void run(String name) {
    Entry entry = entry(name);
    String line = Macro.getOptions();
    boolean byHand = line == null && !GraphicsEnvironment.isHeadless();
    if (byHand && EventQueue.isDispatchThread()) {
      // The dialog could not be drawn while this thread waits for it.
      new Thread(() -> run(name), entry.label).start();
      return;
    }
    // ImageJ would record the label alone, and even after Cancel.
    boolean recorded = IJ.recording() && entry.label.equals(Recorder.getCommand());
    Recorder.disableCommandRecording();
    try {
      Options options =
          byHand ? entry.ask() : MacroLine.parse(line == null ? "" : line, entry.fields);
      if (options == null) {
        throw new CancellationException();
      }
      String replay = MacroLine.format(options.checked(entry.fields), entry.fields);
      Windows windows = new Windows(byHand && IJ.getInstance() != null);
      List<ImagePlus> images = StatusBar.following(listener -> entry.run(options, listener));
      // ImageJ records each new window as selected, and those lines must follow ours.
      if (recorded) {
        record(entry.label, replay);
      }
      windows.show(images);
    } catch (CancellationException e) {
      IJ.showStatus(entry.title() + " was cancelled.");
      Macro.abort();
    } catch (InputException | UncheckedIOException | OutOfMemoryError e) {
      Messages.stop(entry.title(), Messages.of(e));
    } catch (NoClassDefFoundError e) {
      // ImageJ would say nothing.
      Messages.stop(
          entry.title(),
          "A library is missing ("
              + e.getMessage()
              + "). In plain ImageJ, install the jar whose name ends in -all.jar.");
    }
  }

  static Entry entry(String name) {
    switch (name) {
      case "correct":
        return new CorrectEntry();
      case "apply":
        return new ApplyEntry();
      case "files":
        return new FilesEntry();
      case "batch":
        return new BatchEntry();
      case "compare":
        return new CompareEntry();
      case "sample":
        return new SampleEntry();
      case "open":
        return new OpenEntry();
      case "save":
        return new SaveEntry();
      default:
        throw new IllegalArgumentException("plugins.config names an unknown entry: " + name);
    }
  }

  /** The recorder's own way of joining options leaves quotes and backslashes unescaped. */
  private static void record(String label, String options) {
    Recorder.recordString(
        (Recorder.scriptMode() ? "IJ.run(\"" : "run(\"")
            + label
            + (options.isEmpty() ? "" : "\", \"" + Recorder.fixString(options))
            + "\");\n");
  }
}
