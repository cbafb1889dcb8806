package org.epiunwarp.imagej;

import java.io.File;
import org.epiunwarp.imagej.macro.CommandInputs;
import org.epiunwarp.imagej.menu.FilesAction;
import org.epiunwarp.imagej.menu.MenuAction;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/**
 * Correct Files, for SciJava scripts and for {@code --run}, which cannot pass options to the menu.
 *
 * <pre>{@code
 * fiji --headless --run org.epiunwarp.imagej.CorrectFilesCommand \
 *     "first='up.nii.gz',second='down.nii.gz',output='results'"
 * }</pre>
 *
 * <p>The inputs are named like the macro's keys. Bad input throws {@link
 * org.epiunwarp.InputException}.
 */
@Plugin(
    type = Command.class,
    name = "epi-unwarp-correct-files",
    label = "Correct EPI Files",
    headless = true)
public final class CorrectFilesCommand implements Command {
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
    MenuAction action = new FilesAction();
    action.runForCommand(
        new CommandInputs(action.questions, options)
            .path("first", first)
            .path("second", second)
            .path("output", output)
            .checked());
  }
}
