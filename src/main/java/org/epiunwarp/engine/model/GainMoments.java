package org.epiunwarp.engine.model;

import java.util.Arrays;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Kernel;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Pool;
import org.epiunwarp.engine.grid.Resampling;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Slab;
import org.epiunwarp.engine.grid.Volume;

/**
 * The sums that a {@link GainFit} needs, of the residual r, the signal s and the tone t, with
 * tissue at s = 1. One pass gathers them along each column, under the hat function of each node.
 */
final class GainMoments {
  /** Both images' tissue together, on the robust scale. */
  static final float SIGNAL = 200;

  /** The tone is flat beyond these multiples of the tissue's intensity. */
  private static final float DIMMEST = 0.7f;

  private static final float BRIGHTEST = 2.5f;

  /** s², s r and s² t on the nodes, as means over the cells around each. */
  final Volume weight;

  final Volume load;
  final Volume weightedTone;

  /** Each cell's t, which is near the logarithm of its signal. */
  final Volume tone;

  /** The means over all cells of s², s r, s² t, s² t², s r t and r². */
  private final double[] means = new double[6];

  private final Grid grid;
  private final Grid strips;

  GainMoments(Distance distance, Volume field, Grid grid, Grid nodes) {
    this.grid = grid;
    strips = new Grid(nodes.along, grid.width, grid.depth);
    tone = Volume.onCells(grid);
    Volume[] gathered = {Volume.onFaces(strips), Volume.onFaces(strips), Volume.onFaces(strips)};
    double[][] bySlab = new double[Slab.count(grid)][];
    new Pool<>(Workspace::new)
        .forEach(
            bySlab.length,
            (workspace, slab) -> bySlab[slab] = workspace.gather(distance, field, slab, gathered));
    for (double[] totals : bySlab) {
      for (int k = 0; k < means.length; k++) {
        means[k] += totals[k] / grid.cells();
      }
    }
    weight = Resampling.toFaces(gathered[0], nodes, Kernel.AVERAGE);
    load = Resampling.toFaces(gathered[1], nodes, Kernel.AVERAGE);
    weightedTone = Resampling.toFaces(gathered[2], nodes, Kernel.AVERAGE);
  }

  /** The mean tone, with s² as the weight. */
  double meanTone() {
    return means[2] / means[0];
  }

  double toneVariance() {
    return Math.max(0, means[3] / means[0] - meanTone() * meanTone());
  }

  /** The covariance of the tone with r/s. */
  double toneLoad() {
    return (means[4] - meanTone() * means[1]) / means[0];
  }

  /** The squared residual, as a part of the squared signal. */
  double misfit() {
    return means[5] / means[0];
  }

  double meanWeight() {
    return means[0];
  }

  /** Where a plane of cells lies among the nodes. */
  private float position(int plane) {
    return (plane + 0.5f) * strips.along.cells / grid.along.cells;
  }

  /** Turns {@link #tone} into the gain of those coefficients, kept within a limit. */
  Volume toGain(Volume nodes, double ofTone, float limit) {
    float[][] smooth = Resampling.toFaces(nodes, strips, Kernel.LINEAR).planes;
    Parallel.forEach(
        grid.along.cells,
        p -> {
          int below = (int) position(p);
          float above = position(p) - below;
          float[] plane = tone.planes[p];
          Rows.sum(plane, (float) ofTone, plane, 1 - above, smooth[below]);
          Rows.add(plane, above, smooth[below + 1]);
          Rows.clamp(plane, -limit, limit);
        });
    return tone;
  }

  private final class Workspace {
    private final Residual residual = new Residual(grid.along.cells);
    private final float[][] faces = Slab.rows(grid.along.cells + 1);
    private final float[][] terms = Slab.rows(means.length);
    private final float[][][] onNodes = new float[3][strips.along.cells + 1][Slab.WIDTH];
    private final float[][] ofLanes = Slab.rows(means.length);

    double[] gather(Distance distance, Volume field, int slab, Volume[] gathered) {
      Slab.load(field, slab, faces);
      distance.linearise(slab, faces, residual);
      Arrays.stream(ofLanes).forEach(Rows::clear);
      Arrays.stream(onNodes).flatMap(Arrays::stream).forEach(Rows::clear);
      float share = (float) strips.along.cells / grid.along.cells;
      for (int p = 0; p < grid.along.cells; p++) {
        multiplyOut(residual.value[p], residual.signal[p], faces[p]);
        int below = (int) position(p);
        float above = position(p) - below;
        for (int k = 0; k < onNodes.length; k++) {
          Rows.add(onNodes[k][below], share * (1 - above), terms[k]);
          Rows.add(onNodes[k][below + 1], share * above, terms[k]);
        }
        for (int k = 0; k < terms.length; k++) {
          Rows.add(ofLanes[k], 1, terms[k]);
        }
      }
      Slab.store(faces, slab, tone);
      for (int k = 0; k < onNodes.length; k++) {
        Slab.store(onNodes[k], slab, gathered[k]);
      }
      return Arrays.stream(ofLanes).mapToDouble(Rows::total).toArray();
    }

    /** Writes one row's tone {@code 2 (s − 1)/(s + 1)}, and its terms. */
    private void multiplyOut(float[] r, float[] s, float[] t) {
      Rows.scale(r, 1 / SIGNAL, r);
      Rows.scale(s, 1 / SIGNAL, s);
      Rows.copy(s, t);
      Rows.clamp(t, DIMMEST, BRIGHTEST);
      Rows.scale(terms[0], 0.5f, t);
      Rows.add(terms[0], 0.5f);
      Rows.add(t, -1);
      Rows.divide(t, t, terms[0]);
      Rows.multiply(terms[0], s, s);
      Rows.multiply(terms[1], s, r);
      Rows.multiply(terms[2], terms[0], t);
      Rows.multiply(terms[3], terms[2], t);
      Rows.multiply(terms[4], terms[1], t);
      Rows.multiply(terms[5], r, r);
    }
  }
}
