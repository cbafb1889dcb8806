package org.epiunwarp.engine.series;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.warp.VolumeMap;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Remarks;
import org.jspecify.annotations.Nullable;

/** Finds each volume's map, and what replaces its lost slices, for the series of one head. */
public final class SeriesFit {
  /** The parts of the work that are done after reading, and after fitting. */
  private static final double READ = 0.3;

  private static final double FITTED = 0.85;

  private final List<Trajectory> runs;
  private final @Nullable Volume reference;
  private final Slices slices;
  private final Remarks remarks = new Remarks();
  private final Progress progress;

  private SeriesFit(List<Trajectory> runs, float @Nullable [] reference, Progress progress) {
    this.runs = runs;
    this.reference = reference == null ? null : runs.get(0).resampler.toVolume(reference);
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
      float @Nullable [] reference,
      boolean replaceLostSlices,
      Progress progress) {
    new SeriesFit(runs, reference, progress).run(replaceLostSlices);
  }

  private void run(boolean replaceLostSlices) {
    if (runs.stream().anyMatch(Trajectory::isDiffusion)) {
      fitTogether();
    } else {
      for (int n = 0; n < runs.size(); n++) {
        new TemplateFit(runs.get(n), reference, slices, remarks)
            .run(span(0, FITTED, n, "Realigning"));
      }
    }
    for (int n = 0; n < runs.size(); n++) {
      runs.get(n).placeTheRest();
      if (replaceLostSlices) {
        new SliceRepair(runs.get(n), slices.axis).run(span(FITTED, 1, n, "Replacing lost slices"));
      }
      runs.get(n).remarks.addAll(remarks.all());
      SeriesVerdict.on(runs.get(n), runs);
    }
  }

  private DoubleConsumer span(double from, double to, int run, String stage) {
    return done -> progress.progress(from + (to - from) * (run + done) / runs.size(), stage);
  }

  private void fitTogether() {
    List<Member> members = new ArrayList<>();
    List<Anchor> anchors = new ArrayList<>();
    for (int series = 0; series < runs.size(); series++) {
      read(series, members, anchors);
    }
    Probes probes = anchors.get(0).probes;
    runs.forEach(
        run ->
            run.tracks.forEach(track -> track.map = VolumeMap.of(track.map.motion, probes.radius)));
    new JointFit(members, slices)
        .run(
            probes,
            runs.stream().map(run -> run.distortion).collect(Collectors.toList()),
            done -> progress.progress(READ + (FITTED - READ) * done, "Realigning"));
  }

  /** All of a series' volumes start where its first unweighted one lies. */
  private void read(int series, List<Member> members, List<Anchor> anchors) {
    Trajectory run = runs.get(series);
    Optional<Track> unweighted =
        run.tracks.stream().filter(t -> t.fitted && !t.isWeighted()).findFirst();
    Track first =
        unweighted.orElse(run.tracks.stream().filter(t -> t.fitted).findFirst().orElse(null));
    DoubleConsumer done = span(0, READ, series, "Reading");
    run.forEachFitted(
        (volume, index) -> {
          done.accept((double) index / run.tracks.size());
          if (run.tracks.get(index) == first) {
            Anchor anchor =
                new Anchor(
                    volume,
                    run.distortion,
                    unweighted.isPresent() ? reference : null,
                    slices,
                    0,
                    remarks);
            // A later series with nothing to place it by follows the first.
            run.tracks.get(index).anchored =
                anchors.isEmpty() || (unweighted.isPresent() && reference != null);
            anchors.add(anchor);
            run.tracks.forEach(track -> track.map = anchor.map);
          }
          members.add(
              new Member(
                  run.tracks,
                  series,
                  index,
                  run.distortion.share,
                  FitImage.fine(volume, slices.axis)));
        });
  }
}
