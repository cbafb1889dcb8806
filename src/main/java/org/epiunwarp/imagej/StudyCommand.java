package org.epiunwarp.imagej;

import java.io.File;
import org.epiunwarp.imagej.macro.CommandInputs;
import org.epiunwarp.imagej.menu.MenuAction;
import org.epiunwarp.imagej.menu.StudyAction;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Compare Solvers on files, for SciJava. It is used like {@link CorrectFilesCommand}. */
@Plugin(
    type = Command.class,
    name = "epi-unwarp-study",
    label = "Compare EPI Solvers",
    headless = true)
public final class StudyCommand implements Command {
  @Parameter(persist = false, style = "both")
  private File first;

  @Parameter(persist = false, required = false, style = "both")
  private File second;

  @Parameter(persist = false, style = "directory")
  private File output;

  @Parameter(persist = false, required = false, description = "Any other keys, as in a macro.")
  private String options;

  @Override
  public void run() {
    MenuAction action = new StudyAction();
    action.runForCommand(
        new CommandInputs(action.questions, options)
            .path("first", first)
            .path("second", second)
            .path("output", output)
            .checked());
  }
}
