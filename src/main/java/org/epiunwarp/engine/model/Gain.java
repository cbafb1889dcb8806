package org.epiunwarp.engine.model;

import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Kernel;
import org.epiunwarp.engine.grid.Resampling;
import org.epiunwarp.engine.grid.Volume;
import org.jspecify.annotations.Nullable;

/**
 * How much brighter the first corrected image A is than the second B, on one level: {@code A − B ≈
 * g (A + B)}. g is a smooth function of position, as a coil's profile is, plus a multiple of each
 * cell's tone, for another contrast. A {@link GainFit} gives a better one. Immutable.
 */
public final class Gain {
  public static final Gain NONE = new Gain(null, null, 0, new double[3], 0, 0);

  /** g, unless it is zero everywhere. */
  final @Nullable Volume onCells;

  /** Its smooth part on the faces of a sparse grid, and its multiple of the tone. */
  final @Nullable Volume nodes;

  final double ofTone;

  /** The {@link GainPrior}'s measure of the smooth part. */
  final double roughness;

  /** The prior's part of the objective. */
  public final double cost;

  private final double[] sizes;

  /**
   * The sizes are g's mean in the object, and the root mean square of each part about its own mean.
   */
  Gain(
      @Nullable Volume onCells,
      @Nullable Volume nodes,
      double ofTone,
      double[] sizes,
      double roughness,
      double cost) {
    this.onCells = onCells;
    this.nodes = nodes;
    this.ofTone = ofTone;
    this.sizes = sizes;
    this.roughness = roughness;
    this.cost = cost;
  }

  /** The same on the next level. */
  Gain on(Grid finer) {
    return onCells == null || onCells.grid.hasCellsOf(finer)
        ? this
        : new Gain(
            Resampling.toCells(onCells, finer, Kernel.LINEAR),
            nodes,
            ofTone,
            sizes,
            roughness,
            cost * finer.cells() / onCells.grid.cells());
  }

  /** The mean ratio of A to B. */
  public double level() {
    return (1 + sizes[0]) / (1 - sizes[0]);
  }

  /** How much that ratio varies with position, as a part of itself. */
  public double shading() {
    return 2 * sizes[1];
  }

  /** How much it varies with the tissue. */
  public double contrast() {
    return 2 * sizes[2];
  }

  /** Brings the two images of a pair, on any grid, half-way to each other. */
  public Pair evened(Pair pair) {
    if (onCells == null) {
      return pair;
    }
    Volume g = Resampling.to(onCells, pair.grid());
    return pair.with(
        pair.first.copy().multiply(g.copy().scale(-1).plus(1)),
        pair.second.copy().multiply(g.plus(1)));
  }
}
