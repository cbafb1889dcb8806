package org.epiunwarp.engine.structural;

import java.util.Arrays;
import org.epiunwarp.engine.grid.Axis;
import org.epiunwarp.engine.grid.Flood;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Morphology;
import org.epiunwarp.engine.grid.Resampling;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.warp.RigidMotion;

/**
 * A structural scan with its shading taken out, and how deep in the brain each point lies. The
 * brain is the thick tissue that hangs together with the middle of the echo-planar scan, and a
 * cortex round that.
 *
 * <p>Lengths here are in {@link StructuralEstimate}'s unit, about a millimetre of a human head.
 */
final class Brain {
  /** The cells in which tissues are told apart, and those in which the brain is found. */
  private static final double FINE = 1.25;

  private static final double COARSE = 1.8;

  /** The width of the blur along the columns that allows for the distortion. */
  private static final double DISPLACED = 6;

  /** Tones: brain lies between the first and the last, and its thick parts above the second. */
  private static final float DARKEST = 0.5f;

  private static final float SOLID = 0.65f;
  private static final float BRIGHTEST = 1.3f;

  /** No bridge to the scalp holds a ball of the first radius. The second grows the cortex back. */
  private static final double THICK = 2.8;

  private static final double CORTEX = 6.3;
  private static final double SULCUS = 5;
  private static final double EDGE = 3;

  /** The widths over which the brighter tissue is picked out, and over which its level varies. */
  private static final double TISSUES = 12;

  private static final double SHADING = 18;

  /** The intensity, with the brighter of the brain's two tissues at 1. */
  final Placed tone;

  /** From 0 outside the brain, through a half at its surface, to 1 within. */
  final Placed depth;

  private Brain(Placed tone, Placed depth) {
    this.tone = tone;
    this.depth = depth;
  }

  /**
   * Takes a structural scan that is roughly aligned.
   *
   * @param core the part of the echo-planar scan that is surely brain
   * @param shell all of that scan that may be brain, on the same grid
   */
  static Brain of(Placed structural, Volume core, Volume shell) {
    Grid fine = cut(core.grid, FINE);
    Volume image = structural.coarsened(FINE / Placed.SHARPNESS).on(fine, Float.NaN);
    Grid grid = cut(core.grid, COARSE);
    Volume coarse = Resampling.to(image.map(plane -> Rows.copy(Rows.finite(plane), plane)), grid);
    Volume seeds = Resampling.to(core, grid).above(0.5f).multiply(coarse.above(0));
    Volume reach =
        Resampling.blur(Resampling.to(shell, grid).above(0.5f), DISPLACED, 0).above(0.05f);
    Volume middle = Morphology.eroded(seeds, SULCUS);
    Volume mask = seeds;
    for (int pass = 0; pass < 2; pass++) {
      Volume tones = coarse.copy().divide(level(coarse, mask));
      Volume thick = Morphology.eroded(from(SOLID, tones), THICK).multiply(reach);
      mask =
          Morphology.union(
              middle,
              Morphology.dilated(Flood.from(seeds, thick), CORTEX).multiply(from(DARKEST, tones)));
    }
    Volume closed = Morphology.eroded(Flood.filled(Morphology.dilated(mask, SULCUS)), SULCUS);
    return new Brain(
        Placed.of(image.divide(Resampling.to(level(coarse, mask), fine))),
        Placed.of(Resampling.blur(closed, EDGE, EDGE)));
  }

  Brain after(RigidMotion motion) {
    return new Brain(tone.after(motion), depth.after(motion));
  }

  private static Grid cut(Grid box, double cell) {
    Axis[] axes = new Axis[3];
    Arrays.setAll(axes, a -> box.axis(a).withCells((int) Math.ceil(box.axis(a).extent() / cell)));
    return new Grid(axes[0], axes[1], axes[2]);
  }

  /**
   * That of the voxels of a region which are a little brighter than their neighbours, as fat is
   * not.
   */
  private static Volume level(Volume image, Volume region) {
    Volume relative = image.copy().divide(Nearby.trend(image, region, TISSUES));
    Volume brighter =
        relative.ramp(0.97f, 1.1f).multiply(relative.ramp(1.6f, 1.35f)).multiply(region);
    return Nearby.trend(image, brighter, SHADING);
  }

  private static Volume from(float darkest, Volume tones) {
    Volume band = tones.above(darkest);
    band.setSum(1, band, -1, tones.above(BRIGHTEST));
    return band;
  }
}
