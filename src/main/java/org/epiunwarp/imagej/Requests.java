package org.epiunwarp.imagej;

import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.epiunwarp.InputException;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.text.Sidecar;
import org.epiunwarp.job.pair.PairRequest;
import org.epiunwarp.job.pair.ScanRequest;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.PhaseEncoding;
import org.jspecify.annotations.Nullable;

/** Turns what the user says of a pair into a job's request. */
final class Requests {
  private Requests() {}

  static PairRequest forFiles(Path first, Path second, Options options) {
    return describe(
        new ScanRequest(first),
        new ScanRequest(second),
        side -> Sidecar.beside(side == 0 ? first : second),
        () -> Images.open(first).geometry(),
        options);
  }

  static PairRequest forImages(OpenScan first, OpenScan second, Options options) {
    return describe(
        request(first, Fields.FIRST_VOLUMES, options),
        request(second, Fields.SECOND_VOLUMES, options),
        side -> (side == 0 ? first : second).metadata.sidecar,
        first::geometry,
        options);
  }

  private static ScanRequest request(OpenScan scan, Field volumes, Options options) {
    return new ScanRequest(scan)
        .sidecar(scan.metadata.sidecar)
        .volumes(options.given(volumes) == null ? scan.unweightedVolumes(volumes.key) : null);
  }

  private static PairRequest describe(
      ScanRequest first,
      ScanRequest second,
      IntFunction<Sidecar> sidecars,
      Supplier<Geometry> geometry,
      Options options) {
    first.readout(options.number(Fields.READOUT));
    Optional.ofNullable(options.given(Fields.FIRST_VOLUMES)).ifPresent(first::volumes);
    Optional.ofNullable(options.given(Fields.SECOND_VOLUMES)).ifPresent(second::volumes);
    String phase = options.given(Fields.PHASE);
    String direction = phase == null ? null : direction(phase, sidecars.apply(0), geometry.get());
    if (phase != null && direction == null) {
      first.sidecar(alongAxis(sidecars.apply(0), phase));
      second.sidecar(alongAxis(sidecars.apply(1), null));
    }
    return new PairRequest(first, second).phaseEncoding(direction);
  }

  /**
   * The direction with its polarity, or null if that is unknown. An axis without a sign takes the
   * sidecar's, so that {@code phase=y} never turns the field in Hz over.
   */
  static @Nullable String direction(String phase, Sidecar sidecar, Geometry geometry) {
    if (phase.length() > 1) {
      return phase;
    }
    int axis = PhaseEncoding.parse(Fields.PHASE.key, phase, geometry).axis;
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
  static Sidecar alongAxis(Sidecar sidecar, @Nullable String axis) {
    JsonObject values = new JsonObject();
    values.add("PhaseEncodingDirection", JsonNull.INSTANCE);
    values.addProperty("PhaseEncodingAxis", axis);
    return sidecar.overriddenBy(Sidecar.of(Fields.PHASE.key, values));
  }
}
