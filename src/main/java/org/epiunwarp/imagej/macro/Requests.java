package org.epiunwarp.imagej.macro;

import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.epiunwarp.InputException;
import org.epiunwarp.format.dicom.ScannerFiles;
import org.epiunwarp.format.text.Sidecar;
import org.epiunwarp.imagej.image.OpenScan;
import org.epiunwarp.job.apply.Role;
import org.epiunwarp.job.apply.SeriesFacts;
import org.epiunwarp.job.pair.PairRequest;
import org.epiunwarp.job.pair.ScanRequest;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.PhaseEncoding;

/** Turns what the user says of scans into a job's request. */
public final class Requests {
  private Requests() {}

  /** One file alone must hold both directions. */
  public static PairRequest forFiles(List<Path> files, Answers answers) {
    if (files.size() == 1
        && !answers.isGiven(Questions.ACQPARAMS)
        && !ScannerFiles.needsConverting(files.get(0))) {
      throw lacksSecond(files.get(0));
    }
    return describe(files, ScanRequest::new, answers);
  }

  static PairRequest forImages(List<OpenScan> scans, Answers answers) {
    return describe(
        scans,
        scan ->
            new ScanRequest(scan)
                .sidecar(scan.metadata.sidecar)
                .gradients(scan.metadata.gradients(scan)),
        answers);
  }

  static InputException lacksSecond(Object first) {
    return InputException.of(
        Refusal.NOT_A_PAIR,
        first,
        "it holds one scan. Give the one with the opposite phase encoding as \"second\" or, if this has volumes of both, describe them with %s.",
        Option.ACQPARAMS);
  }

  private static <T> PairRequest describe(
      List<T> inputs, Function<T, ScanRequest> request, Answers answers) {
    List<ScanRequest> scans = new ArrayList<>();
    inputs.forEach(input -> scans.add(request.apply(input)));
    if (scans.size() == 1) {
      scans.add(request.apply(inputs.get(0)));
    }
    scans
        .get(0)
        .readout(answers.number(Questions.READOUT))
        .volumes(answers.given(Questions.FIRST_VOLUMES));
    scans
        .get(1)
        .readout(answers.number(Questions.SECOND_READOUT))
        .volumes(answers.given(Questions.SECOND_VOLUMES));
    String phase = answers.given(Questions.PHASE);
    // An axis without a sign takes the header's, so that phase=y never turns the field over.
    return new PairRequest(scans)
        .phaseEncoding(phase != null && phase.length() > 1 ? phase : null)
        .phaseAxis(phase != null && phase.length() == 1 ? axis(phase) : null)
        .acqParams(answers.optionalPath(Questions.ACQPARAMS));
  }

  private static Integer axis(String letter) {
    return "xyzijk".indexOf(letter.toLowerCase(Locale.ROOT)) % 3;
  }

  /** What the user says of an open series that a known field is to correct. */
  public static SeriesFacts facts(Answers answers, Sidecar sidecar, Geometry geometry) {
    String phase = answers.given(Questions.SERIES_PHASE);
    if (phase == null || phase.length() > 1) {
      return facts(answers).phaseEncoding(phase);
    }
    if (statesAxis(sidecar, geometry, axis(phase))) {
      return facts(answers);
    }
    JsonObject values = new JsonObject();
    values.add("PhaseEncodingDirection", JsonNull.INSTANCE);
    values.addProperty("PhaseEncodingAxis", phase);
    return facts(answers).sidecar(sidecar.overriddenBy(Sidecar.of(Questions.PHASE.key, values)));
  }

  /** The same of any series, but for its direction. */
  public static SeriesFacts facts(Answers answers) {
    String role = answers.given(Questions.ROLE);
    return new SeriesFacts()
        .as(role == null ? null : Role.parse(role))
        .readout(answers.number(Questions.SERIES_READOUT))
        .labels(answers.isOn(Questions.LABELS));
  }

  private static boolean statesAxis(Sidecar sidecar, Geometry geometry, int axis) {
    try {
      PhaseEncoding stated = sidecar.phaseEncoding(geometry);
      return stated != null && stated.axis == axis;
    } catch (InputException overridden) {
      return false;
    }
  }
}
