package org.epiunwarp.engine.estimate;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Spelt;

/** The reasons not to trust a result, in words. */
public final class FitWarnings {
  /** Parts of the squared difference that is left. */
  private static final double POOR_FIT = 0.6;

  private static final double GOOD_FIT = 0.15;

  /** Another axis is much better if it leaves this part of what the chosen one does. */
  private static final double BETTER_AXIS = 0.6;

  private static final double LARGE_TURN_DEGREES = 3;
  private static final double LARGE_SHIFT_CELLS = 2;
  private static final float NEAR_FOLDING = 0.7f;
  private static final double MUCH_FOLDING = 0.04;

  private FitWarnings() {}

  public static List<Remark> about(Estimate.Facts facts, Corrected corrected) {
    List<Remark> warnings = new ArrayList<>();
    double left = corrected.after.partLeftOf(corrected.before);
    if (left > POOR_FIT) {
      warnings.add(
          FitCause.POOR_FIT.say(
              "The field explains only %.0f%% of the difference between the two images. They may be"
                  + " noisy or hardly distorted. Check that their phase encoding is opposite and"
                  + " their contrast the same.",
              100 * Math.max(0, 1 - left)));
    }
    RigidMotion motion = facts.motion;
    double cell = Math.cbrt(corrected.first.grid.cellVolume());
    double degrees = Math.toDegrees(motion.angle());
    if (degrees > LARGE_TURN_DEGREES || motion.distance() > LARGE_SHIFT_CELLS * cell) {
      warnings.add(
          FitCause.LARGE_MOTION.say(
              "The head moved by %.1f mm and %.1f degrees between the scans. That was undone, but so"
                  + " large a motion also changes the field itself.",
              motion.distance(), degrees));
    }
    double folding = partNearFolding(corrected, Math.max(1, -facts.secondFactor));
    if (folding > MUCH_FOLDING) {
      warnings.add(
          FitCause.NEAR_FOLDING.say(
              "%.0f%% of the object is near the folding limit, where one scan has squeezed its signal"
                  + " beyond recovery. The field is unreliable there.",
              100 * folding));
    }
    return warnings;
  }

  /** A good fit leaves no room for a much better one. */
  public static boolean axisIsWorthChecking(Corrected corrected) {
    return corrected.after.partLeftOf(corrected.before) > GOOD_FIT;
  }

  public static Optional<Remark> aboutAxis(AxisTrial trial, int axis) {
    int best = trial.best();
    if (!(trial.left[best] < BETTER_AXIS * trial.left[axis])) {
      return Optional.empty();
    }
    return Optional.of(
        FitCause.WRONG_AXIS.say(
            "The pair fits much better along %s than along %s. Check the phase-encoding"
                + " direction.",
            Spelt.axis(best), Spelt.axis(axis)));
  }

  /** The object is taken as the cells brighter than the mean. */
  private static double partNearFolding(Corrected corrected, double longerShare) {
    Volume image = corrected.combined;
    float[][] d = corrected.displacement.planes;
    float mean = (float) (image.sum() / image.grid.cells());
    float limit = (float) (NEAR_FOLDING / longerShare);
    double[] bright = new double[d.length - 1];
    double steep =
        Parallel.sum(
            bright.length,
            p -> {
              int inObject = 0;
              int folding = 0;
              for (int c = 0; c < d[p].length; c++) {
                if (image.planes[p][c] > mean) {
                  inObject++;
                  folding += Math.abs(d[p + 1][c] - d[p][c]) > limit ? 1 : 0;
                }
              }
              bright[p] = inObject;
              return folding;
            });
    return steep / Math.max(1, Parallel.total(bright));
  }
}
