package org.epiunwarp.job.source.reversed;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epiunwarp.InputException;
import org.epiunwarp.engine.field.EncodedImage;
import org.epiunwarp.engine.field.Solution;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.job.Memory;
import org.epiunwarp.job.source.Acquisition;
import org.epiunwarp.job.source.FieldSource;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Refused;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.PhaseEncoding;
import org.epiunwarp.scan.Regridding;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.SeriesView;
import org.epiunwarp.settings.Settings;

/** Scans with opposite phase encoding, any number from two, that have been checked and read. */
public final class ReversedScans implements FieldSource {
  /** Below this, even a displacement of ten voxels strays by less than a fifth of one. */
  private static final double NEGLIGIBLE_TILT_DEGREES = 1;

  /** Above this, the first estimate is itself too far off to straighten a scan by. */
  private static final double STEEP_TILT_DEGREES = 6;

  /** A further scan's mean and corrected image, and its share of the solver's work. */
  private static final long BYTES_PER_FURTHER_VOXEL = 40;

  public final Remarks remarks = new Remarks();

  /** Each on its own grid. The second is encoded against the first. */
  public final List<Scan> scans = new ArrayList<>();

  /** The first scan's, on which the field is estimated. */
  public final Geometry geometry;

  public final Acquisition acquisition;

  private final Settings settings;
  private final MatchedScans matched;

  /** On each scan's own grid. */
  private final AlignedMean[] ownMeans;

  /** In voxels: how far a new tuning had moved each scan. */
  private final double[] shifts;

  /**
   * The way to the first's grid, which is refined as more becomes known, and the means brought
   * there.
   */
  private final Regridding[] ways;

  private final float[][] means;

  /**
   * Reads the volumes to estimate from, after every check that needs no voxels.
   *
   * @param request is {@link ReversedRequest#converted}, if it may name DICOM
   */
  public ReversedScans(ReversedRequest request, Settings settings) {
    this.settings = settings;
    matched = new MatchedScans(request, remarks);
    Scan first = matched.all.get(0);
    geometry = first.geometry();
    StatedDirection stated = new StatedDirection(request, matched, remarks);
    Acquisition known =
        stated.direction == null
            ? null
            : Encodings.of(stated.direction, stated.overruled, matched, remarks);
    int count = matched.all.size();
    Memory.require(
        Memory.toCorrect(geometry.voxels(), settings)
            + (count - 2) * BYTES_PER_FURTHER_VOXEL * geometry.voxels(),
        "Correcting " + first.name() + " (" + geometry + ")");

    ownMeans = Means.of(matched.all, matched::volumesOption, request.volumesCanBeChosen, remarks);
    ways = new Regridding[count];
    means = new float[count][];
    for (int scan = 0; scan < count; scan++) {
      float[] mean = ownMeans[scan].values;
      scans.add(
          matched
              .all
              .get(scan)
              .viewing(
                  series -> series.volumes() == 1 ? SeriesView.holding(series, mean) : series));
      bringOver(scan, matched.toFirst(scan));
    }
    if (known != null) {
      stated.checkHeader(known.direction(0).axis, first, this::shownAxis, remarks);
    }
    acquisition = known != null ? known : Encodings.of(foundAxis(), false, matched, remarks);
    shifts = SidecarChecks.run(scans, acquisition, remarks);
    for (int scan = 0; scan < count; scan++) {
      if (shifts[scan] != 0) {
        bringOver(scan, ways[scan].undoingShift(acquisition.direction(scan).axis, shifts[scan]));
      }
    }
  }

  private void bringOver(int scan, Regridding way) {
    ways[scan] = way;
    means[scan] = way.bring(ownMeans[scan].values);
  }

  private int shownAxis() {
    Layout any = geometry.layout(2);
    return named(
        () ->
            Solution.axisOf(
                new EncodedImage(any, means[0], 1),
                new EncodedImage(any, means[1], -1),
                Progress.NONE));
  }

