package org.epiunwarp.imagej;

import java.io.File;
import org.epiunwarp.imagej.macro.CommandInputs;
import org.epiunwarp.imagej.menu.BidsAction;
import org.epiunwarp.imagej.menu.MenuAction;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Corrects a BIDS dataset, for SciJava. It is used like {@link CorrectFilesCommand}. */
@Plugin(
    type = Command.class,
    name = "epi-unwarp-bids",
    label = "Correct EPI BIDS Dataset",
    headless = true)
public final class BidsCommand implements Command {
  @Parameter(persist = false, style = "directory")
  private File input;

  @Parameter(persist = false, style = "directory")
  private File output;

  @Parameter(persist = false, required = false, description = "Any other keys, as in a macro.")
  private String options;

  @Override
  public void run() {
    MenuAction action = new BidsAction();
    action.runForCommand(
        new CommandInputs(action.questions, options)
            .path("input", input)
            .path("output", output)
            .checked());
  }
}
