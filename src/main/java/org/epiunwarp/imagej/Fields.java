package org.epiunwarp.imagej;

import java.util.Objects;
import org.epiunwarp.InputException;
import org.epiunwarp.scan.ReadoutTime;
import org.epiunwarp.settings.Setting;

/** The fields that several entries share. */
final class Fields {
  static final Field FIRST =
      image("first", "First image", "A scan or a series, in one phase-encoding direction.");
  static final Field SECOND =
      image("second", "Second image", "The same, in the opposite direction.");

  static final Field PHASE =
      phase(
          "The axis along which the images are distorted: x is across and y is down. A sign"
              + " adds the first image's polarity, which only the sign of the field in Hz needs.",
          Field.Trait.REMEMBERED);
  static final Field READOUT =
      readout(
          "The total readout time in seconds. Without it the images are corrected just as"
              + " well, but the field map is in voxels and not in Hz.",
          Field.Trait.REMEMBERED);

  static final Field SERIES_PHASE =
      phase(
          "The series' own direction, where it has no sidecar or differs from the pair.",
          Field.Trait.ADVANCED);
  static final Field SERIES_READOUT =
      readout(
          "The series' own total readout time, where it has no sidecar or differs from the pair.",
          Field.Trait.ADVANCED);

  static final Field SLICES =
      new Field(
              Field.Kind.TEXT,
              "slices",
              "Slices per volume",
              "For a series that opened as one flat stack, volume after volume. DICOM headers say"
                  + " it themselves.",
              Field.Trait.ADVANCED)
          .byDefault(Setting.AUTO)
          .checkedBy(Fields::checkSlices);

  static final Field FIRST_VOLUMES = volumes("first", "First");
  static final Field SECOND_VOLUMES = volumes("second", "Second");

  private static final String RESULTS = "The folder for the images, the tables and the plots.";

  static final Field OUTPUT =
      new Field(
          Field.Kind.FOLDER,
          "output",
          "Results folder",
          RESULTS,
          Field.Trait.REQUIRED,
          Field.Trait.REMEMBERED);
  static final Field ALSO_SAVE =
      new Field(Field.Kind.FOLDER, "output", "Also save in", RESULTS, Field.Trait.ADVANCED);

  static final Field OVERWRITE = overwrite();
  static final Field ALSO_OVERWRITE = overwrite(Field.Trait.ADVANCED);

  private Fields() {}

  static Field image(String key, String label, String help) {
    return new Field(Field.Kind.IMAGE, key, label, help, Field.Trait.REQUIRED);
  }

  /** Zero when it is not given. */
  static int slices(Options options) {
    String text = options.given(SLICES);
    return text == null ? 0 : Integer.parseInt(text);
  }

  private static Field phase(String help, Field.Trait trait) {
    return new Field(Field.Kind.CHOICE, "phase", "Phase encoding", help, trait)
        .offering(Setting.AUTO, "x", "y", "z", "x+", "x-", "y+", "y-", "z+", "z-")
        .checkedBy(Fields::checkPhase);
  }

  private static Field readout(String help, Field.Trait trait) {
    return new Field(Field.Kind.TEXT, "readout", "Readout time (s)", help, trait)
        .byDefault(Setting.AUTO)
        .checkedBy(Fields::checkReadout);
  }

  private static Field overwrite(Field.Trait... traits) {
    return new Field(
        Field.Kind.FLAG, "overwrite", "Overwrite", "Replace files of the same names.", traits);
  }

  private static Field volumes(String key, String label) {
    return new Field(
            Field.Kind.TEXT,
            key + "_volumes",
            label + "'s volumes",
            "The volumes to estimate the field from, counted from 0, as in 0,4-6. Auto takes"
                + " those with b up to 50, or else all.",
            Field.Trait.ADVANCED)
        .byDefault(Setting.AUTO);
  }

  private static void checkPhase(String text) {
    if (!text.matches("(?i)[xyzijk][+-]?")) {
      throw new InputException(
          "phase must be auto, x, y or z, with + or - if you know it, not \"" + text + "\".");
    }
  }

  private static void checkReadout(String text) {
    Double seconds = new Options().set(READOUT, text).number(READOUT);
    new ReadoutTime(READOUT.key + " \"" + text + "\"", Objects.requireNonNull(seconds), false);
  }

  private static void checkSlices(String text) {
    if (!text.matches("[1-9][0-9]{0,5}")) {
      throw new InputException("slices must be a whole number above 0, not \"" + text + "\".");
    }
  }
}
