package org.epiunwarp.engine.series;

import java.util.List;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epiunwarp.engine.grid.Median;
import org.epiunwarp.engine.grid.Rows;

/**
 * How well a corrected diffusion series agrees with itself. It watches the volumes go by, and keeps
 * their values at some points of the head.
 */
public final class Consistency {
  private static final int MOST_POINTS = 3000;

  private final List<Track> tracks;
  private final float[][] samples;
  private int[] points = {};

  public Consistency(Trajectory run) {
    tracks = run.tracks;
    samples = new float[tracks.size()][];
  }

  /** Takes the corrected volumes in order. The first that shows the head gives the points. */
  public void see(int volume, float[] values) {
    if (!tracks.get(volume).fitted) {
      return;
    }
    if (points.length == 0) {
      double mean = Rows.total(values) / values.length;
      int[] bright = IntStream.range(0, values.length).filter(i -> values[i] > 2 * mean).toArray();
      int[] head = bright.length > 0 ? bright : IntStream.range(0, values.length).toArray();
      points = new Random(0).ints(MOST_POINTS, 0, head.length).map(n -> head[n]).toArray();
    }
    samples[volume] = new float[points.length];
    for (int n = 0; n < points.length; n++) {
      samples[volume][n] = values[points[n]];
    }
  }

  /** What like volumes do not predict of one. */
  private float[] misfit(Track track) {
    float[] misfit = samples[track.index].clone();
    track.predictors.forEach(
        (other, weight) ->
            Rows.add(
                misfit,
                (float) (-weight * track.brightness / tracks.get(other).brightness),
                samples[other]));
    return misfit;
  }

  /** The RMS of that as a part of the volume's mean, or NaN where nothing predicts it. */
  public double residual(int volume) {
    Track track = tracks.get(volume);
    if (track.predictors.isEmpty()) {
      return Double.NaN;
    }
    float[] misfit = misfit(track);
    return Math.sqrt(Rows.dot(misfit, misfit) * misfit.length) / Rows.total(samples[volume]);
  }

  /**
   * By each weighted shell's mean b-value: how far its predictions vary with the gradient, over how
   * far its volumes lie from them. Both are standard deviations, and the median point counts.
   */
  public SortedMap<Double, Double> contrastToNoise() {
    SortedMap<Double, Double> ratios = new TreeMap<>();
    tracks.stream()
        .filter(track -> track.bValue > Signal.FAINT && !track.predictors.isEmpty())
        .collect(Collectors.groupingBy(track -> track.shell))
        .values()
        .forEach(
            shell ->
                ratios.put(
                    shell.stream().mapToDouble(track -> track.bValue).average().orElse(0),
                    contrastToNoise(shell)));
    return ratios;
  }

  private double contrastToNoise(List<Track> shell) {
    float part = 1f / shell.size();
    float[] means = new float[points.length];
    float[] squares = new float[points.length];
    float[] noise = new float[points.length];
    for (Track track : shell) {
      float[] misfit = misfit(track);
      float[] predicted = new float[points.length];
      Rows.sum(predicted, 1, samples[track.index], -1, misfit);
      Rows.add(means, part, predicted);
      Rows.addProduct(squares, part, predicted, predicted);
      Rows.addProduct(noise, part, misfit, misfit);
    }
    return Median.of(
        IntStream.range(0, points.length)
            .mapToDouble(n -> Math.sqrt(Math.max(0, squares[n] - means[n] * means[n]) / noise[n])));
  }
}
