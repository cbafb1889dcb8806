package org.epiunwarp.engine.series;

import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.stream.IntStream;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.engine.warp.VolumeMap;

/** One volume of a series: what is known of it, and what a fit has found so far. */
public final class Track {
  /** Up to this b-value a volume has no eddy field, and looks like the others that have none. */
  private static final double GREATEST_UNWEIGHTED = 100;

  public final double bValue;

  /** The gradient along the grid's axes: a unit vector, or zero. */
  public final double[] direction;

  /** Whether it takes part in the fit. */
  public final boolean fitted;

  public VolumeMap map;

  /** Whether its pose was settled beforehand, for the others to be placed by. */
  public boolean anchored;

  /** Its mean value in the head. */
  public double brightness = 1;

  /** The part of its signal that each slice kept. It is exactly 1 unless the slice is lost. */
  public double[] kept;

  /** The volumes of its series that predict it, by index, with their weights. */
  public Map<Integer, Double> predictors = Collections.emptyMap();

  public Track(double bValue, double[] vector, boolean leftOut, RigidMotion start, int slices) {
    this.bValue = bValue;
    double length =
        Math.sqrt(vector[0] * vector[0] + vector[1] * vector[1] + vector[2] * vector[2]);
    boolean directed = length > 0 && Double.isFinite(length);
    direction = Arrays.stream(vector).map(c -> directed ? c / length : 0).toArray();
    // A weighted volume with no direction is a trace image.
    fitted = !leftOut && (directed || bValue <= GREATEST_UNWEIGHTED);
    map = VolumeMap.of(start, 1);
    kept = new double[slices];
    Arrays.fill(kept, 1);
  }

  public boolean isWeighted() {
    return bValue > GREATEST_UNWEIGHTED;
  }

  public int[] lostSlices() {
    return IntStream.range(0, kept.length).filter(z -> kept[z] != 1).toArray();
  }
}
