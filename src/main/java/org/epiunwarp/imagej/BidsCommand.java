package org.epiunwarp.imagej;

import org.epiunwarp.imagej.menu.BidsAction;
import org.epiunwarp.imagej.menu.MenuAction;
import org.scijava.command.Command;
import org.scijava.plugin.Plugin;

/** Corrects a BIDS dataset, for SciJava. It is used like {@link CorrectFilesCommand}. */
@Plugin(
    type = Command.class,
    name = "epi-unwarp-bids",
    label = "Correct EPI BIDS Dataset",
    headless = true)
public final class BidsCommand extends FolderInputCommand {
  @Override
  MenuAction action() {
    return new BidsAction();
  }
}
