package org.epiunwarp.model;

import java.util.Arrays;
import org.epiunwarp.grid.Pool;
import org.epiunwarp.grid.Rows;
import org.epiunwarp.grid.Slab;
import org.epiunwarp.grid.Volume;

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

  private final int cells;
  private final ProfileMatrix normal;
  private final float[] field;
  private final float[] scan;
  private final float[] guess;
  private final float[] update;

  /** The cells that land in one distorted cell, and how much of each. */
  private final float[] row;

  private Restoration(int cells) {
    this.cells = cells;
    normal = new ProfileMatrix(cells);
    field = new float[cells + 1];
    scan = new float[cells];
    guess = new float[cells];
    update = new float[cells];
    row = new float[cells];
  }

  /** One of the two scans. */
  public static final class Scan {
    private final Volume aligned;
    private final Volume corrected;
    private final Distortion distortion;
    private final float gain;

    /** Takes the scan with its motion undone, the same corrected, and a factor for both. */
    public Scan(Volume aligned, Volume corrected, Distortion distortion, double gain) {
      this.aligned = aligned;
      this.corrected = corrected;
      this.distortion = distortion;
      this.gain = (float) gain;
    }

    private void read(Volume volume, int column, float[] into) {
      volume.readColumn(column, into);
      Rows.scale(into, gain, into);
    }
  }

  /** The two scans' distortions must be siblings. */
  public static Volume of(Scan first, Scan second) {
    Volume result = first.aligned.zerosLike();
    float floor =
        first.aligned.hasNegative() || second.aligned.hasNegative() ? Float.NEGATIVE_INFINITY : 0;
    new Pool<>(() -> new Restoration(result.planes.length))
        .forEach(
            Slab.count(result.grid),
            (workspace, slab) -> {
              for (int lane = 0; lane < Slab.lanes(result.grid, slab); lane++) {
                int column = slab * Slab.WIDTH + lane;
                result.writeColumn(column, workspace.restore(first, second, column, floor));
              }
            });
    return result;
  }

  private float[] restore(Scan first, Scan second, int column, float floor) {
    first.distortion.field.readColumn(column, field);
    first.read(first.corrected, column, guess);
    second.read(second.corrected, column, scan);
    weighByStretch(first.distortion.share, second.distortion.share);
    normal.setToIdentityTimes(DAMPING);
    Arrays.fill(update, 0);
    first.read(first.aligned, column, scan);
    addScan(first.distortion.share);
    second.read(second.aligned, column, scan);
    addScan(second.distortion.share);
    normal.solve(update);
    for (int i = 0; i < cells; i++) {
      guess[i] = Math.max(floor, guess[i] + update[i]);
    }
    return guess;
  }

  private void weighByStretch(float firstShare, float secondShare) {
    for (int i = 0; i < cells; i++) {
      float slope = field[i + 1] - field[i];
      float a = Math.max(0, 1 + firstShare * slope);
      float b = Math.max(0, 1 + secondShare * slope);
      guess[i] = (a * a * guess[i] + b * b * scan[i]) / (a * a + b * b);
    }
  }

  /**
   * Adds a scan's equations for u − ū. It walks up the column, and finishes a row of K each time it
   * leaves a distorted cell. Rows that signal can reach by wrapping around are left out.
   */
  private void addScan(float share) {
    float position = share * field[0];
    float lowest = Math.max(position, Math.max(0, share * field[cells]));
    float highest = cells + Math.min(0, position);
    int target = (int) Math.floor(position);
    int start = 0;
    for (int i = 0; i < cells; i++) {
      float end = Math.max(position + 1e-3f, i + 1 + share * field[i + 1]);
      float density = 1 / (end - position);
      while (end >= target + 1 && target < cells) {
        row[i] = (target + 1 - position) * density;
        if (target >= lowest && target + 1 <= highest) {
          addRow(start, i, scan[target]);
        }
        target = Math.max(target + 1, 0);
        position = Math.min(end, target);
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
