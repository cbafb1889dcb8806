package org.epiunwarp.engine.series;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.warp.VolumeMap;
import org.epiunwarp.progress.Progress;
import org.jspecify.annotations.Nullable;

/** Finds each volume's map, and what replaces its lost slices, for the series of one head. */
public final class SeriesFit {
  /** The parts of the work that are done after reading, and after fitting. */
  private static final double READ = 0.3;

  private static final double FITTED = 0.85;

  private final List<Trajectory> runs;
  private final @Nullable Reference reference;
  private final Slices slices;

  private final Progress progress;

  private SeriesFit(List<Trajectory> runs, @Nullable Reference reference, Progress progress) {
    this.runs = runs;
    this.reference = reference;
    slices = runs.get(0).slices;
    this.progress = progress.part(0, 1);
  }

  /**
   * Fills in the trajectories of series on one grid, encoded along one axis.
   *
   * @param reference a corrected image of the head as it lay for the field, if there is one
   */
  public static void run(
      List<Trajectory> runs,
      @Nullable Reference reference,
      boolean replaceLostSlices,
      Progress progress) {
    new SeriesFit(runs, reference, progress).run(replaceLostSlices);
  }

  private void run(boolean replaceLostSlices) {
    Registration registration = reference == null ? null : reference.registration();
    if (runs.stream().anyMatch(Trajectory::isDiffusion)) {
      fitTogether(registration);
    } else {
      for (int n = 0; n < runs.size(); n++) {
        new TemplateFit(runs.get(n), registration).run(span(0, FITTED, n, "Realigning"));
      }
    }
    for (int n = 0; n < runs.size(); n++) {
      runs.get(n).placeTheRest();
      if (replaceLostSlices) {
        new SliceRepair(runs.get(n), slices.axis).run(span(FITTED, 1, n, "Replacing lost slices"));
      }

      SeriesVerdict.on(runs.get(n), runs);
    }
  }

  private DoubleConsumer span(double from, double to, int run, String stage) {
    return done -> progress.progress(from + (to - from) * (run + done) / runs.size(), stage);
  }

  private void fitTogether(@Nullable Registration ofReference) {
    List<Member> members = new ArrayList<>();
    List<Anchor> anchors = new ArrayList<>();
    // The series with unweighted volumes come first, to place those that have none.
    int[] order =
        IntStream.range(0, runs.size())
            .boxed()
            .sorted(Comparator.comparing(series -> !runs.get(series).hasUnweighted()))
            .mapToInt(Integer::intValue)
            .toArray();
    Registration known = ofReference;
    for (int n = 0; n < order.length; n++) {
      read(order[n], known, members, span(0, READ, n, "Reading")).ifPresent(anchors::add);
      if (known == null && !anchors.isEmpty()) {
        known = new Registration(anchors.get(0).head, anchors.get(0).probes, slices);
      }
    }
    if (members.stream().noneMatch(member -> member.track.isWeighted())) {
      return;
    }
    Probes probes = anchors.get(0).probes;
    members.forEach(
        member -> member.track.map = VolumeMap.of(member.track.map.motion, probes.radius));
    // An unweighted volume of the series itself shares more with its shells than the reference
    // does.
    Volume head =
        reference == null || runs.get(order[0]).hasUnweighted()
            ? anchors.get(0).head
            : reference.head;
    new JointFit(members, new Registration(head, probes, slices), slices)
        .run(
            probes,
            runs.stream().map(run -> run.distortion).collect(Collectors.toList()),
            done -> progress.progress(READ + (FITTED - READ) * done, "Realigning"));
  }

  /** All of a series' volumes start where its first unweighted one lies, or else its first. */
  private Optional<Anchor> read(
      int series, @Nullable Registration known, List<Member> members, DoubleConsumer done) {
    Trajectory run = runs.get(series);
    Map<Track, Volume> first = new HashMap<>();
    run.forEachFitted(
        1,
        (volume, track) -> {
          done.accept((double) track.index / run.tracks.size());
          FitImage image = track.see(volume, slices);
          if (track.fitted) {
            members.add(new Member(run.tracks, series, track.index, run.distortion.share, image));
            if (first.keySet().stream()
                .allMatch(other -> other.isWeighted() && !track.isWeighted())) {
              first.clear();
              first.put(track, volume.copy());
            }
          }
        });
    return first.entrySet().stream()
        .findAny()
        .map(one -> anchor(run, one.getKey(), one.getValue(), known));
  }

  private static Anchor anchor(
      Trajectory run, Track track, Volume volume, @Nullable Registration known) {
    Anchor anchor = new Anchor(volume, run, known, 0);
    // One weighted volume gives only a start, which its shell's tie then mends.
    track.anchored = known == null || !track.isWeighted();
    run.unlikeReference = !anchor.trusted && track.anchored;
    run.tracks.forEach(each -> each.map = anchor.map);
    return anchor;
  }
}
