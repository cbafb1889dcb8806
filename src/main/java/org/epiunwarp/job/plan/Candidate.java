package org.epiunwarp.job.plan;

import com.google.gson.JsonObject;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.epiunwarp.remark.Phrase;
import org.epiunwarp.remark.Spelt;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.GradientTable;
import org.epiunwarp.scan.PhaseEncoding;
import org.epiunwarp.scan.Purpose;
import org.epiunwarp.scan.Reorientation;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.SeriesView;
import org.epiunwarp.scan.Sidecar;
import org.jspecify.annotations.Nullable;

/** A scan that a search has found, with what its name and its neighbours add for a plan. */
public class Candidate {
  /** The cosine of 45 degrees, which parts one axis from another. */
  private static final double SAME_AXIS = Math.sqrt(0.5);

  /** Along each axis, to measure an overlap. */
  private static final int PROBES = 8;

  /** Where a direction's polarity came from. */
  public enum Polarity {
    HEADER,
    /** A word such as AP. */
    NAME,
    /** A word such as "reversed", which tells two scans apart but gives neither's sign. */
    RELATIVE
  }

  public final Scan scan;

  /** What to call it: a path from the folder that was searched, with forward slashes. */
  public final String name;

  public final Protocol protocol;

  private @Nullable PhaseEncoding direction;
  private Polarity polarity = Polarity.HEADER;
  private String run;
  private boolean ofMap;
  private boolean structural;

  public Candidate(Scan scan, String name) {
    this.scan = scan.viewing(series -> SeriesView.named(series, name));
    this.name = name;
    protocol = new Protocol(scan.sidecar());
    run = name;
  }

  public final Sidecar sidecar() {
    return scan.sidecar();
  }

  public final Geometry geometry() {
    return scan.geometry();
  }

  /** Null unless the polarity is known too. */
  public final @Nullable PhaseEncoding direction() {
    return direction;
  }

  /** The axis that the sidecar gives, with or without a polarity; or -1. */
  public final int statedAxis() {
    PhaseEncoding stated = scan.statedDirection();
    return stated == null ? -1 : stated.axis;
  }

  public final Polarity polarity() {
    return polarity;
  }

  /**
   * Takes the sidecar's direction. Philips, Canon and UIH give the axis alone, and then a word of
   * the name may give the rest.
   *
   * @param word such as AP; any other text is passed over
   */
  public final void readDirection(String word) {
    PhaseEncoding stated = scan.statedDirection();
    if (stated != null && stated.polarity != 0) {
      direct(stated, Polarity.HEADER);
    } else if (word.matches("(?i)AP|PA|LR|RL|IS|SI") && geometry().isOriented()) {
      PhaseEncoding named = PhaseEncoding.parse(name, word, geometry());
      if (stated == null || stated.axis == named.axis) {
        direct(named, Polarity.NAME);
      }
    }
  }

  public final void direct(PhaseEncoding along, Polarity source) {
    direction = along;
    polarity = source;
  }

  /** The scan, with the direction that its name gave. */
  public final Scan completed() {
    if (direction == null || polarity != Polarity.NAME) {
      return scan;
    }
    JsonObject named = new JsonObject();
    named.addProperty("PhaseEncodingDirection", direction.toString());
    return scan.with(sidecar().overriddenBy(Sidecar.of(name, named)));
  }

  /** Whether its displacement can be related to that of a scan along another axis. */
  final boolean hasSignedReadout() {
    PhaseEncoding known = direction;
    return known != null
        && polarity == Polarity.HEADER
        && Scan.unlessBroken(() -> scan.statedReadout(known.axis)) != null;
  }

  /** Whether it is an image of a gradient-echo map, which has no direction that matters. */
  public final boolean isOfMap() {
    return ofMap;
  }

  public final void takeForMap() {
    ofMap = true;
    direction = null;
  }

  /** Whether it serves as an undistorted image of the head. */
  public final boolean isStructural() {
    return structural;
  }

  public final void takeForStructural() {
    structural = true;
    direction = null;
  }

  /** Whether anything gives at least its phase-encoding axis. */
  public final boolean hasAxis() {
    return direction != null || statedAxis() >= 0;
  }

  /** What the echoes, phase images and single-band reference of one run have in common. */
  public final String run() {
    return run;
  }

  public final void joinRun(String key) {
    run = key;
  }

