package org.epiunwarp.engine.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.warp.Distortion;
import org.epiunwarp.engine.warp.Resampler;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.engine.warp.VolumeMap;
import org.epiunwarp.remark.Remarks;

/**
 * Where the head lay in each volume of one series. It starts at rest, and a {@link SeriesFit} moves
 * it.
 */
public final class Trajectory {
  /** What the fit left undone, and why to doubt it. */
  public final Remarks remarks = new Remarks();

  final Resampler resampler;
  final Distortion distortion;
  final Slices slices;
  final List<Track> tracks = new ArrayList<>();

  /** The values that replace lost slices, by volume and slice. */
  final Map<Integer, Map<Integer, float[]>> replacements = new HashMap<>();

  private final Consumer<Consumer<float[]>> volumes;

  /**
   * Takes a b-value and a gradient for each volume, all zero in fMRI. Axes are the image's own.
   *
   * @param volumes hands on every volume in order, each time that it is called
   * @param leftOut those that take no part in the fit
   */
  public Trajectory(
      Consumer<Consumer<float[]>> volumes,
      Resampler resampler,
      int sliceAxis,
      double[] bValues,
      double[][] gradients,
      BitSet leftOut) {
    this.volumes = volumes;
    this.resampler = resampler;
    distortion = resampler.distortion;
    int[] axes = resampler.layout.axes();
    slices =
        new Slices(
            resampler.layout.grid, IntStream.range(0, 3).filter(a -> axes[a] == sliceAxis).sum());
    BitSet unweighted = Weighting.unweighted(bValues);
    for (int v = 0; v < bValues.length; v++) {
      double[] gradient = gradients[v];
      tracks.add(
          new Track(
              unweighted.get(v) ? 0 : bValues[v],
              Arrays.stream(axes).mapToDouble(a -> gradient[a]).toArray(),
              leftOut.get(v),
              distortion.motion,
              slices.count));
    }
  }

  /** How the head had moved in each volume, from where it lies in the corrected series. */
  public List<RigidMotion> poses() {
    return tracks.stream()
        .map(track -> track.map.motion.outOf(resampler.layout))
        .collect(Collectors.toList());
  }

  /** For each volume, the slices that lost signal, as they were recorded. */
  public List<int[]> lostSlices() {
    return tracks.stream().map(Track::lostSlices).collect(Collectors.toList());
  }

  boolean isDiffusion() {
    return tracks.stream().anyMatch(track -> track.fitted && track.isWeighted());
  }

  /** Hands on each volume that is fitted, without its offset, and its index. */
  void forEachFitted(ObjIntConsumer<Volume> step) {
    int[] next = {0};
    volumes.accept(
        values -> {
          int index = next[0]++;
          if (tracks.get(index).fitted) {
            step.accept(resampler.toVolume(values).plus(-distortion.offset), index);
          }
        });
  }

  /** A volume that is left out takes the pose of the one before it, or else of the first. */
  void placeTheRest() {
    Track last = tracks.stream().filter(track -> track.fitted).findFirst().orElse(tracks.get(0));
    for (Track track : tracks) {
      if (track.fitted) {
        last = track;
      } else {
        track.map = VolumeMap.of(last.map.motion, last.map.radius);
      }
    }
  }

  /** Corrects a volume in one resampling. Another echo's must have no slice replaced. */
  public float[] correct(int index, float[] values, boolean replace) {
    Volume recorded = resampler.toVolume(values);
    if (replace) {
      replacements
          .getOrDefault(index, Collections.emptyMap())
          .forEach((slice, patch) -> recorded.setSlice(slices.axis, slice, patch));
    }
    return resampler.layout.toFlat(distortion.undo(recorded, tracks.get(index).map));
  }
}
