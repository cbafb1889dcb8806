package org.epiunwarp.engine.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Slab;
import org.epiunwarp.engine.warp.VolumeMap;

/** Volumes of one contrast, and the template that they are fitted to. */
final class Group {
  /** Volumes differ in contrast if one must change by this part of its mean to match the other. */
  private static final double SAME_CONTRAST = 0.03;

  private static final double SAME_LEVEL = 1.25;

  /** Its volumes in order, with each one's slices as multiples of their prediction. */
  final Map<Track, double[]> ratios = new LinkedHashMap<>();

  private final Viewpoint viewpoint;
  private final Slices slices;
  private final FitImage model;
  private final double level;
  private final Template coarse;
  private Template fine;

  /** Where the next volumes are looked for. */
  private VolumeMap start;

  /** Starts from one volume whose pose is known. The viewpoints are a rough one and a full one. */
  Group(FitImage model, VolumeMap pose, Viewpoint[] viewpoints, Slices slices) {
    this.model = model;
    this.slices = slices;
    viewpoint = viewpoints[1];
    level = model.level();
    start = pose;
    coarse = template(viewpoints[0], model.coarse());
    fine = template(viewpoint, model);
  }

  private Template template(Viewpoint from, FitImage image) {
    Observation seen = from.look(image, start);
    seen.normalise();
    return new Template(seen.values, from, slices);
  }

  /** Makes the template the trimmed mean of those that are like the model, and takes them. */
  void found(Map<Track, FitImage> waiting) {
    fine =
        new Template(
            middleMean(
                alike(waiting).values().stream().map(fit -> fit.values).toArray(float[][]::new)),
            viewpoint,
            slices);
    take(waiting);
  }

  /** Places the volumes of its contrast, and removes them from those that wait. */
  void take(Map<Track, FitImage> waiting) {
    List<Map.Entry<Track, Template.Fit>> taken = new ArrayList<>(alike(waiting).entrySet());
    double[][] found = new double[taken.size()][];
    Parallel.forEach(
        found.length,
        n -> {
          Template.Fit fit = taken.get(n).getValue();
          FitImage image = Objects.requireNonNull(waiting.get(taken.get(n).getKey()));
          found[n] = viewpoint.sliceRatios(image, fit.map, fit.predicted, slices.axis);
        });
    for (int n = 0; n < found.length; n++) {
      Track track = taken.get(n).getKey();
      track.map = taken.get(n).getValue().map;
      track.brightness = taken.get(n).getValue().brightness();
      ratios.put(track, found[n]);
      waiting.remove(track);
      start = track.map;
    }
  }

  private Map<Track, Template.Fit> alike(Map<Track, FitImage> waiting) {
    List<Map.Entry<Track, FitImage>> tried = new ArrayList<>(waiting.entrySet());
    tried.removeIf(
        one -> Math.abs(Math.log(one.getValue().level() / level)) > Math.log(SAME_LEVEL));
    Template.Fit[] fits = new Template.Fit[tried.size()];
    Parallel.forEach(
        fits.length,
        n -> {
          FitImage image = tried.get(n).getValue();
          fits[n] = fine.fit(image, coarse.fit(image.coarse(), start).map);
        });
    Map<Track, Template.Fit> alike = new LinkedHashMap<>();
    for (int n = 0; n < fits.length; n++) {
      if (fits[n].change < SAME_CONTRAST || tried.get(n).getValue().equals(model)) {
        alike.put(tried.get(n).getKey(), fits[n]);
      }
    }
    return alike;
  }

  /** The mean of the middle half, at each point. */
  private static float[] middleMean(float[][] rows) {
    float[] middle = new float[rows[0].length];
    float[] sorted = new float[rows.length];
    int trimmed = rows.length / 4;
    for (int n = 0; n < middle.length; n++) {
      Slab.readLane(rows, n, sorted);
      Arrays.sort(sorted);
      for (int k = trimmed; k < sorted.length - trimmed; k++) {
        middle[n] += sorted[k] / (sorted.length - 2 * trimmed);
      }
    }
    return middle;
  }
}
