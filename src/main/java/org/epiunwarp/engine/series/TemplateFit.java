package org.epiunwarp.engine.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Slab;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.warp.Distortion;
import org.epiunwarp.engine.warp.VolumeMap;
import org.epiunwarp.remark.Remarks;
import org.jspecify.annotations.Nullable;

/**
 * Fits a series whose volumes look alike, as in fMRI. The first batch is aligned to one of its
 * volumes, and its trimmed mean is the template for all. So only one batch is held at a time.
 */
final class TemplateFit {
  private static final int BATCH = 12;

  /** The first volumes may not be in steady state. */
  private static final int STEADY = 4;

  /** A fit from one contrast to another is good to about this part of a cell. */
  private static final double ACROSS_CONTRASTS = 0.1;

  private static final int PREDICTORS = 8;

  private final Trajectory run;
  private final @Nullable Volume reference;
  private final Slices slices;
  private final Remarks remarks;
  private final List<Integer> fitted = new ArrayList<>();
  private final List<double[]> ratios = new ArrayList<>();
  private final List<Volume> batch = new ArrayList<>();
  private @Nullable Target target;

  TemplateFit(Trajectory run, @Nullable Volume reference, Slices slices, Remarks remarks) {
    this.run = run;
    this.reference = reference;
    this.slices = slices;
    this.remarks = remarks;
  }

  void run(DoubleConsumer done) {
    run.forEachFitted(
        (volume, index) -> {
          done.accept((double) index / run.tracks.size());
          batch.add(volume);
          fitted.add(index);
          if (batch.size() == BATCH) {
            fitBatch();
          }
        });
    if (!batch.isEmpty()) {
      fitBatch();
    }
    if (slices.axis != 0) {
      markLostSlices();
    }
  }

  private void fitBatch() {
    FitImage[] images = new FitImage[batch.size()];
    Parallel.forEach(images.length, n -> images[n] = FitImage.fine(batch.get(n), slices.axis));
    Target known = target != null ? target : new Target(images);
    target = known;
    int first = fitted.size() - images.length;
    VolumeMap start = first == 0 ? known.anchor.map : run.tracks.get(fitted.get(first - 1)).map;
    double[][] ofBatch = new double[images.length][];
    Parallel.forEach(
        images.length,
        n -> {
          Template.Fit fit = known.templates.fit(images[n], start);
          Track track = run.tracks.get(fitted.get(first + n));
          track.map = fit.map;
          ofBatch[n] = known.viewpoint.sliceRatios(images[n], fit.map, fit.predicted, slices.axis);
          track.brightness = fit.brightness();
        });
    ratios.addAll(Arrays.asList(ofBatch));
    batch.clear();
  }

  private void markLostSlices() {
    double[][] kept = SliceLoss.kept(ratios.toArray(new double[0][]));
    for (int n = 0; n < kept.length; n++) {
      Track track = run.tracks.get(fitted.get(n));
      track.kept = kept[n];
      track.predictors = new LinkedHashMap<>();
      int from = Math.max(0, n - PREDICTORS / 2);
      int to = Math.min(kept.length - 1, n + PREDICTORS / 2);
      for (int other = from; other <= to; other++) {
        if (other != n) {
          track.predictors.put(fitted.get(other), 1.0 / (to - from));
        }
      }
    }
  }

  /** The template, made from the first batch. */
  private final class Target {
    final Anchor anchor;
    final Viewpoint viewpoint;
    final Templates templates;

    Target(FitImage[] images) {
      Distortion distortion = run.distortion;
      int steady = Math.min(STEADY, images.length - 1);
      anchor =
          new Anchor(
              batch.get(reference == null ? 0 : steady),
              distortion,
              reference,
              slices,
              ACROSS_CONTRASTS,
              remarks);
      viewpoint = new Viewpoint(anchor.probes, distortion.field, distortion.share);
      Viewpoint rough = new Viewpoint(anchor.probes.thinned(), distortion.field, distortion.share);
      FitImage model = images[reference == null ? 0 : steady];
      Template coarse = template(rough, model.coarse());
      Templates single = new Templates(coarse, template(viewpoint, model));
      float[][] aligned = new float[images.length][];
      Parallel.forEach(images.length, n -> aligned[n] = single.fit(images[n], anchor.map).values);
      templates =
          new Templates(
              coarse,
              new Template(new float[][] {middleMean(aligned)}, viewpoint, slices.frozen()));
    }

    private Template template(Viewpoint from, FitImage image) {
      Observation seen = from.look(image, anchor.map);
      seen.normalise();
      return new Template(new float[][] {seen.values}, from, slices.frozen());
    }

    /** The mean of the middle half, at each point. */
    private float[] middleMean(float[][] rows) {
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
}
