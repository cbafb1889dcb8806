package org.epiunwarp.engine.series;

import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.stream.IntStream;
import org.epiunwarp.engine.grid.Vectors;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.engine.warp.VolumeMap;
import org.jspecify.annotations.Nullable;

/** One volume of a series: what is known of it, and what a fit has found so far. */
final class Track {

  /** Zero if it counts as unweighted. */
  final double bValue;

  /** The gradient along the grid's axes: a unit vector, or zero. */
  final double[] direction;

  /** Its place in its series. */
  final int index;

  /** Only volumes of one kind predict each other, as a label never does a control. */
  int kind;

  /** Whether it takes part in the fit, and whether it was meant to but shows no head. */
  boolean fitted;

  boolean givenUp;

  /** Whether it is empty, or mere noise. */
  boolean blank;

  VolumeMap map;

  /** Whether its pose was settled beforehand, for the others to be placed by. */
  boolean anchored;

  /** The same track for all volumes of one shell. */
  Track shell = this;

  /** Whether its shell could not be registered to the head. */
  boolean untied;

  /** Its mean value in the head. */
  double brightness = 1;

  /**
   * The part of its signal that each slice kept, by like volumes. It is 1 unless the slice is lost.
   */
  double @Nullable [] kept;

  /** The same by its neighbouring slices, for when there are no like volumes. */
  private double[] dips = {};

  /** The volumes of its series that predict it, by index, with their weights. */
  Map<Integer, Double> predictors = Collections.emptyMap();

  Track(int index, double bValue, double[] vector, boolean leftOut, RigidMotion start) {
    this.index = index;
    this.bValue = bValue;
    double length = Vectors.length(vector);
    boolean directed = length > 0 && Double.isFinite(length);
    direction = Arrays.stream(vector).map(c -> directed ? c / length : 0).toArray();
    // Nothing predicts a weighted volume that has no direction.
    fitted = !leftOut && (directed || bValue == 0);
    map = VolumeMap.of(start, 1);
  }

  /** Makes the copy for the fit, and notes what the volume shows by itself. */
  FitImage see(Volume volume, Slices slices) {
    FitImage image = FitImage.fine(volume, slices.axis);
    blank = image.isBlank();
    if (blank) {
      giveUp();
    } else {
      dips = SliceLoss.keptByNeighbours(image.profile(slices.axis));
    }
    return image;
  }

  void giveUp() {
    fitted = false;
    givenUp = true;
  }

  boolean isWeighted() {
    return bValue > 0;
  }

  int[] lostSlices() {
    double[] judged = kept == null ? dips : kept;
    return IntStream.range(0, judged.length).filter(z -> judged[z] != 1).toArray();
  }

  /** What like volumes have shown so far. */
  double kept(int slice) {
    return kept == null ? 1 : kept[slice];
  }
}
