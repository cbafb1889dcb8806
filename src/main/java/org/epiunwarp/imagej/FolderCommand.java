package org.epiunwarp.imagej;

import org.epiunwarp.imagej.menu.FolderAction;
import org.epiunwarp.imagej.menu.MenuAction;
import org.scijava.command.Command;
import org.scijava.plugin.Plugin;

/** Correct Scanner Folder, for SciJava. It is used like {@link CorrectFilesCommand}. */
@Plugin(
    type = Command.class,
    name = "epi-unwarp-folder",
    label = "Correct EPI Scanner Folder",
    headless = true)
public final class FolderCommand extends FolderInputCommand {
  @Override
  MenuAction action() {
    return new FolderAction();
  }
}
