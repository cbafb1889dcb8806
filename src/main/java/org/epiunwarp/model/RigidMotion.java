package org.epiunwarp.model;

import org.epiunwarp.grid.Axis;
import org.epiunwarp.grid.CubicSampler;
import org.epiunwarp.grid.Grid;
import org.epiunwarp.grid.Pool;
import org.epiunwarp.grid.Volume;

/**
 * The map {@code T(x) = R x + t} from where a point of the head lay in the first scan to where it
 * lay in the second. Coordinates are along, width and depth, from the middle of the grid.
 */
public final class RigidMotion {
  public static final RigidMotion NONE = new RigidMotion(new double[3], new double[3]);

  /** R as a rotation vector, in radians. */
  public final double[] turn;

  public final double[] shift;
  private final double[][] rotation = new double[3][3];

  public RigidMotion(double[] turn, double[] shift) {
    this.turn = turn;
    this.shift = shift;
    // Rodrigues' formula.
    double angle = angle();
    double cosine = StrictMath.cos(angle);
    double cross = angle == 0 ? 0 : StrictMath.sin(angle) / angle;
    double outer = angle == 0 ? 0 : (1 - cosine) / (angle * angle);
    for (int i = 0; i < 3; i++) {
      int j = (i + 1) % 3;
      int k = (i + 2) % 3;
      rotation[i][i] = cosine + outer * turn[i] * turn[i];
      rotation[i][j] = outer * turn[i] * turn[j] - cross * turn[k];
      rotation[j][i] = outer * turn[i] * turn[j] + cross * turn[k];
    }
  }

  public double angle() {
    return length(turn);
  }

  public double distance() {
    return length(shift);
  }

  public boolean isNone() {
    return angle() == 0 && distance() == 0;
  }

  private static double length(double[] v) {
    return Math.sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
  }

  /** One coordinate of T(x). */
  public double map(int coordinate, double along, double width, double depth) {
    double[] row = rotation[coordinate];
    return row[0] * along + row[1] * width + row[2] * depth + shift[coordinate];
  }

  /** The image that the scan would have given had the head not moved: still distorted. */
  public Volume undo(Volume image, Volume field, float share) {
    return undo(image, field, share, false);
  }

  /**
   * The scanner displaces a point along its own axis e, not along the turned head's. So what
   * belongs at {@code y = x + d e} was recorded at {@code T(x) + d e}, with {@code d = share ·
   * field(x)}.
   */
  Volume undo(Volume image, Volume field, float share, boolean nearest) {
    if (isNone()) {
      return image;
    }
    Volume result = image.zerosLike();
    float floor = image.hasNegative() ? Float.NEGATIVE_INFINITY : 0;
    new Pool<>(() -> new Row(image, field, share, nearest, floor))
        .forEach(image.grid.depth.cells, (row, k) -> row.resample(k, result));
    return result;
  }

  /** Resamples the columns of one depth at a time. */
  private final class Row {
    private final Grid grid;
    private final CubicSampler sampler;
    private final float[][] field;
    private final float share;
    private final boolean nearest;
    private final float floor;

    Row(Volume image, Volume field, float share, boolean nearest, float floor) {
      grid = image.grid;
      sampler = new CubicSampler(image);
      this.field = field.planes;
      this.share = share;
      this.nearest = nearest;
      this.floor = floor;
    }

    void resample(int k, Volume result) {
      int[] sourceCell = new int[grid.width.cells];
      for (int p = 0; p < grid.along.cells; p++) {
        resample(p, k, sourceCell, result.planes[p]);
      }
    }

    private void resample(int p, int k, int[] sourceCell, float[] plane) {
      double depth = grid.depth.position(k);
      for (int i = 0; i < sourceCell.length; i++) {
        int column = k * sourceCell.length + i;
        int cell = sourceCell[i];
        while (cell < grid.along.cells - 1 && landing(cell + 1, column) < p + 0.5f) {
          cell++;
        }
        sourceCell[i] = cell;
        float displacement = share * 0.5f * (field[cell][column] + field[cell + 1][column]);
        double along = grid.along.position(p - displacement);
        double width = grid.width.position(i);
        float value =
            sampler.at(
                index(grid.along, map(0, along, width, depth), displacement),
                index(grid.width, map(1, along, width, depth), 0),
                index(grid.depth, map(2, along, width, depth), 0));
        plane[column] = value < floor ? floor : value;
      }
    }

    private float landing(int face, int column) {
      return face + share * field[face][column];
    }

    private double index(Axis axis, double position, float displacement) {
      double index = axis.index(position) + displacement;
      return nearest ? Math.rint(index) : index;
    }
  }
}
