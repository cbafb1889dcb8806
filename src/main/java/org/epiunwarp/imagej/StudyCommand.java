package org.epiunwarp.imagej;

import org.epiunwarp.imagej.menu.MenuAction;
import org.epiunwarp.imagej.menu.StudyAction;
import org.scijava.command.Command;
import org.scijava.plugin.Plugin;

/** Compare Solvers on files, for SciJava. It is used like {@link CorrectFilesCommand}. */
@Plugin(
    type = Command.class,
    name = "epi-unwarp-study",
    label = "Compare EPI Solvers",
    headless = true)
public final class StudyCommand extends PairInputCommand {
  @Override
  MenuAction action() {
    return new StudyAction();
  }
}
