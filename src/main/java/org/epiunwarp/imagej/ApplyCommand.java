package org.epiunwarp.imagej;

import ij.ImagePlus;
import java.util.List;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.CommandInputs;
import org.epiunwarp.imagej.menu.ApplyAction;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Apply Field Map, for SciJava scripts. It is used like {@link CorrectCommand}. */
@Plugin(type = Command.class, name = "epi-unwarp-apply", label = "Apply Field Map", headless = true)
public final class ApplyCommand implements Command {
  @Parameter(persist = false, autoFill = false)
  private ImagePlus series;

  @Parameter(persist = false, autoFill = false)
  private ImagePlus field;

  @Parameter(persist = false, required = false)
  private String as;

  @Parameter(persist = false, required = false, description = "Any other keys, as in a macro.")
  private String options;

  @SuppressWarnings("UnusedVariable") // SciJava reads it by reflection.
  @Parameter(type = ItemIO.OUTPUT)
  private ImagePlus corrected;

  @Override
  public void run() {
    ApplyAction action = new ApplyAction();
    Answers given =
        new CommandInputs(action.questions, options)
            .image("series", series)
            .image("field", field)
            .text("as", as)
            .checked();
    List<ImagePlus> images = action.runForCommand(given);
    // A plot of the motion may come first.
    corrected = images.get(images.size() - 1);
  }
}
