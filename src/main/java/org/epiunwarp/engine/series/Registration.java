package org.epiunwarp.engine.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.epiunwarp.engine.grid.Histogram;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Vectors;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.warp.Distortion;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.engine.warp.VolumeMap;

/**
 * Finds a corrected head in an image of any contrast, by {@link Patchwork}s from coarse to fine.
 */
final class Registration {
  /**
   * A blurred edge passes through every intensity, so tissues are told apart before the blur: each
   * channel is the head cut off at one of these multiples of its typical bright value.
   */
  private static final double[] CEILINGS = {8, 1.1, 0.7, 0.4};

  private static final double INWARD_POWER = 10;
  private static final double OUTLINE_WEIGHT = 0.02;

  /** By level, from the finest. Few patches draw a head in from afar, and many place it well. */
  private static final int[] PATCHES = {512, 16, 1};

  private static final int MOST_STEPS = 12;

  /** A step of this part of a level's cell ends it. */
  private static final double CONVERGED = 0.004;

  /** A head that is put so many cells aside fits only by chance. */
  private static final double ASTRAY = 2;

  /** The leads over chance that show the head's inner detail, and at least its shape. */
  private static final double DETAIL_LEAD = 0.3;

  private static final double SHAPE_LEAD = 0.5;

  private static final double ABSURD_TURN = Math.toRadians(40);

  /** A search starts from turns of this size too. */
  private static final double SEARCHED_TURN = Math.toRadians(15);

  private final Probes probes;
  private final Probes few;
  private final Slices slices;
  private final Patchwork[] levels = new Patchwork[PATCHES.length];
  private final double[] centre;

  Registration(Volume head, Probes probes, Slices slices) {
    this.probes = probes;
    this.slices = slices;
    few = probes.thinned();
    double typical = Histogram.of(head).typical(Float.MAX_VALUE);
    FitImage[][] channels = new FitImage[CEILINGS.length][];
    for (int c = 0; c < channels.length; c++) {
      float ceiling = (float) (CEILINGS[c] * typical);
      channels[c] =
          pyramid(FitImage.fine(head.map(plane -> Rows.clamp(plane, 0, ceiling)), slices.axis));
    }
    centre = channels[0][levels.length - 1].centre();
    Parallel.forEach(levels.length, level -> levels[level] = patchwork(channels, level));
  }

  private static FitImage[] pyramid(FitImage fine) {
    FitImage coarse = fine.coarse();
    return new FitImage[] {fine, coarse, coarse.coarse()};
  }

  private Patchwork patchwork(FitImage[][] channels, int level) {
    Viewpoint plain = Viewpoint.plain(level == 0 ? probes : few, channels[0][0].volume.grid);
    VolumeMap still = VolumeMap.of(RigidMotion.NONE, probes.radius);
    float[][] values = new float[channels.length][];
    for (int c = 0; c < values.length; c++) {
      Observation seen = plain.glance(channels[c][level], still);
      seen.normalise();
      values[c] = seen.values;
    }
    float[] weights =
        level == 0
            ? inwardness(plain.glance(channels[channels.length - 1][1], still).values)
            : Rows.filled(few.count(), 1);
    return new Patchwork(plain.probes, values, weights, PATCHES[level]);
  }

  /**
   * The outline draws a head in, but misplaces it: fluid lines the brain, and one contrast shows it
   * where another does not. So the finest level goes by the interior. Takes a blurred mask.
   */
  private static float[] inwardness(float[] mask) {
    double full = IntStream.range(0, mask.length).mapToDouble(n -> mask[n]).max().orElse(1);
    float[] weights = new float[mask.length];
    for (int n = 0; n < mask.length; n++) {
      weights[n] = (float) (OUTLINE_WEIGHT + StrictMath.pow(mask[n] / full, INWARD_POWER));
    }
    return weights;
  }

  /** Where the head lies in an image, and how far its field displaced it. */
  static final class Fit {
    final VolumeMap map;

    /** The displacement in cells is this multiple of the field. */
    final double share;

    /** The whole field's standard deviation over the head, if its share was fitted. */
    final double spread;

    final Evidence evidence;
    private boolean showsDetail;
    private boolean showsShape;

    private Fit(VolumeMap map, double share, double spread, Evidence evidence) {
      this.spread = spread;
      this.map = map;
      this.share = share;
      this.evidence = evidence;
    }

    /** Another person's head may pass for found, and a single weighted volume for no more. */
    boolean isFound() {
      return showsShape && isPossible();
    }

    boolean isSameHead() {
      return showsDetail && isPossible();
    }

    private boolean isPossible() {
      return evidence.hasHeadInView() && map.motion.angle() < ABSURD_TURN;
    }

    /** The standard deviation of the pose, as a length. */
    double doubt() {
      return Math.sqrt(
          IntStream.range(0, VolumeMap.RIGID)
              .mapToDouble(k -> evidence.covariance.get(k, k))
              .sum());
    }
  }

  /**
   * The rigid step for what was seen at the probes of a fine image, or at the few of a coarse one.
   */
  Evidence weigh(Observation seen, boolean fine) {
    return levels[fine ? 0 : 1].weigh(seen, slices.unfrozen(seen.byPose()));
  }

