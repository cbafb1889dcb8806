package org.epiunwarp.engine.series;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.warp.Distortion;
import org.epiunwarp.engine.warp.Resampler;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.engine.warp.VolumeMap;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Remarks;

/**
 * Where the head lay in each volume of one series. It starts at rest, and a {@link SeriesFit} moves
 * it.
 */
public final class Trajectory {
  /** What the fit left undone, and why to doubt it. */
  public final Remarks remarks = new Remarks();

  public final Resampler resampler;
  final Distortion distortion;
  final Slices slices;
  final List<Track> tracks = new ArrayList<>();

  /** The values that replace lost slices, by volume and slice. */
  final Map<Integer, Map<Integer, float[]>> replacements = new HashMap<>();

  /** Whether there was a reference, which could not be found in the series. */
  boolean unlikeReference;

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
    slices = Slices.of(resampler.layout, sliceAxis);
    BitSet unweighted = Weighting.unweighted(bValues);
    for (int v = 0; v < bValues.length; v++) {
      double[] gradient = gradients[v];
      tracks.add(
          new Track(
              v,
              unweighted.get(v) ? 0 : bValues[v],
              Arrays.stream(axes).mapToDouble(a -> gradient[a]).toArray(),
              leftOut.get(v),
              distortion.motion));
    }
  }

  private Trajectory(Trajectory leader, Consumer<Consumer<float[]>> volumes) {
    this.volumes = volumes;
    resampler = leader.resampler;
    distortion = leader.distortion;
    slices = leader.slices;
    tracks.addAll(leader.tracks);
  }

  /** For another echo of a fitted series. The same slices are replaced, from its own volumes. */
  public Trajectory echo(Consumer<Consumer<float[]>> own, boolean replace, Progress progress) {
    Trajectory echo = new Trajectory(this, own);
    if (replace) {
      new SliceRepair(echo, slices.axis)
          .run(done -> progress.progress(done, "Replacing lost slices"));
    }
    return echo;
  }

  /**
   * Each volume's eddy displacement along the encoding index, in mm: a constant, then the terms in
   * i, j and k, and in ii, ij, ik, jj, jk and kk, for positions from the middle in units of a
   * length.
   */
  public double[][] eddyTerms(double length) {
    int[] axes = resampler.layout.axes();
    double[][] all = new double[tracks.size()][VolumeMap.EDDY];
    for (Track track : tracks) {
      double scale = length / track.map.radius;
      double[] terms = all[track.index];
      int k = VolumeMap.RIGID;
      terms[0] = track.map.parameter(k++);
      for (int a = 0; a < 3; a++) {
        terms[1 + axes[a]] = scale * track.map.parameter(k++);
      }
      for (int a = 0; a < 3; a++) {
        for (int b = a; b < 3; b++) {
          int low = Math.min(axes[a], axes[b]);
          terms[4 + axes[a] + axes[b] + Math.min(low, 1)] =
              scale * scale * track.map.parameter(k++);
        }
      }
    }
    return all;
  }

  /** How the head had moved in each volume, from where it lies in the corrected series. */
  public List<RigidMotion> poses() {
    return tracks.stream()
        .map(track -> track.map.motion.outOf(resampler.layout))
        .collect(Collectors.toList());
  }

  /** Says which volumes may predict each other's lost slices: those of an equal number. */
  public void sortInto(int[] kinds) {
    tracks.forEach(track -> track.kind = kinds[track.index]);
  }

  /** The volumes in which no head was found. Each has the pose of the one before. */
  public BitSet unplaced() {
    return where(track -> track.givenUp);
  }

  /** The volumes whose lost slices were replaced. */
  public BitSet repaired() {
    return where(track -> replacements.containsKey(track.index));
  }

  BitSet where(Predicate<Track> test) {
    BitSet found = new BitSet();
    tracks.stream().filter(test).forEach(track -> found.set(track.index));
    return found;
  }

  /** For each volume, the slices that lost signal, as they were recorded. */
  public List<int[]> lostSlices() {
    return tracks.stream().map(Track::lostSlices).collect(Collectors.toList());
  }

  boolean hasUnweighted() {
    return tracks.stream().anyMatch(track -> track.fitted && !track.isWeighted());
  }

  public boolean isDiffusion() {
    return tracks.stream().anyMatch(track -> track.fitted && track.isWeighted());
  }

  /**
   * Hands on each volume that is fitted, without its offset, with its track. It is overwritten once
   * so many more have come.
   */
  void forEachFitted(int kept, BiConsumer<Volume, Track> step) {
    Iterator<Track> next = tracks.iterator();
    Deque<Volume> used = new ArrayDeque<>();
    volumes.accept(
        values -> {
          Track track = next.next();
          if (track.fitted) {
            Volume volume =
                used.size() < kept ? Volume.onCells(resampler.layout.grid) : used.removeFirst();
            used.addLast(volume);
            step.accept(
                resampler.layout.fill(volume, Rows.finite(values)).plus(-distortion.offset), track);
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