  private PhaseEncoding foundAxis() {
    PhaseEncoding found = new PhaseEncoding(shownAxis(), 0);
    remarks.add(
        PairCause.AXIS_FOUND.say(
            "No phase-encoding direction was given. The axis, %s, was found from the images.",
            found));
    return found;
  }

  /**
   * The mean of a scan's volumes for the estimate, on the first's grid, with NaN where it did not
   * reach.
   */
  public float[] mean(int scan) {
    return means[scan];
  }

  /** Whether that mean is the scan's one volume, with no voxel resampled. */
  public boolean isOwnMean(int scan) {
    return scans.get(scan).volumes() == 1 && means[scan] == ownMeans[scan].values;
  }

  /** The volumes in that mean. */
  public BitSet used(int scan) {
    return (BitSet) ownMeans[scan].used.clone();
  }

  /** All of a scan's volumes, brought to the first's grid as its mean was. */
  public Scan onGrid(int scan) {
    return scans.get(scan).on(ways[scan]);
  }

  /** For each volume of the files, as they were given, its place in {@link #scans}. */
  public int[] scanOfEachVolume() {
    return matched.scanOfVolume.clone();
  }

  /** The means, as the engine takes them. */
  public List<EncodedImage> images() {
    return IntStream.range(0, means.length)
        .mapToObj(
            scan ->
                new EncodedImage(
                    geometry.layout(acquisition.direction(scan).axis),
                    means[scan],
                    acquisition.factor(scan)))
        .collect(Collectors.toList());
  }

  /**
   * A tilted scan was distorted along its own axis, and the engine knows only the grid's. So a
   * first estimate turns that scan's distortion onto the grid, and the next is better for it.
   */
  @Override
  public PairFindings find(Progress progress) {
    double tilt = IntStream.range(0, means.length).mapToDouble(this::tiltDegrees).max().orElse(0);
    int rounds = tilt > STEEP_TILT_DEGREES ? 3 : tilt > NEGLIGIBLE_TILT_DEGREES ? 2 : 1;
    Solution solution = solve(progress.part(0, 1.0 / rounds));
    for (int round = 1; round < rounds; round++) {
      straighten(solution.displacement);
      solution = solve(progress.part((double) round / rounds, (round + 1.0) / rounds));
    }
    remarks.addAll(solution.remarks.all());
    return new PairFindings(this, solution, asTheyCame(solution));
  }

  private Solution solve(Progress progress) {
    return named(() -> Solution.of(images(), settings, progress));
  }

  private double tiltDegrees(int scan) {
    return ways[scan].tiltDegrees(acquisition.direction(scan).axis);
  }

  private void straighten(float[] ofFirst) {
    for (int scan = 0; scan < means.length; scan++) {
      if (tiltDegrees(scan) > NEGLIGIBLE_TILT_DEGREES) {
        float[] own = new float[ofFirst.length];
        Rows.scale(own, (float) acquisition.factor(scan), ofFirst);
        bringOver(scan, ways[scan].straightening(acquisition.direction(scan).axis, own));
      }
    }
  }

  /** A scan's pose includes the shift that was taken out of its mean. */
  private Acquisition asTheyCame(Solution solution) {
    List<RigidMotion> poses = new ArrayList<>();
    double[] backgrounds = new double[means.length];
    for (int scan = 0; scan < means.length; scan++) {
      int axis = acquisition.direction(scan).axis;
      double[] shift = solution.pose(scan).shift;
      shift[axis] += shifts[scan] * geometry.spacing()[axis];
      poses.add(RigidMotion.ofDegrees(solution.pose(scan).turnDegrees(), shift));
      backgrounds[scan] = solution.resampler(scan).distortion.offset;
    }
    return acquisition.with(poses, backgrounds);
  }

  /** Makes the engine's refusal name the files. */
  public <T> T named(Supplier<T> work) {
    try {
      return work.get();
    } catch (Refused e) {
      throw new InputException(e.remark.about(matched.names())).causedBy(e);
    }
  }
}
