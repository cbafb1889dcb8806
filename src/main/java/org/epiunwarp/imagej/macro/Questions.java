package org.epiunwarp.imagej.macro;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.epiunwarp.InputException;
import org.epiunwarp.job.folder.BatchJob;
import org.epiunwarp.job.series.OutputType;
import org.epiunwarp.job.series.Realigning;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.ReadoutTime;
import org.epiunwarp.scan.ScanNames;
import org.epiunwarp.scan.Values;
import org.epiunwarp.settings.Setting;
import org.jspecify.annotations.Nullable;

/** The questions that several actions share. */
public final class Questions {
  public static final Question FIRST =
      image("first", "First image", "A scan or a series, in one phase-encoding direction.");
  public static final Question SECOND =
      new Question(
          Question.Kind.IMAGE,
          "second",
          "Second image",
          "The same, in the opposite direction. None is needed if the first holds both. Without one, use Correct by Map or Structural Scan.");

  public static final Question PHASE =
      phase(
          "The axis along which the images are distorted: x is across and y is down. A sign"
              + " adds the first image's polarity, which only the sign of the field in Hz needs.",
          Question.Trait.REMEMBERED);
  public static final Question READOUT =
      readout(
          "The total readout time in seconds. Without it the images are corrected just as"
              + " well, but the field map is in voxels and not in Hz.",
          Question.Trait.REMEMBERED);

  public static final Question OWN_PHASE =
      phase(
          "The axis along which the scan is distorted, where no header gives it: x is across and y is down.",
          Question.Trait.REMEMBERED);
  public static final Question OWN_READOUT =
      readout(
          "The total readout time in seconds, where no header gives it. A map needs it, and a structural scan does not.",
          Question.Trait.REMEMBERED);

  public static final Question SERIES_PHASE =
      phase(
          "The series' own direction, where it has no sidecar or differs from the pair.",
          Question.Trait.ADVANCED);
  public static final Question SERIES_READOUT =
      readout(
          "The series' own total readout time, where it has no sidecar or differs from the pair.",
          Question.Trait.ADVANCED);

  public static final Question SLICES =
      new Question(
              Question.Kind.TEXT,
              "slices",
              "Slices per volume",
              "For a series that opened as one flat stack, volume after volume. Auto goes by DICOM headers, by the other scan or by a repeating pattern.",
              Question.Trait.ADVANCED)
          .byDefault(Setting.AUTO)
          .checkedBy(Questions::checkSlices);

  public static final Question FIRST_VOLUMES = volumes("first", "First");
  public static final Question SECOND_VOLUMES = volumes("second", "Second");

  private static final String RESULTS = "The folder for the images, the tables and the plots.";

