package org.epiunwarp.imagej.dialog;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.epiunwarp.engine.field.EncodedImage;
import org.epiunwarp.engine.field.Solution;
import org.epiunwarp.engine.grid.Kernel;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.grid.Resampling;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.warp.Resampler;
import org.epiunwarp.imagej.view.Comparison;
import org.epiunwarp.job.source.reversed.ReversedScans;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.settings.Settings;

/** A quick correction: the field comes from a coarser copy, and corrects the pair at full size. */
public final class Preview {
  /** About a quarter of a clinical pair. */
  private static final double MOST_VOXELS = 200_000;

  private Preview() {}

  public static Comparison of(ReversedScans pair, Settings settings, Progress listener) {
    Geometry geometry = pair.geometry;
    int axis = pair.acquisition.direction(0).axis;
    int[] size = coarseSize(geometry, axis);
    double[] mm = new double[3];
    Arrays.setAll(mm, d -> geometry.spacing()[d] * geometry.size(d) / size[d]);
    Layout full = geometry.layout(axis);
    Layout coarse = new Layout(size, mm, axis);
    List<EncodedImage> small =
        pair.images().subList(0, 2).stream()
            .map(
                image ->
                    new EncodedImage(
                        coarse, resample(image.values, full, coarse, Kernel.AVERAGE), image.factor))
            .collect(Collectors.toList());
    Solution rough = pair.named(() -> Solution.of(small, settings, listener));
    float[] displacement = resample(rough.displacement, coarse, full, Kernel.LINEAR);
    Rows.scale(displacement, (float) geometry.size(axis) / size[axis], displacement);
    IntFunction<float[]> corrected =
        scan ->
            Resampler.of(full, displacement, small.get(scan).factor, rough.pose(scan))
                .apply(pair.mean(scan));
    return new Comparison(pair, corrected.apply(0), corrected.apply(1), rough.facts.gain);
  }

  /** Halves the longest axis, and the phase-encoding one reluctantly, until the copy is small. */
  private static int[] coarseSize(Geometry geometry, int phaseAxis) {
    int[] size = geometry.size();
    while ((double) size[0] * size[1] * size[2] > MOST_VOXELS) {
      int longest =
          Collections.max(
              Arrays.asList(0, 1, 2),
              Comparator.comparingInt(d -> d == phaseAxis ? size[d] / 2 : size[d]));
      size[longest] = (size[longest] + 1) / 2;
    }
    return size;
  }

  private static float[] resample(float[] values, Layout from, Layout to, Kernel kernel) {
    return to.toFlat(Resampling.toCells(from.toVolume(values), to.grid, kernel));
  }
}
