package org.epiunwarp.imagej.macro;

import ij.ImagePlus;
import java.math.BigDecimal;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.epiunwarp.InputException;
import org.epiunwarp.imagej.image.OpenImages;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.settings.Setting;
import org.jspecify.annotations.Nullable;

/** What was entered for an action's questions, by a person, a macro or a Command. */
public final class Answers {
  public static final String ON = "true";

  private final Map<String, String> texts = new HashMap<>();
  private final Map<String, ImagePlus> images = new HashMap<>();

  /** Null leaves the question as it is. */
  public Answers set(Question question, @Nullable String text) {
    if (text != null) {
      texts.put(question.key, text);
    }
    return this;
  }

  public Answers setImage(Question question, ImagePlus image) {
    images.put(question.key, image);
    return set(question, OpenImages.reference(image));
  }

  public boolean has(Question question) {
    return texts.containsKey(question.key);
  }

  public String text(Question question) {
    return texts.getOrDefault(question.key, question.fallback());
  }

  /** An image counts even if it has no title. */
  public boolean isGiven(Question question) {
    return images.containsKey(question.key) || !text(question).isEmpty();
  }

  /** Null when the question is blank or automatic. */
  public @Nullable String given(Question question) {
    String text = text(question).trim();
    return text.isEmpty() || text.equalsIgnoreCase(Setting.AUTO) ? null : text;
  }

  public @Nullable Double number(Question question) {
    String text = given(question);
    return text == null ? null : number(question.key, text);
  }

  static double number(String key, String text) {
    try {
      return new BigDecimal(text).doubleValue();
    } catch (NumberFormatException e) {
      throw new InputException(
              Refusal.BAD_OPTION.say(key + " must be a number, not \"" + text + "\"."))
          .causedBy(e);
    }
  }

  public boolean isOn(Question question) {
    return text(question).equals(ON);
  }

  public Path path(Question question) {
    try {
      return Paths.get(text(question));
    } catch (InvalidPathException e) {
      throw new InputException(
              Refusal.BAD_OPTION.say(
                  question.key
                      + ": \""
                      + text(question)
                      + "\" cannot be a path here. "
                      + e.getReason()
                      + "."))
          .causedBy(e);
    }
  }

  /** Null when the question is blank. */
  public @Nullable Path optionalPath(Question question) {
    return text(question).isEmpty() ? null : path(question);
  }

  public ImagePlus image(Question question) {
    ImagePlus image = images.get(question.key);
    return image != null ? image : OpenImages.find(question.key, text(question));
  }

  /** Refuses what is missing or wrong, as far as the text alone shows it. */
  public Answers checked(List<Question> questions) {
    for (Question question : questions) {
      if (question.is(Question.Trait.REQUIRED) && !isGiven(question)) {
        throw new InputException(
            Refusal.BAD_OPTION.say(
                question.label
                    + " is not given"
                    + (ImageJSpelling.isForPerson()
                        ? ""
                        : " (in a macro, " + question.key + "=[...])")
                    + ". "
                    + question.help));
      }
      String text = given(question);
      if (text != null) {
        question.check(text);
      }
    }
    return this;
  }
}
