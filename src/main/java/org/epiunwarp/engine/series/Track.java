package org.epiunwarp.engine.series;

import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.stream.IntStream;
import org.epiunwarp.engine.grid.Vectors;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.engine.warp.VolumeMap;

/** One volume of a series: what is known of it, and what a fit has found so far. */
final class Track {

  /** Zero if it counts as unweighted. */
  final double bValue;

  /** The gradient along the grid's axes: a unit vector, or zero. */
  final double[] direction;

  /** Whether it takes part in the fit. */
  final boolean fitted;

  VolumeMap map;

  /** Whether its pose was settled beforehand, for the others to be placed by. */
  boolean anchored;

  /** Its mean value in the head. */
  double brightness = 1;

  /** The part of its signal that each slice kept. It is exactly 1 unless the slice is lost. */
  double[] kept;

  /** The volumes of its series that predict it, by index, with their weights. */
  Map<Integer, Double> predictors = Collections.emptyMap();

  Track(double bValue, double[] vector, boolean leftOut, RigidMotion start, int slices) {
    this.bValue = bValue;
    double length = Vectors.length(vector);
    boolean directed = length > 0 && Double.isFinite(length);
    direction = Arrays.stream(vector).map(c -> directed ? c / length : 0).toArray();
    // Nothing predicts a weighted volume that has no direction.
    fitted = !leftOut && (directed || bValue == 0);
    map = VolumeMap.of(start, 1);
    kept = new double[slices];
    Arrays.fill(kept, 1);
  }

  boolean isWeighted() {
    return bValue > 0;
  }

  int[] lostSlices() {
    return IntStream.range(0, kept.length).filter(z -> kept[z] != 1).toArray();
  }
}
