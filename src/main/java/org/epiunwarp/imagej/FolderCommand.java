package org.epiunwarp.imagej;

import java.io.File;
import org.epiunwarp.imagej.macro.CommandInputs;
import org.epiunwarp.imagej.menu.FolderAction;
import org.epiunwarp.imagej.menu.MenuAction;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Correct Scanner Folder, for SciJava. It is used like {@link CorrectFilesCommand}. */
@Plugin(
    type = Command.class,
    name = "epi-unwarp-folder",
    label = "Correct EPI Scanner Folder",
    headless = true)
public final class FolderCommand implements Command {
  @Parameter(persist = false, style = "directory")
  private File input;

  @Parameter(persist = false, style = "directory")
  private File output;

  @Parameter(persist = false, required = false, description = "Any other keys, as in a macro.")
  private String options;

  @Override
  public void run() {
    MenuAction action = new FolderAction();
    action.runForCommand(
        new CommandInputs(action.questions, options)
            .path("input", input)
            .path("output", output)
            .checked());
  }
}
