package org.epiunwarp.engine.match;

import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.model.ColumnSums;
import org.epiunwarp.engine.model.Pair;
import org.epiunwarp.engine.solve.Monitor;
import org.epiunwarp.engine.warp.RigidMotion;

/** Two raw images, brought to where only the field tells them apart. */
public final class Matching {
  /** A low degree screens for a gain, and a higher one then follows it. */
  private static final int SCREENING_DEGREE = 2;

  private static final int FOLLOWING_DEGREE = 4;
  private static final int MOST_ROUNDS = 6;
  private static final int SCREENING_SAMPLES = 2000;
  private static final int FOLLOWING_SAMPLES = 20_000;

  /**
   * Root mean squares of the log gain: beyond doubt, worth undoing, and small enough to stop at.
   */
  private static final double GROSS = 0.2;

  private static final double NOTICEABLE = 0.015;
  private static final double SETTLED = 0.004;

  /**
   * A gain that only rises along the columns hardly shows in their sums. It is believed beyond this
   * tilt, and beyond this multiple of what else the sums differ by.
   */
  private static final double TILTED = 0.05;

  private static final double TILT_PER_MISFIT = 20;

  /**
   * Clean scans' sums differ too, by flow and fat. A true gain leaves at most this part of that.
   */
  private static final double EXPLAINED = 0.4;

  /** Signal that one scan lost biases the ratio of the totals. Less than this is left alone. */
  private static final double LOST_SIGNAL = 0.005;

  /** The second gain at which the secant method looks. */
  private static final double PROBE = 0.03;

  /** No head in a coil turns so far, or moves by this part of the field of view. */
  private static final double ABSURD_DEGREES = 15;

  private static final double ABSURD_SHIFT = 0.15;

  public final Differences differences = new Differences();

  private final boolean mayHaveMoved;
  private final Monitor monitor;

  /** The pair on the robust scale, not yet aligned. */
  private Pair pair;

  private RoughFit fit;

  public Matching(Pair raw, boolean mayHaveMoved, Monitor monitor) {
    this.mayHaveMoved = mayHaveMoved;
    this.monitor = monitor;
    Parallel.forEach(2, side -> differences.offsets[side] = Border.offset(raw.image(side)));
    Pair signal = raw.less(differences.offsets);
    pair = scaledAndBounded(signal);
    // A mask leaves no column whole, so the motion is found before it counts as a gap.
    RigidMotion motion = motion(pair);
    for (int side = 0; side < 2; side++) {
      differences.masked[side] = Masks.cuts(pair.image(side));
    }
    if (differences.isMasked()) {
      pair = scaledAndBounded(Masks.asGaps(signal, differences.masked));
    }
    fit = RoughFit.of(pair, motion, monitor);
    GainFit screened = fit.gain(SCREENING_DEGREE, SCREENING_SAMPLES);

    boolean inSums = screened.sumsLeft < EXPLAINED && screened.sizes.greatest() > NOTICEABLE;
    if (inSums
        || screened.sizes.greatest() > GROSS
        || Math.abs(screened.gain.tilt())
            > Math.max(TILTED, TILT_PER_MISFIT * screened.sumsApart)) {
      followGain();
    } else if (!screened.hasWholeColumns) {
      followLevel();
    }
  }

  /** Only the quick part: the backgrounds at zero, and one robust scale. */
  public static Pair scaled(Pair raw) {
    float[] offsets = {Border.offset(raw.first), Border.offset(raw.second)};
    return new Intensities(raw.less(offsets)).scaled();
  }

  private Pair scaledAndBounded(Pair signal) {
    Intensities intensities = new Intensities(signal);
    differences.gain = intensities.gain();
    differences.scale = intensities.factor();
    differences.ceiling = intensities.ceiling();
    Pair scaled = intensities.scaled();
    differences.cropped = !Border.wraps(scaled);
    scaled = scaled.covering(scaled.coverage.wrapping(!differences.cropped));
    monitor.checkpoint();
    double gain = new ColumnSums(scaled).gainOfTheRest();
    if (Math.abs(gain - 1) > LOST_SIGNAL) {
      scaled.second.scale(gain);
      differences.gain *= gain;
    }
    return scaled;
  }

  private RigidMotion motion(Pair scaled) {
    RigidMotion motion = mayHaveMoved ? MotionFit.of(scaled) : RigidMotion.NONE;
    Grid grid = scaled.grid();
    double view = Math.max(grid.along.extent(), Math.max(grid.width.extent(), grid.depth.extent()));
    boolean absurd = motion.degrees() > ABSURD_DEGREES || motion.distance() > ABSURD_SHIFT * view;
    differences.absurdMotion = absurd ? motion : RigidMotion.NONE;
    return absurd ? RigidMotion.NONE : motion;
  }

  /**
   * The gain and the field bias each other, so they are fitted in turn. The round with the
   * smoothest field counts, and one that overshoots is followed by half a step.
   */
  private void followGain() {
    GainFit found = fit.gain(FOLLOWING_DEGREE, FOLLOWING_SAMPLES);
    Gain total = found.gain;
    Gain best = total.times(0);
    double least = fit.roughness();
    Volume field = fit.field;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      RoughFit next = RoughFit.of(total.apply(fit.unaligned, field), fit.motion, monitor);
      double roughness = next.roughness();
      boolean smoother = roughness < least;
      if (smoother) {
        best = total;
        least = roughness;
        field = next.field;
      }
      GainFit more = next.gain(FOLLOWING_DEGREE, FOLLOWING_SAMPLES);
      if (more.sizes.greatest() < SETTLED) {
        break;
      }
      total = total.plus(more.gain.times(smoother ? 1 : 0.5));
    }
    GainFit.Sizes sizes = found.sizesOf(best);
    pair = best.apply(pair, field);
    fit = RoughFit.of(pair, differences.isMasked() ? fit.motion : motion(pair), monitor);
    differences.gain *= StrictMath.exp(sizes.level);
    differences.shading = sizes.shading;
    differences.contrast = Math.max(sizes.contrast, found.sizes.contrast);
  }

  /**
   * Where few columns are whole, as in a crop, the total signal does not give the gain. A fit sees
   * only a part of what is wrong with it, so the secant method finds where it sees nothing.
   */
  private void followLevel() {
    double seen = fit.gain(0, FOLLOWING_SAMPLES).sizes.level;
    double probe = Math.copySign(PROBE, seen);
    double seenThen =
        RoughFit.of(brightened(fit.unaligned, probe), fit.motion, monitor)
            .gain(0, FOLLOWING_SAMPLES)
            .sizes
            .level;
    double level = probe * seen / (seen - seenThen);
    if (level / probe > 0 && Math.abs(level) < GROSS) {
      pair = brightened(pair, level);
      fit = RoughFit.of(pair, fit.motion, monitor);
      differences.gain *= StrictMath.exp(level);
    }
  }

  private static Pair brightened(Pair pair, double logGain) {
    return pair.with(pair.first, pair.second.copy().scale(StrictMath.exp(logGain)));
  }

  public RoughFit fit() {
    return fit;
  }

  /** The pair on the robust scale, with every difference undone that could be. */
  public Pair matched() {
    return fit.align(pair);
  }
}
