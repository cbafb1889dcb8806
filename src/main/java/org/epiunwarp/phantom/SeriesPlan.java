package org.epiunwarp.phantom;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epiunwarp.engine.warp.RigidMotion;

/** What a simulated series acquires, and how much goes wrong meanwhile. */
final class SeriesPlan {
  private static final int WEIGHTED_PER_UNWEIGHTED = 10;
  private static final double GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

  /** How much of the head's place is left a volume later. The rest is a random step. */
  private static final double PERSISTENCE = 0.9;

  private static final int VOLUMES_PER_JERK = 12;

  final boolean diffusion;
  final double[] bValues;

  /** Unit vectors along the scanner's axes, or zero. */
  final double[][] directions;

  /** The spread of the head's place along and about each axis, in mm and in degrees. */
  double motion = 0.8;

  /** How far eddy currents typically move the edge of the brain at b = 1000, in mm. */
  double eddy = 1;

  int lostSlices;

  /** Where the head lies in the first volume, relative to the pair's first scan. */
  RigidMotion start = RigidMotion.NONE;

  private SeriesPlan(boolean diffusion, int volumes) {
    this.diffusion = diffusion;
    bValues = new double[volumes];
    directions = new double[volumes][3];
  }

  static SeriesPlan fmri(int volumes) {
    return new SeriesPlan(false, volumes);
  }

  /** So many directions in each shell, interleaved, with a b = 0 volume before every ten. */
  static SeriesPlan diffusion(int perShell, double... shells) {
    int weighted = perShell * shells.length;
    SeriesPlan plan = new SeriesPlan(true, weighted + (weighted - 1) / WEIGHTED_PER_UNWEIGHTED + 1);
    List<Integer> order = IntStream.range(0, weighted).boxed().collect(Collectors.toList());
    Collections.shuffle(order, new Random(weighted));
    for (int n = 0; n < weighted; n++) {
      int volume = n + n / WEIGHTED_PER_UNWEIGHTED + 1;
      int point = order.get(n);
      // A spiral over one hemisphere is even, and every other point is sent to the far side.
      double z = (point + 0.5) / weighted;
      double sign = n % 2 == 0 ? 1 : -1;
      double across = sign * Math.sqrt(1 - z * z);
      int turns = point / shells.length;
      double angle =
          GOLDEN_ANGLE * turns + 2 * Math.PI * point * (shells.length - 1) / shells.length;
      plan.bValues[volume] = shells[point % shells.length];
      plan.directions[volume] =
          new double[] {across * Math.cos(angle), across * Math.sin(angle), sign * z};
    }
    return plan;
  }

  /** A slow wander with a jerk now and then. */
  RigidMotion[] poses(Random random) {
    RigidMotion[] poses = new RigidMotion[bValues.length];
    double[] wander = new double[6];
    for (int volume = 0; volume < poses.length; volume++) {
      double[] shift = start.shift.clone();
      double[] turn = start.turnDegrees();
      for (int axis = 0; axis < 3; axis++) {
        shift[axis] += wander[axis];
        turn[axis] += wander[3 + axis];
      }
      poses[volume] = RigidMotion.ofDegrees(turn, shift);
      double step = motion * (random.nextInt(VOLUMES_PER_JERK) == 0 ? 1 : 0.33);
      Arrays.setAll(wander, p -> PERSISTENCE * wander[p] + step * random.nextGaussian());
    }
    return poses;
  }
}
