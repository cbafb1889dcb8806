package org.epiunwarp.engine.series;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.warp.VolumeMap;

/** Volumes of one contrast, and the template that they are fitted to. */
final class Group {
  /** Volumes differ in contrast if one must change by this part of its mean to match the other. */
  private static final double SAME_CONTRAST = 0.03;

  private static final double SAME_LEVEL = 1.25;

  /** The steps that end the coarse fit and the fine one, as parts of the head's radius. */
  private static final double ROUGHLY = 3e-3;

  private static final double CLOSELY = 3e-4;

  /** Its volumes in order, with each one's slices as multiples of their prediction. */
  final Map<Track, double[]> ratios = new LinkedHashMap<>();

  private final Viewpoint viewpoint;
  private final Slices slices;
  private final double level;
  private final Template coarse;
  private Template fine;

  /** Where the next volumes are looked for: at the last one's pose. */
  private VolumeMap start;

  /** Starts from one volume whose pose is known. The viewpoints are a rough one and a full one. */
  Group(FitImage model, VolumeMap pose, Viewpoint[] viewpoints, Slices slices) {
    this.slices = slices;
    viewpoint = viewpoints[1];
    level = model.level();
    start = pose;
    coarse = new Template(seen(viewpoints[0], model.coarse(), pose), viewpoints[0], slices);
    fine = new Template(seen(viewpoint, model, pose), viewpoint, slices);
  }

  private static Observation seen(Viewpoint from, FitImage image, VolumeMap pose) {
    Observation seen = from.look(image, pose);
    seen.normalise();
    return seen;
  }

  /**
   * Makes the template the trimmed mean of those that are like the model, which is the first. It
   * then takes them, and removes them from those that wait.
   */
  void found(Map<Track, FitImage> waiting) {
    List<Track> tracks = new ArrayList<>(waiting.keySet());
    List<FitImage> images = new ArrayList<>(waiting.values());
    List<Observation> alike = new ArrayList<>();
    Parallel.map(
            images.size(),
            n -> fit(images.get(n), n == 0).map(fit -> seen(viewpoint, images.get(n), fit.map)))
        .forEach(seen -> seen.ifPresent(alike::add));
    Observation mean = Observation.mean(alike);
    setToMiddleMean(mean.values, alike.stream().map(seen -> seen.values).toArray(float[][]::new));
    fine = new Template(mean, viewpoint, slices);
    List<Optional<Place>> places = Parallel.map(images.size(), n -> place(images.get(n), n == 0));
    for (int n = 0; n < places.size(); n++) {
      Track track = tracks.get(n);
      places.get(n).ifPresent(place -> place.giveTo(track));
    }
    waiting.keySet().removeAll(ratios.keySet());
  }

  /** Where a volume lies, if it has the group's contrast. Several threads may ask at once. */
  Optional<Place> place(FitImage image) {
    return place(image, false);
  }

  private Optional<Place> place(FitImage image, boolean isModel) {
    return fit(image, isModel).map(fit -> new Place(fit, image));
  }

  private Optional<Template.Fit> fit(FitImage image, boolean isModel) {
    if (Math.abs(Math.log(image.level() / level)) > Math.log(SAME_LEVEL)) {
      return Optional.empty();
    }
    Template.Fit fit = fine.fit(image, coarse.fit(image.coarse(), start, ROUGHLY).map, CLOSELY);
    return isModel || fit.change < SAME_CONTRAST ? Optional.of(fit) : Optional.empty();
  }

  /** All that is kept of a volume's fit. */
  final class Place {
    private final VolumeMap map;
    private final double brightness;
    private final double[] ofSlices;

    private Place(Template.Fit fit, FitImage image) {
      map = fit.map;
      brightness = fit.brightness();
      ofSlices = viewpoint.sliceRatios(image, fit.map, fit.predicted, slices.axis);
    }

    /** To be called in the volumes' order. */
    void giveTo(Track track) {
      track.map = map;
      track.brightness = brightness;
      ratios.put(track, ofSlices);
      start = map;
    }
  }

  /** The mean of the middle half, at each point. The rows are sorted by a network of exchanges. */
  private static void setToMiddleMean(float[] middle, float[][] rows) {
    for (int last = rows.length - 1; last > 0; last--) {
      for (int n = 0; n < last; n++) {
        Rows.min(middle, rows[n], rows[last]);
        Rows.max(rows[last], rows[n], rows[last]);
        Rows.copy(middle, rows[n]);
      }
    }
    Rows.clear(middle);
    int trimmed = rows.length / 4;
    for (int n = trimmed; n < rows.length - trimmed; n++) {
      Rows.add(middle, 1f / (rows.length - 2 * trimmed), rows[n]);
    }
  }
}
