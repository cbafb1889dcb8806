package org.epiunwarp.imagej.macro;

import java.awt.EventQueue;
import java.awt.GraphicsEnvironment;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Spelling;

/**
 * Names options by a dialog's labels for a person and by their keys for a macro, and counts as
 * ImageJ does.
 */
final class ImageJSpelling implements Spelling {
  static final ThreadLocal<Boolean> BY_HAND = ThreadLocal.withInitial(() -> false);

  private static final List<Question> NAMED_BY_REMARKS =
      Arrays.asList(
          Questions.WORDS,
          Questions.DRY_RUN,
          Questions.REALIGN,
          Questions.KEEP_SLICES,
          Questions.OUTPUT_TYPE,
          Questions.MOTION_FROM,
          Questions.FIELD_FILE,
          Questions.FIELDMAP,
          Questions.BY_STRUCTURAL,
          Questions.READOUT,
          Questions.SECOND_READOUT,
          Questions.ACQPARAMS,
          Questions.COMBINE_SERIES,
          Questions.QUANTITATIVE,
          Questions.MIRRORED,
          Questions.SLICES,
          Questions.SAVE_PLAN,
          Questions.FIRST_VOLUMES,
          Questions.SECOND_VOLUMES,
          Questions.OVERWRITE,
          Questions.ROLE);

  /** The dialogs and the result's window write their texts on the event thread. */
  static boolean isForPerson() {
    return BY_HAND.get() || (!GraphicsEnvironment.isHeadless() && EventQueue.isDispatchThread());
  }

  @Override
  public String option(Option option) {
    Optional<Question> asked =
        option == Option.PE
            ? Optional.of(Questions.PHASE)
            : NAMED_BY_REMARKS.stream()
                .filter(question -> question.key.equalsIgnoreCase(option.name()))
                .findFirst();
    return asked
        .map(ImageJSpelling::name)
        .orElseGet(() -> "the command line's " + STANDARD.option(option));
  }

  private static String name(Question question) {
    if (!isForPerson()) {
      return '"' + question.key + '"';
    }
    String label = (question.equals(Questions.QUANTITATIVE) ? Questions.VALUES : question).label;
    return '"'
        + label.replaceFirst("^Or (a)", "A").replaceFirst(" \\(s\\)$", "")
        + '"'
        + (question.is(Question.Trait.ADVANCED) ? " (under Advanced)" : "");
  }

  @Override
  public String axis(int axis) {
    return "xyz".substring(axis, axis + 1);
  }

  @Override
  public int firstVolume() {
    return 1;
  }
}
