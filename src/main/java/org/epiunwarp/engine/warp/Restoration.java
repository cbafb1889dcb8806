package org.epiunwarp.engine.warp;

import java.util.Arrays;
import org.epiunwarp.engine.grid.Pool;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Slab;
import org.epiunwarp.engine.grid.Volume;

/**
 * Least-squares restoration: the one image u that explains both scans, column by column.
 *
 * <pre>minimise   ‖K₁u − I₁‖² + ‖K₂u − I₂‖² + λ‖u − ū‖²</pre>
 *
 * <p>K spreads each cell evenly between its two displaced faces. Where one scan squeezes cells
 * together, the other tells them apart. What neither sees comes from ū, the mean of the two
 * corrected images weighted by their squared stretch.
 */
public final class Restoration {
  /** λ. Half a cell's shift hides the finest detail from both scans, so it must be positive. */
  static final float DAMPING = 8;

  /** The least length that a cell is squeezed to. */
  private static final float THINNEST = 1e-3f;

  /** Under this slope both scans resolve the cells, and u is within 1% of ū. */
  private static final float GENTLE = 0.2f;

  /** The cells that are restored on each side of those that need it. */
  private static final int MARGIN = 2;

  private final int cells;
  private final float noisiness;
  private final float gentle;
  private final ProfileMatrix normal;

  private final float[] guess;
  private final float[] update;

  /** The cells that land in one distorted cell, and how much of each. */
  private final float[] row;

  /**
   * A slab of each volume. Gathering a column from whole planes would miss the cache at each cell.
   */
  private final float[][] fields;

  private final float[][][] aligned;
  private final float[][][] corrected;
  private final float[] mostNeed = new float[Slab.WIDTH];
  private final float[] weights = new float[Slab.WIDTH];
  private final float[] otherWeights = new float[Slab.WIDTH];

  private Restoration(int cells, float noisiness, float gentle) {
    this.gentle = gentle;
    this.cells = cells;
    this.noisiness = noisiness;
    normal = new ProfileMatrix(cells);

    guess = new float[cells];
    update = new float[cells];
    row = new float[cells];
    fields = Slab.rows(cells + 1);
    aligned = new float[][][] {Slab.rows(cells), Slab.rows(cells)};
    corrected = new float[][][] {Slab.rows(cells), Slab.rows(cells)};
  }

  /** One of the two scans. */
  public static final class View {
    private final Volume aligned;
    public final Volume corrected;
    private final Distortion distortion;
    private final float gain;

    /** Takes the scan as recorded, and a factor that brings it to the other's scale. */
    public View(Volume scan, Distortion distortion, double gain) {
      aligned = MotionWarp.of(scan, distortion.motion, distortion.field, distortion.share);
      corrected = distortion.undo(scan);
      this.distortion = distortion;
      this.gain = (float) gain;
    }

    private void load(Volume volume, int slab, float[][] rows) {
      Slab.load(volume, slab, rows);
      for (float[] row : rows) {
        Rows.scale(row, gain, row);
      }
    }
  }

  /**
   * The two scans' distortions must be siblings. ū is kept where the field is gentle, and in cells
   * darker than {@code air}, which hold only noise. The noisiness is 0 for clean scans. It evens
   * ū's weights and raises λ, since the stretched scan holds more noise as well as more detail.
   */
  public static Volume of(View first, View second, float air, float noisiness) {
    return of(first, second, air, noisiness, GENTLE);
  }

  static Volume of(View first, View second, float air, float noisiness, float gentle) {
    Volume result = first.aligned.zerosLike();

    new Pool<>(() -> new Restoration(result.planes.length, noisiness, gentle))
        .forEach(
            Slab.count(result.grid),
            (workspace, slab) ->
                Slab.store(workspace.restore(first, second, slab, air), slab, result));
    return result;
  }

