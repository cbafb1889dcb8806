package org.epiunwarp.engine.map;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Unwraps a phase by growing a region from its best voxel, always across the surest step that is
 * left (after ROMEO: Dymerska et al., 2021). It ends where only unsure steps are left, so noise is
 * not reached.
 */
final class Unwrapping {
  private static final int GRADES = 256;

  /** A step of a lower quality is not taken. */
  private static final float SURE = 0.25f;

  private static final int MOST_SEEDS = 20_000;

  /** In turns. */
  final float[] unwrapped;

  /** The voxels whose turn is known. */
  final BitSet done = new BitSet();

  private final float[] phase;
  private final float[] strength;
  private final int[] size;
  private final int[] strides;

  /** By grade, the steps that wait: eight times a voxel, plus the direction in which it is left. */
  private final int[][] waiting = new int[GRADES][16];

  private final int[] counts = new int[GRADES];
  private final int[] at = new int[3];
  private int best;

  /** Takes flat arrays: the phase in turns, and the signal's strength, with 1 for the typical. */
  Unwrapping(float[] phase, float[] strength, int[] size) {
    this.phase = phase;
    this.strength = strength;
    this.size = size;
    strides = new int[] {1, size[0], size[0] * size[1]};
    unwrapped = phase.clone();

    take(seed());
    while (best > SURE * (GRADES - 1)) {
      if (counts[best] == 0) {
        best--;
      } else {
        cross(waiting[best][--counts[best]]);
      }
    }
  }

  static float wrapped(float turns) {
    return turns - (float) Math.rint(turns);
  }

  /**
   * The voxel of full strength that lies nearest to the signal's centre, and so in the main part.
   */
  private int seed() {
    int step = (phase.length / MOST_SEEDS) | 1;
    double[] centre = new double[3];
    double mass = Float.MIN_NORMAL;
    for (int i = 0; i < phase.length; i += step) {
      mass += strength[i];
      for (int a = 0; a < 3; a++) {
        centre[a] += strength[i] * index(i, a);
      }
    }
    int seed = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < phase.length; i += step) {
      double squares = 0;
      for (int a = 0; strength[i] >= 1 && a < 3; a++) {
        squares += (index(i, a) - centre[a] / mass) * (index(i, a) - centre[a] / mass);
      }
      if (strength[i] >= 1 && squares < least) {
        least = squares;
        seed = i;
      }
    }
    return seed;
  }

  private int index(int voxel, int axis) {
    return voxel / strides[axis] % size[axis];
  }

  /** To the neighbour in one of six directions. */
  private int stride(int direction) {
    return direction % 2 == 0 ? -strides[direction / 2] : strides[direction / 2];
  }

  private void cross(int step) {
    int from = step >>> 3;
    int to = from + stride(step & 7);
    if (!done.get(to)) {
      unwrapped[to] = unwrapped[from] + wrapped(phase[to] - unwrapped[from]);
      take(to);
    }
  }

  private void take(int voxel) {
    done.set(voxel);

    Arrays.setAll(at, axis -> index(voxel, axis));
    for (int direction = 0; direction < 6; direction++) {
      int axis = direction / 2;
      int next = voxel + stride(direction);
      if (at[axis] != (direction % 2 == 0 ? 0 : size[axis] - 1) && !done.get(next)) {
        float quality =
            (1 - 2 * Math.abs(wrapped(phase[next] - phase[voxel])))
                * Math.min(1, Math.min(strength[next], strength[voxel]));
        int grade = (int) (quality * (GRADES - 1));
        if (counts[grade] == waiting[grade].length) {
          waiting[grade] = Arrays.copyOf(waiting[grade], 2 * counts[grade]);
        }
        waiting[grade][counts[grade]++] = voxel << 3 | direction;
        best = Math.max(best, grade);
      }
    }
  }
}
