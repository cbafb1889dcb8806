package org.epiunwarp.engine.verdict;

import java.util.Optional;
import org.epiunwarp.engine.estimate.Agreement;
import org.epiunwarp.engine.estimate.Estimate;
import org.epiunwarp.engine.match.RoughFit;
import org.epiunwarp.engine.model.Pair;
import org.epiunwarp.engine.solve.Monitor;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Spelt;

/**
 * Other stories of how two scans came to differ: one is mirrored, both are encoded along another
 * axis, or each along its own. Sums along lines give a cheap sign, since a field keeps those that
 * run its own way. Only then is a rival's field estimated.
 */
final class Rivals {
  private static final long MOST_CELLS = 40_000;

  /** A rival is much better if it leaves this part of the chosen story's misfit. */
  private static final double MUCH_BETTER = 0.6;

  /** A mirror adds no freedom, so its field need only be this much smoother. */
  private static final double SMOOTHER = 0.85;

  /** Sums are clearly nearer than others if they are this much as far apart. */
  private static final double CLEARLY_NEARER = 0.5;

  /** Two perpendicular scans differ along a diagonal, whose slope is their readouts' ratio. */
  private static final double[] DIAGONALS = {-1.5, -1, -0.67, 0.67, 1, 1.5};

  private final RoughFit fit;

  private final Estimate estimate;

  private final int[] axes;
  private final Monitor monitor;

  /** Takes the image's axes that serve as the grid's along, width and depth. */
  Rivals(Estimate estimate, int[] axes, Monitor monitor) {
    fit = estimate.fit;
    this.estimate = estimate;
    this.axes = axes;
    this.monitor = monitor;
  }

  Optional<Remark> best() {
    Optional<Remark> mirror = mirror();
    if (mirror.isPresent()) {
      return mirror;
    }
    LineSums sums = new LineSums(fit.aligned.coarsenedTo(MOST_CELLS));
    if (sums.apart(0) < CLEARLY_NEARER * Math.min(sums.apart(1), sums.apart(2))) {
      return Optional.empty();
    }
    Optional<Remark> perpendicular = perpendicular(sums);
    return perpendicular.isPresent() ? perpendicular : otherAxis();
  }

  /** A head is nearly its own mirror image, so the fit cannot decide. The field's shape does. */
  private Optional<Remark> mirror() {
    Pair coarse = fit.unaligned.coarsenedTo(MOST_CELLS);
    double difference = new Agreement(coarse).squaredDifference;
    double apart = new LineSums(coarse).apart(0);
    for (int axis = 0; axis < 3; axis++) {
      Pair sign = mirrored(coarse, axis);

      if (new Agreement(sign).squaredDifference < difference
          || new LineSums(sign).apart(0) < CLEARLY_NEARER * apart) {
        RoughFit story = RoughFit.of(mirrored(fit.unaligned, axis), RigidMotion.NONE, monitor);
        if (story.roughness() < SMOOTHER * fit.roughness()) {
          return Optional.of(
              FitCause.MIRRORED.say(
                  "One scan seems to be the mirror image of the other along %s, so the field is wrong. Flip the one that is mirrored. If that is the second, along its phase-encoding axis, %s does it.",
                  Spelt.axis(axes[axis]), Option.MIRRORED));
        }
      }
    }
    return Optional.empty();
  }

  private static Pair mirrored(Pair pair, int axis) {
    Pair gaps = pair.coverage.gaps;
    return pair.with(pair.first, pair.second.mirrored(axis))
        .covering(gaps == null ? pair.coverage : pair.coverage.withGaps(mirrored(gaps, axis)));
  }

  private Optional<Remark> perpendicular(LineSums sums) {
    double nearest = Math.min(sums.apart(0), Math.min(sums.apart(1), sums.apart(2)));
    for (int axis = 1; axis < 3; axis++) {
      for (double slope : DIAGONALS) {
        if (sums.apartAlongDiagonal(axis, slope) < CLEARLY_NEARER * nearest) {
          return Optional.of(
              FitCause.PERPENDICULAR.say(
                  "The scans seem to be phase-encoded along perpendicular axes, %s and %s, so the field"
                      + " is wrong. Give two scans with opposite directions along one axis.",
                  Spelt.axis(axes[0]), Spelt.axis(axes[axis])));
        }
      }
    }
    return Optional.empty();
  }

  private Optional<Remark> otherAxis() {

    AxisTrial trial = new AxisTrial(fit.unaligned, monitor);
    LineSums sums = new LineSums(fit.unaligned.coarsenedTo(MOST_CELLS));
    int best = trial.best();
    boolean keepsSums = sums.apart(best) < CLEARLY_NEARER * sums.apart(0);
    // The chosen axis is judged with its gain undone, which a quick trial would not find.
    if (best == 0
        || !(keepsSums
            || trial.left[best] < MUCH_BETTER * AxisTrial.left(estimate.evened(), monitor))) {
      return Optional.empty();
    }
    return Optional.of(
        FitCause.WRONG_AXIS.say(
            "The pair fits much better along %s than along %s. Check the phase-encoding direction,"
                + " and give the right one with %s.",
            Spelt.axis(axes[best]), Spelt.axis(axes[0]), Option.PE));
  }
}
