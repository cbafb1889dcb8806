package org.epiunwarp.imagej;

import java.io.File;
import org.epiunwarp.imagej.macro.CommandInputs;
import org.epiunwarp.imagej.menu.ApplyFilesAction;
import org.epiunwarp.imagej.menu.MenuAction;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Apply to Files, for SciJava. It is used like {@link CorrectFilesCommand}. */
@Plugin(
    type = Command.class,
    name = "epi-unwarp-apply-files",
    label = "Apply Field to Files",
    headless = true)
public final class ApplyFilesCommand implements Command {
  @Parameter(persist = false, style = "both")
  private File series;

  @Parameter(persist = false, required = false, style = "both")
  private File field;

  @Parameter(persist = false, style = "save")
  private File output;

  @Parameter(persist = false, required = false, description = "Any other keys, as in a macro.")
  private String options;

  @Override
  public void run() {
    MenuAction action = new ApplyFilesAction();
    action.runForCommand(
        new CommandInputs(action.questions, options)
            .path("series", series)
            .path("field", field)
            .path("output", output)
            .checked());
  }
}
