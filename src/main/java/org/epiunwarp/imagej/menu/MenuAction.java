package org.epiunwarp.imagej.menu;

import ij.ImagePlus;
import java.util.ArrayList;
import java.util.List;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.imagej.dialog.Form;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.Question;
import org.jspecify.annotations.Nullable;

/** A menu entry: what it asks for, and what it does with the answers. */
public abstract class MenuAction {
  /** As in plugins.config. */
  public final String label;

  public final List<Question> questions = new ArrayList<>();

  MenuAction(String label) {
    this.label = label;
  }

  /** Asks a person, and waits. Null means that they cancelled. */
  @Nullable Answers ask() {
    return Form.ask(title(), questions, form -> {});
  }

  /** Does the work, and returns the images to show. Nothing is shown before all are finished. */
  public abstract List<ImagePlus> run(Answers answers, ProgressListener listener);

  final String title() {
    return label.replace("...", "");
  }
}