  public static final Question OUTPUT =
      new Question(
          Question.Kind.FOLDER,
          "output",
          "Results folder",
          RESULTS,
          Question.Trait.REQUIRED,
          Question.Trait.REMEMBERED);
  public static final Question ALSO_SAVE =
      new Question(
          Question.Kind.FOLDER,
          "output",
          "Save in",
          RESULTS + " Left empty, nothing is saved yet.");
  public static final Question OVERWRITE =
      flag("overwrite", "Overwrite", "Replace files of the same names.");
  public static final Question SECOND_READOUT =
      new Question(
              Question.Kind.TEXT,
              "second_readout",
              "Second's readout (s)",
              "The second scan's total readout time, if it differs from the first's. It is 0 for an image that has no distortion.",
              Question.Trait.ADVANCED)
          .byDefault(Setting.AUTO)
          .checkedBy(
              text -> {
                if (Answers.number("second_readout", text) != 0) {
                  checkSeconds("second_readout", text);
                }
              });
  public static final Question ACQPARAMS =
      new Question(
          Question.Kind.FILE,
          "acqparams",
          "FSL's acqparams",
          "FSL's table of directions and readout times, in place of the sidecars. With it, the first scan alone may hold both directions.",
          Question.Trait.ADVANCED);
  public static final Question COMBINE_SERIES =
      flag(
          "combine_series",
          "Combine every volume",
          "Both series must hold the same diffusion directions.",
          Question.Trait.ADVANCED);
  public static final Question ITK_WARPS =
      flag(
          "itk_warps",
          "Save warps for ITK and ANTs",
          "Add each scan's warp to the saved results.",
          Question.Trait.ADVANCED);
  public static final Question REALIGN =
      flag(
          "realign",
          "Realign each series",
          "Also undo head motion within a series and, for diffusion, eddy currents and lost slices, in the same resampling.");
  public static final Question KEEP_SLICES =
      flag(
          "keep_slices",
          "Keep lost slices",
          "When realigning, list lost slices but do not replace them.",
          Question.Trait.ADVANCED);
  public static final Question OUTPUT_TYPE =
      new Question(
              Question.Kind.CHOICE,
              "output_type",
              "Save series as",
              "int16, with a slope, is about as small as the scanner's own files.",
              Question.Trait.ADVANCED)
          .offering("float32", "int16")
          .checkedBy(OutputType::parse);
  public static final Question FIELD_FILE =
      new Question(
          Question.Kind.SCAN,
          "field",
          "Field",
          "A results folder, or the file of a field map in Hz. Left empty, the series can only be realigned.",
          Question.Trait.REMEMBERED);
  public static final Question FIELDMAP =
      new Question(
          Question.Kind.SCAN,
          "fieldmap",
          "Or a gradient-echo map",
          "In place of a second scan: the map's phase or field, or its DICOM folder. Its other images are found beside it.");
  public static final Question STRUCTURAL_FILE =
      new Question(
          Question.Kind.SCAN,
          "structural",
          "Or a structural scan",
          "In place of a second scan: a T1- or T2-weighted scan of the same head. Its field is weaker than a measured one.");
  public static final Question BY_STRUCTURAL =
      flag(
          "structural",
          "Use structural scans",
          "Infer a field from a T1- or T2-weighted scan, for runs that have no measured one.");
  public static final Question MOTION_FROM =
      new Question(
          Question.Kind.FILE,
          "motion_from",
          "Motion from",
          "Another echo of the run, or its magnitude, in which to find where the head lay.",
          Question.Trait.ADVANCED);
  public static final Question WORDS =
      new Question(
              Question.Kind.TEXT,
              "words",
              "Names differ in",
              "Two files are a pair if their names differ only in such a word: first/second.",
              Question.Trait.REQUIRED,
              Question.Trait.REMEMBERED)
          .byDefault(BatchJob.USUAL_WORDS)
          .checkedBy(BatchJob::checkWords);

  public static final Question DRY_RUN =
      flag(
          "dry_run",
          "Only show the plan",
          "List what would be paired and why, and write nothing.",
          Question.Trait.ADVANCED);
  public static final Question VALUES =
      new Question(
              Question.Kind.CHOICE,
              "values",
              "The values are",
              "Signal is scaled as it is stretched. A measured quantity, such as ADC or T2, is only moved. Labels are not even mixed. Auto goes by the header.")
          .offering(Setting.AUTO, "signal", "quantity", "labels")
          .checkedBy(Questions::parseValues);
  public static final Question LABELS =
      flag("labels", "Labels", "As values=labels.", Question.Trait.MACRO_ONLY);
  public static final Question QUANTITATIVE =
      flag("quantitative", "Quantity", "As values=quantity.", Question.Trait.MACRO_ONLY);
  public static final Question MIRRORED =
      flag(
          "mirrored",
          "The second scan is mirrored",
          "Flip it back along its phase-encoding axis. Some reconstructions store a reversed scan so.",
          Question.Trait.ADVANCED);
  public static final Question BVAL = table("bval", "b-values", "a series");
  public static final Question BVEC = table("bvec", "Directions", "a series");
  public static final Question SECOND_BVAL =
      table("second_bval", "Second's b-values", "the second series").after(BVAL);
  public static final Question SECOND_BVEC =
      table("second_bvec", "Second's directions", "the second series").after(BVEC);
  public static final Question PLAN =
      new Question(
          Question.Kind.FILE,
          "plan",
          "Edited plan",
          "A table with each series' direction, readout time and field, as Save Plan writes it.",
          Question.Trait.ADVANCED);
  public static final Question SAVE_PLAN =
      new Question(
          Question.Kind.NEW_FILE,
          "save_plan",
          "Save Plan...",
          "Write the plan as a table, and correct nothing.",
          Question.Trait.MACRO_ONLY);
  public static final Question ROLE =
      new Question(
              Question.Kind.CHOICE,
              "as",
              "Acquired as",
              "The scan of the pair whose direction and head position the series shares. Auto goes"
                  + " by the series' sidecar.")
          .offering(Setting.AUTO, "first", "second", "third", "fourth")
          .checkedBy(ScanNames::parse);

