package org.epiunwarp.engine.series;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.warp.Distortion;
import org.epiunwarp.engine.warp.SeriesWarp;
import org.epiunwarp.engine.warp.VolumeMap;

/** One series: its volumes, its distortion, and a track for each volume. */
public final class Run {
  public final Distortion distortion;
  public final List<Track> tracks;

  /** Each pass reads them anew, in order. */
  final Iterable<Volume> volumes;

  /** The values that replace lost slices, by volume and slice. */
  final Map<Integer, Map<Integer, float[]>> replacements = new HashMap<>();

  public Run(Iterable<Volume> volumes, Distortion distortion, List<Track> tracks) {
    this.volumes = volumes;
    this.distortion = distortion;
    this.tracks = tracks;
  }

  boolean isDiffusion() {
    return tracks.stream().anyMatch(track -> track.fitted && track.isWeighted());
  }

  /** Hands on each volume that is fitted, without its offset, and its index. */
  void forEachFitted(ObjIntConsumer<Volume> step) {
    int index = 0;
    for (Volume volume : volumes) {
      if (tracks.get(index).fitted) {
        step.accept(volume.plus(-distortion.offset), index);
      }
      index++;
    }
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

  /** Corrects a volume. If its lost slices are to be replaced, that changes the volume. */
  public Volume correct(int index, Volume recorded, int sliceAxis, boolean replace) {
    if (replace) {
      replacements
          .getOrDefault(index, Collections.emptyMap())
          .forEach((slice, values) -> recorded.setSlice(sliceAxis, slice, values));
    }
    return SeriesWarp.undo(recorded, distortion, tracks.get(index).map);
  }
}
