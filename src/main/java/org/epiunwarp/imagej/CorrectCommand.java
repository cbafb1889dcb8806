package org.epiunwarp.imagej;

import ij.ImagePlus;
import java.util.List;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.CommandInputs;
import org.epiunwarp.imagej.menu.CorrectAction;
import org.epiunwarp.imagej.view.Results;
import org.epiunwarp.imagej.view.StatusBar;
import org.epiunwarp.progress.Progress;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/**
 * Correct EPI Distortion, for SciJava scripts. It needs no user interface.
 *
 * <pre>{@code
 * CommandModule done = commands.run(CorrectCommand.class, false, "first", up, "second", down).get();
 * ImagePlus field = (ImagePlus) done.getOutput("fieldMap");
 * }</pre>
 *
 * <p>The inputs are named like the macro's keys. Numbers are held as text, because SciJava would
 * turn a bad one into a default. Bad input throws {@link org.epiunwarp.InputException}.
 */
@Plugin(
    type = Command.class,
    name = "epi-unwarp-correct",
    label = "Correct EPI Distortion",
    headless = true)
@SuppressWarnings("UnusedVariable") // SciJava reads the outputs by reflection.
public final class CorrectCommand implements Command {
  @Parameter(persist = false, autoFill = false)
  private ImagePlus first;

  @Parameter(persist = false, autoFill = false, required = false)
  private ImagePlus second;

  @Parameter(persist = false, required = false)
  private String phase;

  @Parameter(persist = false, required = false)
  private String readout;

  @Parameter(persist = false, required = false)
  private String preset;

  @Parameter(persist = false, required = false)
  private String smoothness;

  @Parameter(persist = false, required = false)
  private String solver;

  @Parameter(persist = false, required = false)
  private String alpha;

  @Parameter(persist = false, required = false)
  private String beta;

  @Parameter(persist = false, required = false)
  private String levels;

  @Parameter(persist = false, required = false)
  private String preconditioner;

  @Parameter(persist = false, required = false, description = "Any other keys, as in a macro.")
  private String options;

  @Parameter(type = ItemIO.OUTPUT)
  private ImagePlus firstCorrected;

  @Parameter(type = ItemIO.OUTPUT)
  private ImagePlus secondCorrected;

  @Parameter(type = ItemIO.OUTPUT)
  private ImagePlus combined;

  @Parameter(type = ItemIO.OUTPUT)
  private ImagePlus fieldMap;

  @Parameter(type = ItemIO.OUTPUT)
  private ImagePlus convergence;

  @Parameter(type = ItemIO.OUTPUT)
  private ImagePlus beforeAndAfter;

  @Override
  public void run() {
    CorrectAction action = new CorrectAction();
    Answers given =
        new CommandInputs(action.questions, options)
            .image("first", first)
            .image("second", second)
            .text("phase", phase)
            .text("readout", readout)
            .text("preset", preset)
            .text("smoothness", smoothness)
            .text("solver", solver)
            .text("alpha", alpha)
            .text("beta", beta)
            .text("levels", levels)
            .text("preconditioner", preconditioner)
            .checked();
    StatusBar.following(
        listener -> action.run(given, listener, results -> take(results, listener)));
  }

  private Results take(Results results, Progress listener) {
    List<ImagePlus> corrected = results.corrected(listener);
    firstCorrected = corrected.get(0);
    secondCorrected = corrected.get(1);
    combined = results.combined(listener).get(0);
    fieldMap = results.fieldMap();
    convergence = results.convergence();
    beforeAndAfter = results.beforeAndAfter();
    return results;
  }
}