  /** Whether it is the single-band image or the M0 that goes with a run. */
  public final boolean isReference() {
    return (scan.origin.stem() + sidecar().texts("SeriesDescription"))
        .toLowerCase(Locale.ROOT)
        .matches("(?s).*(sbref|m0scan).*");
  }

  /** Whether it has a diffusion table, and no unweighted volume to estimate a field from. */
  public final boolean lacksUnweighted() {
    GradientTable table = Scan.unlessBroken(scan::gradients);
    return table != null && table.hasWeighted() && table.unweighted().isEmpty();
  }

  /** Whether the two are parts of one diffusion scheme, on one grid. */
  public final boolean sharesScheme(Candidate other) {
    List<String> scheme = sidecar().texts("MultipartID");
    return !scheme.isEmpty()
        && scheme.equals(other.sidecar().texts("MultipartID"))
        && geometry().isSameAs(other.geometry());
  }

  /** Whether its headers give all that realigning needs. */
  final boolean canBeRealigned() {
    GradientTable table = Scan.unlessBroken(scan::gradients);
    if (table == null || scan.volumes() == 1 || !scan.showsAnatomy()) {
      return false;
    }
    return table.hasWeighted()
        ? !table.directed().isEmpty() && hasAxis()
        : scan.purpose() != Purpose.DIFFUSION || table.bValues() != null;
  }

  public final boolean sharesRun(Candidate other) {
    return run.equals(other.run);
  }

  public final boolean sharesGrid(Candidate other) {
    return Reorientation.find(other.geometry(), geometry()) != null;
  }

  /** Whether at least half of its box is within the other's. */
  public final boolean liesWithin(Candidate other) {
    if (!geometry().isOriented() || !other.geometry().isOriented()) {
      return Arrays.equals(geometry().size(), other.geometry().size());
    }
    Affine toOther = other.geometry().affine().inverse().after(geometry().affine());
    int inside = 0;
    for (int probe = 0; probe < PROBES * PROBES * PROBES; probe++) {
      double[] there =
          toOther.apply(
              probe(0, probe % PROBES),
              probe(1, probe / PROBES % PROBES),
              probe(2, probe / PROBES / PROBES));
      if (IntStream.range(0, 3)
          .allMatch(
              axis -> there[axis] > -0.5 && there[axis] < other.geometry().size(axis) - 0.5)) {
        inside++;
      }
    }
    return 2 * inside >= PROBES * PROBES * PROBES;
  }

  private double probe(int axis, int step) {
    return (step + 0.5) / PROBES * geometry().size(axis) - 0.5;
  }

  public final boolean opposes(Candidate other) {
    return cosine(other) < -SAME_AXIS;
  }

  public final boolean runsWith(Candidate other) {
    return cosine(other) > SAME_AXIS;
  }

  /** Whether the two are encoded along different axes. */
  public final boolean crosses(Candidate other) {
    return Math.abs(cosine(other)) < SAME_AXIS;
  }

  /**
   * Between the directions in the scanner, since the two may be stored in different orders. NaN
   * where they cannot be compared.
   */
  private double cosine(Candidate other) {
    if (direction == null
        || other.direction == null
        || (polarity == Polarity.RELATIVE) != (other.polarity == Polarity.RELATIVE)) {
      return Double.NaN;
    }
    double cosine = 0;
    for (int row = 0; row < 3; row++) {
      cosine +=
          geometry().affine().get(row, direction.axis)
              * other.geometry().affine().get(row, other.direction.axis);
    }
    cosine /=
        geometry().spacing()[direction.axis] * other.geometry().spacing()[other.direction.axis];
    return cosine * direction.polarity * other.direction.polarity;
  }

  /** Such as "j-", or "j-, by its name". */
  public final Phrase directionInWords() {
    if (ofMap || structural) {
      return Phrase.of(ofMap ? "gradient-echo map" : "structural scan");
    }
    if (direction == null) {
      return statedAxis() < 0
          ? Phrase.of("direction unknown")
          : Phrase.of("%s, polarity unknown", Spelt.axis(statedAxis()));
    }
    if (polarity == Polarity.RELATIVE) {
      return Phrase.of((direction.polarity > 0 ? "forward" : "reversed") + ", by its name");
    }
    return Phrase.of(polarity == Polarity.NAME ? "%s, by its name" : "%s", direction);
  }

  /** Its name and its direction. */
  public final Phrase described() {
    return Phrase.of("%s (%s)", name, directionInWords());
  }

  @Override
  public final String toString() {
    return described().toString();
  }
}