  private Questions() {}

  public static Question image(String key, String label, String help) {
    return new Question(Question.Kind.IMAGE, key, label, help, Question.Trait.REQUIRED);
  }

  /** The questions for a pair, and then one for each further scan that a field can have. */
  public static List<Question> scans(Question first, Question second, String noun) {
    List<Question> all = new ArrayList<>(Arrays.asList(first, second));
    for (int scan = 2; scan < ScanNames.MOST; scan++) {
      String key = ScanNames.of(scan);
      String label = Character.toUpperCase(key.charAt(0)) + key.substring(1) + " " + noun;
      all.add(
          new Question(
                  first.kind,
                  key,
                  label,
                  "A further scan of the same field, in any direction that its header states.")
              .after(all.get(scan - 1)));
    }
    return Collections.unmodifiableList(all);
  }

  static Question flag(String key, String label, String help, Question.Trait... traits) {
    return new Question(Question.Kind.FLAG, key, label, help, traits);
  }

  /** A file or folder that must be given, and that the dialog remembers. */
  public static Question path(Question.Kind kind, String key, String label, String help) {
    return new Question(kind, key, label, help, Question.Trait.REQUIRED, Question.Trait.REMEMBERED);
  }

  public static Realigning realigning(Answers answers) {
    return Realigning.of(answers.isOn(REALIGN), answers.isOn(KEEP_SLICES));
  }

  public static OutputType outputType(Answers answers) {
    String text = answers.given(OUTPUT_TYPE);
    return text == null ? OutputType.FLOAT32 : OutputType.parse(text);
  }

  /** Zero when it is not given. */
  public static int slices(Answers answers) {
    String text = answers.given(SLICES);
    return text == null ? 0 : Integer.parseInt(text);
  }

  private static Question phase(String help, Question.Trait trait) {
    return new Question(Question.Kind.CHOICE, "phase", "Phase encoding", help, trait)
        .offering(Setting.AUTO, "x", "y", "z", "x+", "x-", "y+", "y-", "z+", "z-")
        .checkedBy(Questions::checkPhase);
  }

  private static Question readout(String help, Question.Trait trait) {
    return new Question(Question.Kind.TEXT, "readout", "Readout time (s)", help, trait)
        .byDefault(Setting.AUTO)
        .checkedBy(text -> checkSeconds("readout", text));
  }

  private static Question volumes(String key, String label) {
    return new Question(
            Question.Kind.TEXT,
            key + "_volumes",
            label + "'s volumes, from 0",
            "The volumes to estimate the field from, counted from 0, as in 0,4-6. Auto takes the unweighted ones that are like each other and like the other scan.",
            Question.Trait.ADVANCED)
        .byDefault(Setting.AUTO);
  }

  private static Question table(String key, String label, String whose) {
    return new Question(
        Question.Kind.FILE,
        key,
        label,
        "FSL's ."
            + key.replace("second_", "")
            + " file, for "
            + whose
            + " that has no table of its own. Realigning diffusion needs it.",
        Question.Trait.ADVANCED);
  }

  /** Null leaves it to the header. */
  public static @Nullable Values values(Answers answers) {
    String text = answers.given(VALUES);
    if (answers.isOn(LABELS) || answers.isOn(QUANTITATIVE)) {
      return answers.isOn(LABELS) ? Values.LABELS : Values.QUANTITY;
    }
    return text == null ? null : parseValues(text);
  }

  private static Values parseValues(String text) {
    return Stream.of(Values.values())
        .filter(values -> values.name().equalsIgnoreCase(text))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    Refusal.BAD_OPTION.say(
                        "values must be auto, signal, quantity or labels, not \"%s\".", text)));
  }

  private static void checkPhase(String text) {
    if (!text.matches("(?i)[xyzijk][+-]?")) {
      throw new InputException(
          Refusal.BAD_OPTION.say(
              "phase must be auto, x, y or z, with + or - if you know it, not \"" + text + "\"."));
    }
  }

  private static void checkSeconds(String key, String text) {
    new ReadoutTime(key + " \"" + text + "\"", Answers.number(key, text), false);
  }

  private static void checkSlices(String text) {
    if (!text.matches("[1-9][0-9]{0,5}")) {
      throw new InputException(
          Refusal.BAD_OPTION.say("slices must be a whole number above 0, not \"" + text + "\"."));
    }
  }
}
