package org.epiunwarp.imagej;

import java.io.File;
import org.epiunwarp.imagej.macro.CommandInputs;
import org.epiunwarp.imagej.menu.BatchAction;
import org.epiunwarp.imagej.menu.MenuAction;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Batch Correct Folder, for SciJava. It is used like {@link CorrectFilesCommand}. */
@Plugin(
    type = Command.class,
    name = "epi-unwarp-batch",
    label = "Batch Correct EPI Folder",
    headless = true)
public final class BatchCommand implements Command {
  @Parameter(persist = false, style = "directory")
  private File input;

  @Parameter(persist = false, style = "directory")
  private File output;

  @Parameter(persist = false, required = false, description = "Any other keys, as in a macro.")
  private String options;

  @Override
  public void run() {
    MenuAction action = new BatchAction();
    action.runForCommand(
        new CommandInputs(action.questions, options)
            .path("input", input)
            .path("output", output)
            .checked());
  }
}
