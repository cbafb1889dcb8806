package org.epiunwarp.engine.series;

import java.util.Arrays;
import java.util.List;

/** One volume in the joint fit. */
final class Member {
  final Track track;

  /** Which series it is from, and that series' signed readout. */
  final int series;

  final float share;

  /** What the gradient before it left behind, and its own: each a direction times √b. */
  final double[] before;

  final double[] drive;

  /** The coarse copy, and the fine one. */
  final FitImage[] images;

  /** The logarithm of its brightness: once all are read, over that of b = 0. */
  double level;

  /** Its row in the joint system. */
  int row;

  Member(List<Track> tracks, int series, int index, float share, FitImage image) {
    track = tracks.get(index);
    this.series = series;

    this.share = share;
    drive = drive(track);
    before = index > 0 ? drive(tracks.get(index - 1)) : new double[3];
    level = Math.log(image.level());
    images = new FitImage[] {image.coarse(), image};
  }

  private static double[] drive(Track track) {
    double strength = track.isWeighted() ? Math.sqrt(track.bValue) : 0;
    return Arrays.stream(track.direction).map(c -> strength * c).toArray();
  }
}