  private float[][] restore(View first, View second, int slab, float air) {
    Slab.load(first.distortion.field, slab, fields);
    first.load(first.aligned, slab, aligned[0]);
    second.load(second.aligned, slab, aligned[1]);
    first.load(first.corrected, slab, corrected[0]);
    second.load(second.corrected, slab, corrected[1]);
    float[][] image = corrected[0];
    float longer = Math.max(Math.abs(first.distortion.share), Math.abs(second.distortion.share));
    Arrays.fill(mostNeed, -1);
    for (int i = 0; i < cells; i++) {
      squaredStretch(weights, first.distortion.share, fields[i], fields[i + 1]);
      squaredStretch(otherWeights, second.distortion.share, fields[i], fields[i + 1]);
      Rows.add(weights, noisiness);
      Rows.add(otherWeights, noisiness);
      Rows.multiply(image[i], weights, image[i]);
      Rows.addProduct(image[i], 1, otherWeights, corrected[1][i]);
      Rows.add(weights, 1, otherWeights);
      Rows.divide(image[i], image[i], weights);
      markNeed(corrected[1][i], i, longer, air);
      Rows.max(mostNeed, mostNeed, corrected[1][i]);
    }

    for (int lane = 0; lane < Slab.lanes(first.aligned.grid, slab); lane++) {
      if (mostNeed[lane] >= 0) {
        restoreColumn(first, second, lane);
      }
    }
    return image;
  }

  /** Negative unless the cell is both steep and bright. */
  private void markNeed(float[] need, int cell, float share, float air) {
    Rows.sum(need, share, fields[cell + 1], -share, fields[cell]);
    Rows.multiply(need, need, need);
    Rows.add(need, -gentle * gentle);
    Rows.copy(corrected[0][cell], weights);
    Rows.add(weights, -air);
    Rows.min(need, need, weights);
  }

  /** Restores each run of cells in need, with its margins. */
  private void restoreColumn(View first, View second, int lane) {
    float[][] need = corrected[1];
    Slab.readLane(corrected[0], lane, guess);
    Rows.clear(update);
    for (int i = 0; i < cells; i++) {
      if (need[i][lane] >= 0) {
        int from = Math.max(0, i - MARGIN);
        for (int next = i + 1; next < Math.min(cells, i + 2 * MARGIN + 2); next++) {
          i = need[next][lane] >= 0 ? next : i;
        }
        restoreRun(first, second, lane, from, Math.min(cells, i + 1 + MARGIN));
      }
    }
  }

  private void restoreRun(View first, View second, int lane, int from, int to) {
    normal.setToIdentityTimes(DAMPING * (1 + noisiness), from, to);
    addScan(aligned[0], first.distortion.share, lane, from, to);
    addScan(aligned[1], second.distortion.share, lane, from, to);
    normal.solve(update);
    for (int i = from; i < to; i++) {
      float value = guess[i] + update[i];
      // A magnitude image must not overshoot below zero.
      corrected[0][i][lane] = value < 0 && guess[i] >= 0 ? 0 : value;
    }
  }

  private static void squaredStretch(float[] out, float share, float[] below, float[] above) {
    Rows.sum(out, -share, below, share, above);
    Rows.add(out, 1);
    Rows.clamp(out, 0, Float.POSITIVE_INFINITY);
    Rows.multiply(out, out, out);
  }

  /**
   * Adds a scan's equations for u − ū. It walks up the column, and finishes a row of K each time it
   * leaves a distorted cell. Rows that signal can reach by wrapping around are left out.
   */
  private void addScan(float[][] scan, float share, int lane, int from, int to) {
    float position = from + share * fields[from][lane];
    float lowest = Math.max(position, Math.max(0, share * fields[cells][lane]));
    float highest = cells + Math.min(0, share * fields[0][lane]);
    int target = (int) Math.floor(position);
    int start = from;
    for (int i = from; i < to; i++) {
      float landed = i + 1 + share * fields[i + 1][lane];
      float end = landed > position + THINNEST ? landed : position + THINNEST;
      float density = 1 / (end - position);
      while (end >= target + 1 && target < cells) {
        row[i] = (target + 1 - position) * density;
        if (target >= lowest && target + 1 <= highest) {
          addRow(start, i, scan[target][lane]);
        }
        target = Math.max(target + 1, 0);
        position = end < target ? end : target;
        start = i;
      }
      row[i] = (end - position) * density;
      position = end;
    }
  }

  private void addRow(int first, int last, float measured) {
    float misfit = measured;
    for (int i = first; i <= last; i++) {
      misfit -= row[i] * guess[i];
    }
    for (int i = first; i <= last; i++) {
      update[i] += row[i] * misfit;
    }
    normal.addOuterProduct(row, first, last);
  }
}
