package org.epiunwarp.imagej.macro;

import ij.ImagePlus;
import java.io.File;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gathers a Command's inputs as an action's options. An input that is null was not given. */
public final class CommandInputs {
  private final List<Question> questions;
  private final Answers answers;

  public CommandInputs(List<Question> questions, @Nullable String macroLine) {
    this.questions = questions;
    answers = MacroLine.parse(macroLine == null ? "" : macroLine, questions);
  }

  public CommandInputs image(String key, @Nullable ImagePlus image) {
    if (image != null) {
      answers.setImage(MacroLine.question(key, questions), image);
    }
    return this;
  }

  public CommandInputs text(String key, @Nullable String text) {
    // SciJava's dialog gives an empty text for a question that was left alone.
    if (text != null && !text.isEmpty()) {
      answers.set(MacroLine.question(key, questions), text);
    }
    return this;
  }

  public CommandInputs path(String key, @Nullable File file) {
    return text(key, file == null ? null : file.getPath());
  }

  public Answers checked() {
    return answers.checked(questions);
  }
}
