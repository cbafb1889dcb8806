package org.epiunwarp.job.pair;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.epiunwarp.Correction;
import org.epiunwarp.EpiUnwarp;
import org.epiunwarp.InputException;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.job.Memory;
import org.epiunwarp.job.ProgressSpan;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.PhaseEncoding;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.Volumes;
import org.epiunwarp.settings.Settings;

/**
 * A reversed pair, with any further scans of its field, that has been checked and read, and is
 * ready to be corrected under any settings.
 */
public final class ScanPair {
  /** Below this, even a displacement of ten voxels strays by less than a fifth of one. */
  private static final double NEGLIGIBLE_TILT_DEGREES = 1;

  /** Above this, the first estimate is itself too far off to straighten a scan by. */
  private static final double STEEP_TILT_DEGREES = 6;

  /** A further scan's mean and corrected image, and its share of the solver's work. */
  private static final long BYTES_PER_FURTHER_VOXEL = 40;

  public final Remarks remarks = new Remarks();

  /** The first scan's. The others have been brought to it. */
  public final Geometry geometry;

  public final Acquisition acquisition;

  public final MatchedScans scans;
  private final float[][] means;

  /** On each scan's own grid. It is kept only for a tilted scan, which is brought over again. */
  private final float[][] storedMeans;

  /**
   * Reads the volumes to estimate from, after every check that needs no voxels.
   *
   * @param request is {@link PairRequest#converted}, if it may name DICOM
   * @param settings decide how much memory must be free
   */
  public ScanPair(PairRequest request, Settings settings) {
    scans = new MatchedScans(request, remarks);
    geometry = scans.first.series.geometry();
    PhaseEncoding stated = StatedDirection.of(request, scans, remarks);
    Acquisition known = stated == null ? null : Acquisition.of(stated, scans, remarks);
    Memory.require(
        Memory.toCorrect(geometry.voxels(), settings)
            + (scans.all.size() - 2) * BYTES_PER_FURTHER_VOXEL * geometry.voxels(),
        "Correcting " + scans.first.name() + " (" + geometry + ")");
    storedMeans = Means.of(scans.all, remarks);
    means = new float[storedMeans.length][];
    Arrays.setAll(means, this::broughtOver);
    if (known != null) {
      StatedDirection.checkHeader(known.direction.axis, scans.first, this::shownAxis, remarks);
    }
    acquisition =
        SidecarChecks.run(
            scans, known != null ? known : Acquisition.of(foundAxis(), scans, remarks), remarks);
    for (int scan = 1; scan < means.length; scan++) {
      means[scan] = acquisition.shiftMm(scan) == 0 ? means[scan] : broughtOver(scan);
      storedMeans[scan] = isTilted(scan) ? storedMeans[scan] : means[scan];
    }
  }

  private float[] broughtOver(int scan) {
    return scans.all.get(scan).regridding.bring(storedMeans[scan]);
  }

  private int shownAxis() {
    return named(() -> images().findAxis());
  }

  private PhaseEncoding foundAxis() {
    PhaseEncoding found = new PhaseEncoding(shownAxis(), 0);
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

  /** The same of the second, with NaN where it did not reach. */
  public float[] second() {
    return means[1];
  }

  /** The same of any scan, counted from 0. */
  public float[] mean(int scan) {
    return means[scan];
  }

  /**
   * Estimates the field. A refusal names the files.
   *
   * <p>A tilted scan was distorted along its own axis, and the engine knows only the grid's. So a
   * first estimate turns that scan's distortion onto the grid, and the next is better for it.
   */
  public Correction correct(Settings settings, ProgressListener listener) {
    double tilt = IntStream.range(1, means.length).mapToDouble(this::tiltDegrees).max().orElse(0);
    int rounds = tilt > STEEP_TILT_DEGREES ? 3 : tilt > NEGLIGIBLE_TILT_DEGREES ? 2 : 1;
    for (int round = 1; round < rounds; round++) {
      ProgressSpan span =
          new ProgressSpan(listener, (round - 1.0) / rounds, (double) round / rounds);
      straighten(Volumes.values(run(settings, span).displacement()));
    }
    return run(settings, rounds == 1 ? listener : new ProgressSpan(listener, 1 - 1.0 / rounds, 1));
  }

  private Correction run(Settings settings, ProgressListener listener) {
    return named(() -> unwarp().settings(settings).listener(listener).run());
  }

  private double tiltDegrees(int scan) {
    return scans.all.get(scan).regridding.tiltDegrees(acquisition.direction(scan).axis);
  }

  private boolean isTilted(int scan) {
    return tiltDegrees(scan) > NEGLIGIBLE_TILT_DEGREES;
  }

  private void straighten(float[] ofFirst) {
    float[] own = new float[ofFirst.length];
    for (int number = 1; number < means.length; number++) {
      if (isTilted(number)) {
        Scan scan = scans.all.get(number);
        Rows.scale(own, (float) acquisition.factor(number), ofFirst);
        scan.regridding = scan.regridding.straightening(acquisition.direction(number).axis, own);
        means[number] = broughtOver(number);
      }
    }
  }

  /** The API, set up with the images and everything known of them. */
  public EpiUnwarp unwarp() {
    EpiUnwarp unwarp = images().axis(acquisition.direction.axis);
    if (acquisition.hasReadouts()) {
      unwarp = unwarp.readoutTimes(acquisition.firstReadout, acquisition.secondReadout);
    }
    for (int scan = 2; scan < means.length; scan++) {
      unwarp =
          unwarp.andScan(
              Volumes.image(means[scan], geometry),
              acquisition.direction(scan).axis,
              acquisition.factor(scan));
    }
    return unwarp;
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
