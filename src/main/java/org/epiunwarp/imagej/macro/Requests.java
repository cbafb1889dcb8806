package org.epiunwarp.imagej.macro;

import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.epiunwarp.InputException;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.text.Sidecar;
import org.epiunwarp.imagej.image.OpenScan;
import org.epiunwarp.job.apply.Role;
import org.epiunwarp.job.apply.SeriesFacts;
import org.epiunwarp.job.pair.PairRequest;
import org.epiunwarp.job.pair.ScanRequest;
import org.epiunwarp.remark.Option;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.PhaseEncoding;
import org.jspecify.annotations.Nullable;

/** Turns what the user says of a pair into a job's request. */
public final class Requests {
  private Requests() {}

  public static PairRequest forFiles(Path first, Path second, Answers answers) {
    return describe(
        new ScanRequest(first),
        new ScanRequest(second),
        side -> Sidecar.beside(side == 0 ? first : second),
        () -> Images.open(first).geometry(),
        answers);
  }

  static PairRequest forImages(OpenScan first, OpenScan second, Answers answers) {
    return describe(
        request(first, Option.FIRST_VOLUMES, answers),
        request(second, Option.SECOND_VOLUMES, answers),
        side -> (side == 0 ? first : second).metadata.sidecar,
        first::geometry,
        answers);
  }

  private static ScanRequest request(OpenScan scan, Option volumes, Answers answers) {
    return new ScanRequest(scan)
        .sidecar(scan.metadata.sidecar)
        .volumes(
            answers.given(Objects.requireNonNull(Questions.of(volumes))) == null
                ? scan.unweightedVolumes(volumes)
                : null);
  }

  private static PairRequest describe(
      ScanRequest first,
      ScanRequest second,
      IntFunction<Sidecar> sidecars,
      Supplier<Geometry> geometry,
      Answers answers) {
    first.readout(answers.number(Questions.READOUT));
    second.readout(answers.number(Questions.SECOND_READOUT));
    Optional.ofNullable(answers.given(Questions.FIRST_VOLUMES)).ifPresent(first::volumes);
    Optional.ofNullable(answers.given(Questions.SECOND_VOLUMES)).ifPresent(second::volumes);
    String phase = answers.given(Questions.PHASE);
    String direction = phase == null ? null : direction(phase, sidecars.apply(0), geometry.get());
    if (phase != null && direction == null) {
      first.sidecar(alongAxis(sidecars.apply(0), phase));
      second.sidecar(alongAxis(sidecars.apply(1), null));
    }
    return new PairRequest(first, second)
        .phaseEncoding(direction)
        .acqParams(answers.optionalPath(Questions.ACQPARAMS));
  }

  /**
   * The direction with its polarity, or null if that is unknown. An axis without a sign takes the
   * sidecar's, so that {@code phase=y} never turns the field in Hz over.
   */
  private static @Nullable String direction(String phase, Sidecar sidecar, Geometry geometry) {
    if (phase.length() > 1) {
      return phase;
    }
    int axis = PhaseEncoding.parse(Questions.PHASE.key, phase, geometry).axis;
    try {
      PhaseEncoding stated = sidecar.phaseEncoding(geometry);
      return stated != null && stated.axis == axis && stated.polarity != 0
          ? stated.toString()
          : null;
    } catch (InputException overridden) {
      return null;
    }
  }

  /** The sidecar with this axis, or none, in place of what it said of the direction. */
  private static Sidecar alongAxis(Sidecar sidecar, @Nullable String axis) {
    JsonObject values = new JsonObject();
    values.add("PhaseEncodingDirection", JsonNull.INSTANCE);
    values.addProperty("PhaseEncodingAxis", axis);
    return sidecar.overriddenBy(Sidecar.of(Questions.PHASE.key, values));
  }

  /** What the user says of an open series that a known field is to correct. */
  public static SeriesFacts facts(Answers answers, Sidecar sidecar, Geometry geometry) {
    String phase = answers.given(Questions.SERIES_PHASE);
    String direction = phase == null ? null : direction(phase, sidecar, geometry);
    return facts(answers)
        .phaseEncoding(direction)
        .sidecar(phase != null && direction == null ? alongAxis(sidecar, phase) : sidecar);
  }

  /** The same of any series, but for its direction. */
  public static SeriesFacts facts(Answers answers) {
    String role = answers.given(Questions.ROLE);
    return new SeriesFacts()
        .as(role == null ? null : Role.parse(role))
        .readout(answers.number(Questions.SERIES_READOUT))
        .labels(answers.isOn(Questions.LABELS));
  }
}
