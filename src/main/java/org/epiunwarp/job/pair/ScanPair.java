package org.epiunwarp.job.pair;

import java.util.function.Supplier;
import org.epiunwarp.Correction;
import org.epiunwarp.EpiUnwarp;
import org.epiunwarp.InputException;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.job.Memory;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.PhaseEncoding;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.Volumes;
import org.epiunwarp.settings.Settings;

/** A pair that has been checked and read, and is ready to be corrected under any settings. */
public final class ScanPair {
  private static final double ROUNDING_IN_VOXELS = 0.02;

  public final Remarks remarks = new Remarks();

  /** The first scan's. The second has been brought into its storage order. */
  public final Geometry geometry;

  public final Acquisition acquisition;

  public final MatchedScans scans;
  private final float[][] means = new float[2][];

  /**
   * Reads the volumes to estimate from, after every check that needs no voxels.
   *
   * @param settings decide how much memory must be free
   */
  public ScanPair(PairRequest request, Settings settings) {
    scans = new MatchedScans(request);
    geometry = scans.first.series.geometry();
    if (scans.match.mismatch() > ROUNDING_IN_VOXELS) {
      remarks.add(
          PairCause.GRIDS_APART.say(
              "The two grids lie up to "
                  + Numbers.text(scans.match.mismatch(), 2)
                  + " voxels apart, and were treated as one."));
    }
    if (!scans.match.isIdentity()) {
      remarks.add(
          PairCause.OTHER_STORAGE_ORDER.say(
              "The second scan is stored in another axis order or direction. Its results are stored like the first."));
    }
    PhaseEncoding stated = StatedDirection.of(request, scans, remarks);
    Acquisition known = stated == null ? null : Acquisition.of(stated, scans, remarks);
    Memory.require(
        Memory.toCorrect(geometry.voxels(), settings),
        "Correcting " + scans.first.series.name() + " (" + geometry + ")");
    Parallel.forEach(
        2, side -> means[side] = (side == 0 ? scans.first : scans.second).meanOfChosen());
    acquisition = known != null ? known : Acquisition.of(foundAxis(), scans, remarks);
  }

  private PhaseEncoding foundAxis() {
    PhaseEncoding found = new PhaseEncoding(named(() -> images().findAxis()), 0);
    remarks.add(
        PairCause.AXIS_FOUND.say(
            "No phase-encoding direction was given. The axis, %s, was found from the images.",
            found));
    return found;
  }

  /** Every volume of the first scan. */
  public Series firstSeries() {
    return scans.first.series;
  }

  public Series secondSeries() {
    return scans.second.series;
  }

  /** The mean of the first scan's volumes that the field is estimated from. */
  public float[] first() {
    return means[0];
  }

  public float[] second() {
    return means[1];
  }

  /** Estimates the field. A refusal names the files. */
  public Correction correct(Settings settings, ProgressListener listener) {
    return named(() -> unwarp().settings(settings).listener(listener).run());
  }

  /** The API, set up with the images and everything known of them. */
  public EpiUnwarp unwarp() {
    EpiUnwarp unwarp = images().axis(acquisition.direction.axis);
    return acquisition.hasReadouts()
        ? unwarp.readoutTimes(acquisition.firstReadout, acquisition.secondReadout)
        : unwarp;
  }

  private EpiUnwarp images() {
    return EpiUnwarp.of(Volumes.image(first(), geometry), Volumes.image(second(), geometry))
        .voxelSize(geometry.spacing());
  }

  public <T> T named(Supplier<T> work) {
    try {
      return work.get();
    } catch (InputException e) {
      throw new InputException(e.remark().about(scans.names())).causedBy(e);
    }
  }
}
