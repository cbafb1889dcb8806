package org.epiunwarp.imagej.menu;

import ij.ImagePlus;
import java.util.Collections;
import java.util.List;
import javax.swing.JLabel;
import org.epiunwarp.InputException;
import org.epiunwarp.format.dicom.Dcm2niix;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.Messages;
import org.epiunwarp.imagej.macro.Preferences;
import org.epiunwarp.imagej.macro.Question;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Refusal;
import org.jspecify.annotations.Nullable;

/** Sets the {@link Preferences}. A macro changes only those that it names. */
final class OptionsAction extends MenuAction {
  private static final String ON = "on";
  private static final Question CONVERTER =
      new Question(
              Question.Kind.SCAN,
              "dcm2niix",
              "dcm2niix",
              "The program that reads DICOM, its folder, or MRIcroGL's. Left empty, it is searched for.")
          .checkedBy(OptionsAction::checkConverter);
  private static final Question OPENS_NIFTI =
      new Question(
              Question.Kind.CHOICE,
              "open_nifti",
              "Open NIfTI for Fiji",
              "Whether Fiji's File > Open, open() and a drop read NIfTI with EPI Unwarp.")
          .offering(ON, "off")
          // No default, so that either is recorded.
          .byDefault("")
          .checkedBy(OptionsAction::checkSwitch);

  OptionsAction() {
    super("EPI Unwarp Options...");
    Collections.addAll(questions, CONVERTER, OPENS_NIFTI);
  }

  @Override
  @Nullable Answers ask() {
    return ask(
        questions,
        form -> {
          form.enter(CONVERTER, Preferences.converter());
          form.enter(OPENS_NIFTI, Preferences.opensNifti() ? ON : "off");
          try {
            form.addBelowRows(new JLabel("Now in use: " + Dcm2niix.find()));
          } catch (InputException absent) {
            form.complain(absent.remark().spelt(Messages.SPELLING));
          }
        });
  }

  @Override
  public List<ImagePlus> run(Answers answers, Progress listener) {
    if (answers.has(CONVERTER)) {
      Preferences.setConverter(
          answers.given(CONVERTER) == null
              ? ""
              : answers.path(CONVERTER).toAbsolutePath().toString());
    }
    if (answers.isGiven(OPENS_NIFTI)) {
      Preferences.setOpensNifti(answers.text(OPENS_NIFTI).equals(ON));
    }
    return Collections.emptyList();
  }

  private static void checkConverter(String place) {
    if (Dcm2niix.at(place) == null) {
      throw InputException.of(
          Refusal.BAD_OPTION,
          place,
          "there is no program here that can be run. Choose dcm2niix, or the folder that holds it.");
    }
  }

  private static void checkSwitch(String text) {
    if (!text.matches("on|off")) {
      throw new InputException(
          Refusal.BAD_OPTION.say("open_nifti must be on or off, not \"%s\".", text));
    }
  }
}
