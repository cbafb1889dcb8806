package org.epiunwarp.imagej.macro;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epiunwarp.InputException;
import org.epiunwarp.format.ScanFiles;
import org.epiunwarp.format.text.Gradients;
import org.epiunwarp.imagej.image.ImageSeries;
import org.epiunwarp.job.correct.SingleScanJob;
import org.epiunwarp.job.source.reversed.ReversedRequest;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.GradientTable;
import org.epiunwarp.scan.Overrides;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.ScanNames;
import org.jspecify.annotations.Nullable;

/** Turns what the user says of scans into a job's request. */
public final class Requests {
  private Requests() {}

  /** One file alone must hold both directions. */
  public static ReversedRequest forFiles(List<Path> files, Answers answers) {
    if (files.size() == 1
        && !answers.isGiven(Questions.ACQPARAMS)
        && !ScanFiles.isFromScanner(files.get(0))) {
      throw lacksSecond(files.get(0));
    }
    return describe(files.stream().map(ScanFiles::open), answers);
  }

  static ReversedRequest forImages(List<ImageSeries> scans, Answers answers) {
    return describe(scans.stream().map(ImageSeries::scan), answers);
  }

  static InputException lacksSecond(Object first) {
    return InputException.of(
        Refusal.NOT_A_PAIR,
        first,
        "it holds one scan. Give the one with the opposite phase encoding as \"second\" or, if this has volumes of both, describe them with %s.",
        Option.ACQPARAMS);
  }

  private static ReversedRequest describe(Stream<Scan> inputs, Answers answers) {
    Overrides ofAll = Overrides.NONE.slices(Questions.slices(answers));
    List<Scan> scans = inputs.map(scan -> scan.with(ofAll)).collect(Collectors.toList());
    if (scans.size() == 1) {
      scans.add(scans.get(0));
    }
    scans.set(0, withTable(scans.get(0), answers).with(ofFirst(answers)));
    scans.set(
        1,
        withTable(
                scans.get(1),
                answers.optionalPath(Questions.SECOND_BVAL),
                answers.optionalPath(Questions.SECOND_BVEC))
            .with(
                ofAll
                    .readout(answers.number(Questions.SECOND_READOUT))
                    .volumes(answers.given(Questions.SECOND_VOLUMES))
                    .mirrored(answers.isOn(Questions.MIRRORED))));
    return new ReversedRequest(scans).acqParams(answers.optionalPath(Questions.ACQPARAMS));
  }

  /** With the b-values and the directions that the user names in place of its own. */
  public static Scan withTable(Scan scan, Answers answers) {
    return withTable(
        scan, answers.optionalPath(Questions.BVAL), answers.optionalPath(Questions.BVEC));
  }

  private static Scan withTable(Scan scan, @Nullable Path bval, @Nullable Path bvec) {
    if (bval == null && bvec == null) {
      return scan;
    }
    return scan.withGradients(
        series -> {
          GradientTable named = Gradients.read(bval, bvec, series);
          return new GradientTable(
              (bval == null ? scan.gradients() : named).writtenValues(),
              (bvec == null ? scan.gradients() : named).directions());
        });
  }

  /** What the user says of the first scan's encoding. */
  public static Overrides ofFirst(Answers answers) {
    return direction(answers.given(Questions.PHASE))
        .readout(answers.number(Questions.READOUT))
        .slices(Questions.slices(answers))
        .volumes(answers.given(Questions.FIRST_VOLUMES));
  }

  /**
   * Of two sources that take a second scan's place. It refuses both at once, and what only a pair
   * can use.
   */
  public static boolean isByMap(
      Answers answers, Question second, Question map, Question structural) {
    boolean byMap = answers.isGiven(map);
    if (Stream.of(
            second,
            byMap ? structural : map,
            Questions.ACQPARAMS,
            Questions.MIRRORED,
            Questions.COMBINE_SERIES,
            Questions.ITK_WARPS)
        .anyMatch(answers::isGiven)) {
      throw new InputException(
          SingleScanJob.takesOneScan(byMap ? Option.FIELDMAP : Option.STRUCTURAL));
    }
    return byMap;
  }

  /** An axis without a sign takes the header's, so that phase=y never turns the field over. */
  private static Overrides direction(@Nullable String phase) {
    return phase == null || phase.length() > 1
        ? Overrides.NONE.direction(phase)
        : Overrides.NONE.axis("xyzijk".indexOf(phase.toLowerCase(Locale.ROOT)) % 3);
  }

  /** What the user says of a series that a known field is to correct. */
  public static Overrides ofSeries(Answers answers) {
    String role = answers.given(Questions.ROLE);
    return direction(answers.given(Questions.SERIES_PHASE))
        .role(role == null ? null : ScanNames.parse(role))
        .readout(answers.number(Questions.SERIES_READOUT))
        .slices(Questions.slices(answers))
        .values(Questions.values(answers));
  }
}
