package org.epiunwarp.engine.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import org.epiunwarp.engine.grid.Axis;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.QuadraticSampler;
import org.epiunwarp.engine.grid.Resampling;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;

/**
 * Predicts lost slices as the scanner would have recorded them. Each voxel is traced back to the
 * head, and from there into the volumes that predict it, in one more pass over the series.
 */
final class SliceRepair {
  private static final int INVERSION_STEPS = 5;

  private final Trajectory run;
  private final Grid grid;
  private final int sliceAxis;
  private final List<Patch> patches = new ArrayList<>();

  SliceRepair(Trajectory run, int sliceAxis) {
    this.run = run;
    this.sliceAxis = sliceAxis;
    grid = run.distortion.field.grid;
    for (int index = 0; index < run.tracks.size(); index++) {
      Track track = run.tracks.get(index);
      for (int slice : track.predictors.isEmpty() ? new int[0] : track.lostSlices()) {
        Patch patch = new Patch(track, slice);
        patches.add(patch);
        run.replacements.computeIfAbsent(index, none -> new HashMap<>()).put(slice, patch.values);
      }
    }
  }

  void run(DoubleConsumer done) {
    if (patches.isEmpty()) {
      return;
    }
    Parallel.forEach(patches.size(), n -> patches.get(n).traceBack());
    run.forEachFitted(
        1,
        (volume, source) -> {
          done.accept((double) source.index / run.tracks.size());
          List<Patch> served =
              patches.stream()
                  .filter(patch -> patch.track.predictors.containsKey(source.index))
                  .collect(Collectors.toList());

          if (!served.isEmpty() && source.brightness > 0) {
            for (int slice : source.lostSlices()) {
              volume.scaleSlice(sliceAxis, slice, (float) (1 / source.kept(slice)));
            }
            Volume coefficients = Resampling.quadraticCoefficients(volume);
            Parallel.forEach(served.size(), n -> served.get(n).add(coefficients, source));
          }
        });
    for (Patch patch : patches) {
      Rows.clamp(patch.values, 0, Float.POSITIVE_INFINITY);
      Rows.add(patch.values, run.distortion.offset);
    }
  }

  /** One lost slice, with its voxels in the order of {@link Volume#setSlice}. */
  private final class Patch {
    final Track track;
    final float[] values;
    private final int slice;

    /** By axis, the head's point that each voxel recorded. */
    private float[][] points = {};

    /**
     * By axis, how far each voxel lies from where its volume's map puts that point; and then that
     * map's stretch.
     */
    private float[][] own = {};

    Patch(Track track, int slice) {
      this.track = track;
      this.slice = slice;
      values = new float[(int) (grid.cells() / grid.axis(sliceAxis).cells)];
    }

    private float[][] recorded() {
      float[][] positions = new float[3][values.length];
      Axis across = grid.axis(3 - sliceAxis);
      Arrays.fill(positions[sliceAxis], (float) grid.axis(sliceAxis).position(slice));
      for (int n = 0; n < values.length; n++) {
        int plane = n / across.cells;
        positions[0][n] = (float) grid.along.position(plane);
        positions[3 - sliceAxis][n] = (float) across.position(n % across.cells);
      }
      return positions;
    }

    /**
     * A damped iteration. Only differences of two maps are taken at the point, so rough will do.
     */
    void traceBack() {
      float[][] recorded = recorded();
      points = recorded();
      QuadraticSampler field = new QuadraticSampler(run.distortion.field);
      float[][] at = new float[3][values.length];
      for (int step = 0; step < INVERSION_STEPS; step++) {
        for (int a = 0; a < 3; a++) {
          Rows.copy(points[a], at[a]);
          grid.axis(a).toIndices(at[a]);
        }
        Rows.add(at[0], 0.5f);
        float[][] y = track.map.place(points);
        Rows.add(y[0], (float) (run.distortion.share * grid.along.spacing), field.values(at));
        for (int a = 0; a < 3; a++) {
          float damping = a == 0 ? 0.7f : 1;
          Rows.add(points[a], damping, recorded[a], -damping, y[a]);
        }
      }
      own = track.map.place(points);
      Rows.add(own[3], 1);
      for (int a = 0; a < 3; a++) {
        Rows.sum(own[a], 1, recorded[a], -1, own[a]);
      }
    }

    void add(Volume coefficients, Track source) {
      double weight =
          track.predictors.getOrDefault(source.index, 0.0) * track.brightness / source.brightness;
      float[][] at = source.map.place(points);
      for (int a = 0; a < 3; a++) {
        Rows.add(at[a], 1, own[a]);
        grid.axis(a).toIndices(at[a]);
      }
      Rows.add(at[3], 1);
      Rows.divide(at[3], at[3], own[3]);
      Rows.addProduct(values, (float) weight, at[3], new QuadraticSampler(coefficients).values(at));
    }
  }
}