  /** Finds the pose alone. The distortion's own is the first that is tried. */
  Fit pose(FitImage image, Distortion distortion) {
    return new Search(image, distortion, false).from(distortion.motion, distortion.share);
  }

  /** The same, where the distortion's pose is nearly right. */
  Fit refine(FitImage image, Distortion distortion) {
    return new Search(image, distortion, false)
        .descend(0, VolumeMap.of(distortion.motion, probes.radius), distortion.share);
  }

  /** Finds the field's share too, from each of some guesses. */
  Fit poseAndShare(FitImage image, Distortion distortion, double... shares) {
    return new Search(image, distortion, true).from(distortion.motion, shares);
  }

  /** The fits of one image. */
  private final class Search {
    private final FitImage[] images;
    private final Viewpoint fine;
    private final Viewpoint coarse;

    /** The field's spread, in which its share is stepped; 0 if the share stays as given. */
    private final double spread;

    Search(FitImage image, Distortion distortion, boolean scales) {
      images = pyramid(image);
      fine = new Viewpoint(probes, distortion.field, distortion.share);
      coarse = new Viewpoint(few, distortion.field, distortion.share);
      spread = scales ? fine.spread() : 0;
    }

    /** The head is looked for where it should be, and ever further afield while it is not found. */
    Fit from(RigidMotion start, double... shares) {
      VolumeMap expected = VolumeMap.of(start, probes.radius);
      List<Fit> rivals = new ArrayList<>(Collections.singleton(descend(1, expected, shares[0])));
      Fit found = refined(rivals.get(0));
      if (found.isSameHead()) {
        return found;
      }
      Arrays.stream(shares).skip(1).forEach(share -> rivals.add(descend(1, expected, share)));
      double share = best(rivals).share;
      rivals.add(fromAfar(start.turn, share));
      found = refined(best(rivals));
      if (found.isFound()) {
        return found;
      }
      for (int n = 0; n < 6; n++) {
        double[] turn = start.turn.clone();
        turn[n / 2] += slices.frozen().get(n / 2) ? 0 : n % 2 == 0 ? SEARCHED_TURN : -SEARCHED_TURN;
        rivals.add(fromAfar(turn, share));
      }
      return refined(best(rivals));
    }

    private Fit best(List<Fit> rivals) {
      return Collections.max(
          rivals, Comparator.comparingDouble(fit -> fit.isPossible() ? fit.evidence.likeness : 0));
    }

    private Fit refined(Fit rough) {
      Fit fit = descend(0, rough.map, rough.share);
      fit.showsDetail = lead(0, fit) > DETAIL_LEAD;
      fit.showsShape = fit.showsDetail || lead(1, fit) > SHAPE_LEAD;
      return fit;
    }

    /**
     * Patches explain much of any smooth image. This is the part of the rest that the fit explains.
     */
    private double lead(int level, Fit fit) {
      double chance = (likeness(level, fit, ASTRAY) + likeness(level, fit, -ASTRAY)) / 2;
      return (likeness(level, fit, 0) - chance) / (1 - chance);
    }

    /** With the head put so many cells aside, within the slices. */
    private double likeness(int level, Fit fit, double cells) {
      double[] aside = new double[VolumeMap.RIGID];
      for (int a = 0; a < 3; a++) {
        aside[3 + a] = a == slices.axis ? 0 : cells * images[level].volume.grid.axis(a).spacing;
      }
      Observation seen =
          (level == 0 ? fine : coarse)
              .withShare(fit.share)
              .look(images[level], fit.map.plus(aside, aside.length));
      seen.normalise();
      return weigh(seen, level == 0).likeness;
    }

    /** Starts with the centres of mass together. */
    private Fit fromAfar(double[] turn, double share) {
      RigidMotion turned = new RigidMotion(turn, new double[3]);
      double[] there = images[2].centre();
      double[] shift = new double[3];
      Arrays.setAll(
          shift,
          a ->
              slices.frozen().get(3 + a)
                  ? 0
                  : there[a] - turned.map(a, centre[0], centre[1], centre[2]));
      VolumeMap start = VolumeMap.of(new RigidMotion(turn, shift), probes.radius);
      return descend(1, descend(2, start, share).map, share);
    }

    private Fit descend(int level, VolumeMap start, double firstShare) {
      Viewpoint viewpoint = level == 0 ? fine : coarse;
      VolumeMap map = start;
      double share = firstShare;
      boolean scaling = level < 2 && spread > 0;
      for (int count = 1; ; count++) {
        Viewpoint scaled = viewpoint.withShare(share);
        Observation seen = scaled.look(images[level], map);
        seen.normalise();
        float[][] derivatives = slices.unfrozen(seen.byPose());
        if (scaling) {
          derivatives = Arrays.copyOf(derivatives, VolumeMap.RIGID + 1);
          derivatives[VolumeMap.RIGID] = scaled.byShare(seen, 1 / spread);
        }
        Evidence evidence = levels[level].weigh(seen, derivatives);
        map = map.plus(evidence.step, VolumeMap.RIGID);
        share += scaling ? evidence.step[VolumeMap.RIGID] / spread : 0;
        double cell = images[level].volume.grid.along.spacing;
        if (count == MOST_STEPS || !(Vectors.length(evidence.step) > CONVERGED * cell)) {
          return new Fit(map, share, spread, evidence);
        }
      }
    }
  }
}
