package org.epiunwarp.engine.warp;

import java.util.Arrays;
import org.epiunwarp.engine.grid.Slab;

/**
 * Puts a folded column's faces back in order, so that signal is counted once.
 *
 * <p>The heaviest rising subsequence of the faces stays where it is, and the others are spread
 * evenly between. A face weighs more where the field is smooth. So a spike, or the noise of a
 * measured map in air, gives way, and the damage stays at the fold.
 */
final class Unfolding {
  private final float[] positions;

  /** For each face, the heaviest subsequence that ends there, and the face before it in that. */
  private final float[] weight;

  private final int[] previous;

  /** The greatest weight up to each face. */
  private final float[] best;

  Unfolding(int faces) {
    positions = new float[faces];
    weight = new float[faces];
    previous = new int[faces];
    best = new float[faces];
  }

  /** Takes a slab's landing positions by face and lane, and a lane that folds. */
  void apply(float[][] landed, int lane) {
    Slab.readLane(landed, lane, positions);
    unfold();
    Slab.writeLane(positions, lane, landed);
  }

  private void unfold() {
    int end = 0;
    for (int f = 0; f < positions.length; f++) {
      extendTo(f);
      end = weight[f] > weight[end] ? f : end;
    }
    Arrays.fill(positions, end, positions.length, positions[end]);
    for (; previous[end] >= 0; end = previous[end]) {
      int start = previous[end];
      for (int f = start + 1; f < end; f++) {
        float part = (float) (f - start) / (end - start);
        positions[f] = positions[start] + part * (positions[end] - positions[start]);
      }
    }
    Arrays.fill(positions, 0, end, positions[end]);
  }

  private void extendTo(int face) {
    float before = 0;
    previous[face] = -1;
    for (int f = face - 1; f >= 0 && best[f] > before; f--) {
      if (positions[f] <= positions[face] && weight[f] > before) {
        before = weight[f];
        previous[face] = f;
      }
    }
    // The ends bound the column's signal, so they give way last.
    boolean inner = face > 0 && face < positions.length - 1;
    float bend = inner ? positions[face - 1] - 2 * positions[face] + positions[face + 1] : 0;
    weight[face] = before + 1 / (1 + Math.abs(bend));
    best[face] = Math.max(weight[face], face > 0 ? best[face - 1] : 0);
  }
}
