package org.epiunwarp.engine.series;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Volume;
import org.jspecify.annotations.Nullable;

/**
 * Fits a series without diffusion weighting, as fMRI or perfusion, one batch at a time. Each volume
 * is fitted to the {@link Group} of its own contrast. One that suits none founds a new group, which
 * is registered to the first, and the {@link Seams} between the groups are closed in the end.
 */
final class TemplateFit {
  private static final int BATCH = 12;

  /** A group that so many others have followed is tried no more. */
  private static final int MOST_GROUPS = 24;

  /** A fit from one contrast to another is good to about this part of a cell. */
  private static final double ACROSS_CONTRASTS = 0.1;

  private static final int PREDICTORS = 8;

  private final Trajectory run;
  private final @Nullable Registration reference;
  private final List<Volume> batch = new ArrayList<>();
  private final List<Track> inBatch = new ArrayList<>();
  private final Deque<Group> groups = new ArrayDeque<>();
  private final List<Map<Track, double[]>> ratios = new ArrayList<>();
  private final Seams seams;
  private @Nullable Head head;

  TemplateFit(Trajectory run, @Nullable Registration reference) {
    this.run = run;
    this.reference = reference;
    seams = new Seams(run.distortion.field.grid.along.spacing);
  }

  void run(DoubleConsumer done) {
    run.forEachFitted(
        BATCH,
        (volume, track) -> {
          done.accept((double) track.index / run.tracks.size());
          batch.add(volume);
          inBatch.add(track);
          if (batch.size() == BATCH) {
            fitBatch();
          }
        });
    fitBatch();
    seams.close(run.tracks.stream().filter(track -> track.fitted).collect(Collectors.toList()));
    for (Map<Track, double[]> group : ratios) {
      group.keySet().stream()
          .collect(Collectors.groupingBy(track -> track.kind))
          .values()
          .forEach(alike -> markLostSlices(alike, group));
    }
  }

  /** A volume's copy is dropped as soon as a group has placed it. */
  private void fitBatch() {
    FitImage[] unplaced = new FitImage[batch.size()];
    Group.Place[] places = new Group.Place[batch.size()];
    Parallel.forEach(
        places.length,
        n -> {
          Track track = inBatch.get(n);
          FitImage image = track.see(batch.get(n), run.slices);
          for (Iterator<Group> next = groups.iterator();
              track.fitted && places[n] == null && next.hasNext(); ) {
            next.next().place(image).ifPresent(place -> places[n] = place);
          }
          if (track.fitted && places[n] == null) {
            unplaced[n] = image;
          }
        });
    Map<Track, FitImage> waiting = new LinkedHashMap<>();
    for (int n = 0; n < places.length; n++) {
      if (places[n] != null) {
        places[n].giveTo(inBatch.get(n));
      } else if (unplaced[n] != null) {
        waiting.put(inBatch.get(n), unplaced[n]);
      }
    }
    while (!waiting.isEmpty()) {
      found(waiting);
    }
    batch.clear();
    inBatch.clear();
  }

  /**
   * Starts a group from the first that waits, or gives that one up. An M0 comes first, and shows
   * most.
   */
  private void found(Map<Track, FitImage> waiting) {
    Track track = waiting.keySet().iterator().next();
    FitImage image = Objects.requireNonNull(waiting.get(track));
    if (head == null) {
      head =
          new Head(new Anchor(batch.get(inBatch.indexOf(track)), run, reference, ACROSS_CONTRASTS));
      run.unlikeReference = !head.anchor.trusted;
      add(new Group(image, head.anchor.map, head.viewpoints, run.slices), waiting);
      return;
    }
    Registration.Fit fit = head.registration().pose(image, run.distortion);
    if (fit.isFound()) {
      Group group = new Group(image, fit.map, head.viewpoints, run.slices);
      add(group, waiting);
      seams.add(group.ratios.keySet(), fit.evidence);
    } else {
      waiting.remove(track);
      track.giveUp();
    }
  }

  private void add(Group group, Map<Track, FitImage> waiting) {
    group.found(waiting);
    ratios.add(group.ratios);
    groups.addLast(group);
    if (groups.size() > MOST_GROUPS) {
      groups.removeFirst();
    }
  }

  private void markLostSlices(List<Track> alike, Map<Track, double[]> group) {
    if (run.slices.axis == 0 || alike.size() < SliceLoss.FEWEST_VOLUMES) {
      return;
    }
    double[][] kept = SliceLoss.kept(alike.stream().map(group::get).toArray(double[][]::new));
    for (int n = 0; n < kept.length; n++) {
      Track track = alike.get(n);
      track.kept = kept[n];
      if (track.lostSlices().length > 0) {
        track.predictors = predictors(track, alike);
      }
    }
  }

  /** The nearest in time, of every other volume: labels and controls may alternate undeclared. */
  private static Map<Integer, Double> predictors(Track lost, List<Track> alike) {
    List<Integer> nearest =
        alike.stream()
            .map(track -> track.index)
            .filter(index -> index != lost.index && (index - lost.index) % 2 == 0)
            .sorted(Comparator.comparingInt(index -> Math.abs(index - lost.index)))
            .limit(PREDICTORS)
            .collect(Collectors.toList());
    return nearest.stream()
        .collect(Collectors.toMap(index -> index, index -> 1.0 / nearest.size()));
  }

  /** The head as the first group shows it. */
  private final class Head {
    final Anchor anchor;
    final Viewpoint[] viewpoints;
    private @Nullable Registration registration;

    Head(Anchor anchor) {
      this.anchor = anchor;
      viewpoints =
          Stream.of(anchor.probes.thinned(), anchor.probes)
              .map(probes -> new Viewpoint(probes, run.distortion.field, run.distortion.share))
              .toArray(Viewpoint[]::new);
    }

    /** Most series never need it. */
    Registration registration() {
      if (registration == null) {
        registration = new Registration(anchor.head, anchor.probes, run.slices);
      }
      return registration;
    }
  }
}
