package org.epiunwarp.imagej;

import org.epiunwarp.imagej.menu.BatchAction;
import org.epiunwarp.imagej.menu.MenuAction;
import org.scijava.command.Command;
import org.scijava.plugin.Plugin;

/** Batch Correct Folder, for SciJava. It is used like {@link CorrectFilesCommand}. */
@Plugin(
    type = Command.class,
    name = "epi-unwarp-batch",
    label = "Batch Correct EPI Folder",
    headless = true)
public final class BatchCommand extends FolderInputCommand {
  @Override
  MenuAction action() {
    return new BatchAction();
  }
}
