package org.epiunwarp.imagej;

import org.epiunwarp.imagej.menu.FilesAction;
import org.epiunwarp.imagej.menu.MenuAction;
import org.scijava.command.Command;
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
public final class CorrectFilesCommand extends PairInputCommand {
  @Override
  MenuAction action() {
    return new FilesAction();
  }
}
