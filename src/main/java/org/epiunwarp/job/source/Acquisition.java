package org.epiunwarp.job.source;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.scan.PhaseEncoding;

/**
 * How the scans of a field were taken, in the first scan's stored indices. Scans count from 0. One
 * on another grid has the readout time that would displace it as far on the first's. Immutable.
 */
public final class Acquisition {
  /** A sidecar's key, by which a scan that was flipped keeps the guess of an unknown polarity. */
  public static final String ASSUMED_DIRECTION = "EpiUnwarpAssumedDirection";

  /** Whether nothing gave the polarities, so that the field in Hz may have the wrong sign. */
  public final boolean polarityAssumed;

  /**
   * Whether the second scan is a structural one, so that the field was inferred and not measured.
   */
  public final boolean ofStructural;

  private final List<PhaseEncoding> directions;
  private final double[] readouts;
  private List<RigidMotion> poses;
  private double[] backgrounds;

  /**
   * Takes directions with their polarities, and readout times in seconds, or else NaN. The second
   * is 0 if that scan has no distortion.
   */
  public Acquisition(List<PhaseEncoding> directions, boolean polarityAssumed, double... readouts) {
    this(directions, polarityAssumed, readouts, false);
  }

  private Acquisition(
      List<PhaseEncoding> directions,
      boolean polarityAssumed,
      double[] readouts,
      boolean ofStructural) {
    this.ofStructural = ofStructural;
    this.directions = directions;
    this.polarityAssumed = polarityAssumed;
    this.readouts = readouts;
    poses = Collections.nCopies(scans(), RigidMotion.NONE);
    backgrounds = new double[scans()];
  }

  /** Of one scan and a structural one. The polarity may be unknown, and the time NaN. */
  public static Acquisition withStructural(
      PhaseEncoding stated, boolean polarityAssumed, double readout) {
    PhaseEncoding first = stated.signedBy(new PhaseEncoding(stated.axis, 1));
    return new Acquisition(
        Arrays.asList(first, first.reversed()), polarityAssumed, new double[] {readout, 0}, true);
  }

  /** The same with what an estimate found: each scan's {@link #pose} and {@link #background}. */
  public Acquisition with(List<RigidMotion> moved, double[] constants) {
    Acquisition found = new Acquisition(directions, polarityAssumed, readouts, ofStructural);
    found.poses = moved;
    found.backgrounds = constants;
    return found;
  }

  public int scans() {
    return directions.size();
  }

  public PhaseEncoding direction(int scan) {
    return directions.get(scan);
  }

  public double readout(int scan) {
    return readouts[scan];
  }

  /** How the head had moved since the first scan, with any shift that a new tuning made. */
  public RigidMotion pose(int scan) {
    return poses.get(scan);
  }

  /** The constant that had been added to a scan's values, as z-scoring does, or zero. */
  public double background(int scan) {
    return backgrounds[scan];
  }

  /** A scan's displacement along its own axis, as a multiple of the first's. */
  public double factor(int scan) {
    return readout(scan) == 0
        ? 0
        : direction(scan).polarity
            * direction(0).polarity
            * (hasReadouts() ? readout(scan) / readout(0) : 1);
  }

  public boolean hasReadouts() {
    return !Double.isNaN(readout(0));
  }

  /** The first scan's displacement for a field of 1 Hz, or NaN. */
  public double voxelsPerHz() {
    return direction(0).polarity * readout(0);
  }

  /** The field that gives the first scan this displacement. */
  public float[] toHz(float[] displacement) {
    float[] field = new float[displacement.length];
    Rows.scale(field, (float) (1 / voxelsPerHz()), displacement);
    return field;
  }
}
