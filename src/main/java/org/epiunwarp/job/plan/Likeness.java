package org.epiunwarp.job.plan;

import java.util.Comparator;
import org.epiunwarp.job.source.reversed.SidecarDifferences;

/** Ranks two scans by what their headers show. A difference is one that a pair would warn of. */
public final class Likeness {
  /** From the best to the worst. */
  private enum Agreement {
    SAME,
    UNKNOWN,
    DIFFERENT
  }

  /** A pair needs one contrast above all. */
  static final Comparator<Likeness> AS_PAIR =
      Comparator.<Likeness, Boolean>comparing(likeness -> likeness.otherSequence)
          .thenComparingDouble(likeness -> likeness.echoRatio)
          .thenComparing(Likeness::gradientCorrectionDiffers)
          .thenComparing(likeness -> likeness.shim)
          .thenComparing(likeness -> !likeness.sameGrid)
          .thenComparingInt(likeness -> likeness.references)
          .thenComparingDouble(Likeness::minutesOrFar);

  /** A field serves any contrast. A shared grid shows that the two were planned together. */
  static final Comparator<Likeness> AS_FIELD =
      Comparator.<Likeness, Agreement>comparing(likeness -> likeness.shim)
          .thenComparing(Likeness::gradientCorrectionDiffers)
          .thenComparing(likeness -> !likeness.sameGrid)
          .thenComparingDouble(Likeness::minutesOrFar);

  /** Scanners round the shortest echo time differently for each direction. */
  private static final double SAME_ECHO_TIME = 1.05;

  /** More volumes than this are a run, and no scan taken just for the field. */
  private static final int FEW_VOLUMES = 10;

  private final SidecarDifferences differences;
  private final boolean otherSequence;
  private final Agreement echo;
  private final Agreement shim;
  private final boolean sameGrid;

  /** Lower is better: a single-band reference has more contrast than its run. */
  private final int references;

  /** The longer echo time over the shorter, or 1 where they do not differ. */
  private final double echoRatio;

  /** NaN where a time is unknown. */
  private final double minutes;

  public Likeness(Candidate one, Candidate other) {
    Protocol a = one.protocol;
    Protocol b = other.protocol;
    differences = new SidecarDifferences(one.sidecar(), other.sidecar());
    otherSequence = differences.sequenceDiffers();
    double ratio = differences.echoTimeRatio();
    echoRatio = ratio < SAME_ECHO_TIME ? 1 : ratio;
    echo = agreement(!Double.isNaN(a.echoTime + b.echoTime), echoRatio == 1);
    shim = agreement(!a.shim.isEmpty() && !b.shim.isEmpty(), !differences.shimDiffers());
    sameGrid = one.sharesGrid(other);
    minutes = Math.abs(a.minutesUntil(b));
    references =
        one.isReference() ? withReference(other) : other.isReference() ? withReference(one) : 2;
  }

  private static int withReference(Candidate partner) {
    if (partner.isReference()) {
      return 0;
    }
    return partner.scan.volumes() <= FEW_VOLUMES ? 1 : 3;
  }

  private static Agreement agreement(boolean known, boolean same) {
    if (!known) {
      return Agreement.UNKNOWN;
    }
    return same ? Agreement.SAME : Agreement.DIFFERENT;
  }

  private double minutesOrFar() {
    return Double.isNaN(minutes) ? Double.MAX_VALUE : minutes;
  }

  public boolean contrastDiffers() {
    return otherSequence || differences.echoTimeDiffers();
  }

  public boolean shimDiffers() {
    return shim == Agreement.DIFFERENT;
  }

  public boolean gradientCorrectionDiffers() {
    return differences.gradientCorrectionDiffers();
  }

  public boolean sameShim() {
    return shim == Agreement.SAME;
  }

  /** Whether nothing speaks against the two as a pair. */
  public boolean isUncontradicted() {
    return !contrastDiffers() && !shimDiffers();
  }

  /** Such as "same echo time, same shim, same grid, 2 min apart". */
  String asPair() {
    return (otherSequence ? "spin echo against gradient echo, " : "")
        + told(echo, "echo time")
        + asField();
  }

  String asField() {
    String apart =
        minutes < 1 ? Math.round(60 * minutes) + " s apart" : Math.round(minutes) + " min apart";
    return told(shim, "shim")
        + (sameGrid ? "same grid" : "other grid")
        + (Double.isNaN(minutes) ? "" : ", " + apart);
  }

  private static String told(Agreement agreement, String what) {
    if (agreement == Agreement.UNKNOWN) {
      return "";
    }
    return (agreement == Agreement.SAME ? "same " : "other ") + what + ", ";
  }
}
