package org.epiunwarp.imagej.menu;

import ij.ImagePlus;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.epiunwarp.imagej.dialog.Form;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.Question;
import org.epiunwarp.imagej.view.StatusBar;
import org.epiunwarp.imagej.view.Windows;
import org.epiunwarp.progress.Progress;
import org.jspecify.annotations.Nullable;

/** A menu entry: what it asks for, and what it does with the answers. */
public abstract class MenuAction {
  /** As in plugins.config. */
  public final String label;

  public final List<Question> questions = new ArrayList<>();

  /** Enters again what a job has refused. Null until a dialog has asked. */
  private @Nullable Consumer<Form> restore;

  MenuAction(String label) {
    this.label = label;
  }

  /** Asks a person, and waits. Null means that they cancelled. */
  @Nullable Answers ask() {
    return ask(questions, form -> {});
  }

  final @Nullable Answers ask(List<Question> asked, Consumer<Form> prepare) {
    Consumer<Form> earlier = restore == null ? form -> {} : restore;
    restore = earlier;
    return Form.ask(title(), asked, prepare.andThen(earlier));
  }

  /** Whether it has a dialog, which will then start with these answers and the reason. */
  final boolean takesBack(Answers refused, String why) {
    restore = restore == null ? null : form -> form.restore(refused, why);
    return restore != null;
  }

  /** Does the work, and returns the images to show. Nothing is shown before all are finished. */
  public abstract List<ImagePlus> run(Answers answers, Progress listener);

  final String title() {
    return label.replace("...", "");
  }

  /** Does the work for a person, and returns what shows it. */
  Runnable runByHand(Answers answers, Progress listener) {
    return runAndThenShow(answers, listener, true);
  }

  final Runnable runAndThenShow(Answers answers, Progress listener, boolean arranged) {
    Windows windows = new Windows(arranged);
    List<ImagePlus> images = run(answers, listener);
    return () -> windows.show(images);
  }

  /** Does the work with the status bar, and leaves showing the images to SciJava. */
  public final List<ImagePlus> runForCommand(Answers answers) {
    return StatusBar.following(listener -> run(answers, listener));
  }
}
