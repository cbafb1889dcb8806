package org.epiunwarp.imagej;

import java.io.File;
import org.epiunwarp.imagej.macro.CommandInputs;
import org.epiunwarp.imagej.menu.MenuAction;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;

/** Runs a menu entry from the files of a pair to a folder. */
abstract class PairInputCommand implements Command {
  @Parameter(persist = false, style = "both")
  private File first;

  @Parameter(persist = false, required = false, style = "both")
  private File second;

  @Parameter(persist = false, style = "directory")
  private File output;

  @Parameter(persist = false, required = false, description = "Any other keys, as in a macro.")
  private String options;

  abstract MenuAction action();

  @Override
  public final void run() {
    MenuAction action = action();
    action.runForCommand(
        new CommandInputs(action.questions, options)
            .path("first", first)
            .path("second", second)
            .path("output", output)
            .checked());
  }
}
