package org.epiunwarp.phantom;

import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.scan.Affine;

/**
 * A series of a moving head and the truth behind it. Volumes are flat arrays with the first index
 * fastest, vectors are along the image's axes, and slices are counted along the third.
 */
public final class SimulatedSeries {
  /** What is left of a slice's signal when the head moves during its gradient. */
  private static final float LEFT_IN_LOST_SLICE = 0.25f;

  public final float[][] volumes;

  /** All zero in an fMRI series. */
  public final double[] bValues;

  /** The gradients as the scanner played them: unit vectors, or zero. */
  public final double[][] directions;

  /** How the head lay in each volume, relative to the first scan of its pair. */
  final RigidMotion[] poses;

  /** The gradients as the head felt them. */
  final double[][] felt;

  final Contrast[] contrasts;
  final BitSet[] lostSlices;

  /** The readout time is negative for encoding towards lower indices. */
  SimulatedSeries(Scanner scanner, SeriesPlan plan, double readout, double snr, long seed) {
    bValues = plan.bValues;
    directions = plan.directions;
    int count = bValues.length;
    // Both directions of one seed share the scanner's eddy currents, but not the head's motion.
    EddyCurrents eddy =
        new EddyCurrents(
            scanner.hertzToMove(plan.eddy, readout), scanner.head.radii[0], new Random(~seed));
    Random random = new Random(new SplittableRandom(readout > 0 ? seed : ~seed).nextLong());
    poses = plan.poses(random);
    lostSlices = lose(plan.lostSlices, scanner.slices(), random);
    volumes = new float[count][];
    felt = new double[count][];
    contrasts = new Contrast[count];
    for (int v = 0; v < count; v++) {
      felt[v] = poses[v].turnBack(directions[v]);
      contrasts[v] = plan.diffusion ? new Contrast(bValues[v], felt[v]) : Contrast.GRADIENT_ECHO;
      float[] volume =
          scanner.image(Affine.of(poses[v]), readout, contrasts[v], eddy.during(plan, v));
      int area = volume.length / scanner.slices();
      for (int slice : lostSlices[v].stream().toArray()) {
        for (int i = slice * area; i < (slice + 1) * area; i++) {
          volume[i] *= LEFT_IN_LOST_SLICE;
        }
      }
      RicianNoise.add(volume, Head.GREY_MATTER / snr, random.nextLong());
      volumes[v] = volume;
    }
  }

  /** Picks slices of weighted volumes, in the middle half of the slab. */
  private BitSet[] lose(int count, int slices, Random random) {
    BitSet[] lost = Stream.generate(BitSet::new).limit(bValues.length).toArray(BitSet[]::new);
    List<Integer> places =
        IntStream.range(0, bValues.length * slices)
            .filter(
                place ->
                    bValues[place / slices] > 0
                        && Math.abs(place % slices - slices / 2) <= slices / 4)
            .boxed()
            .collect(Collectors.toList());
    Collections.shuffle(places, random);
    places.stream().limit(count).forEach(place -> lost[place / slices].set(place % slices));
    return lost;
  }
}
