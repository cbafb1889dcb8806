package org.epiunwarp.phantom;

import java.util.function.Consumer;
import org.epiunwarp.InputException;
import org.epiunwarp.engine.grid.Axis;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Affine;

/**
 * An immutable recipe for a pair of scans of a simulated head that fills the field of view.
 *
 * <pre>{@code
 * SimulatedPair scans = Phantom.of(96, 112, 72).withSnr(20).scan();
 * }</pre>
 *
 * <p>The first scan is encoded towards higher indices, so its signal moves by {@code +readout ·
 * field} voxels. The second is encoded the other way.
 */
public final class Phantom {

  private final Recipe recipe;

  private Phantom(Recipe recipe) {
    this.recipe = recipe;
  }

  /** A still head at 3 T in 2 mm voxels, encoded along the second axis, with an SNR of 40. */
  public static Phantom of(int width, int height, int slices) {
    requirePositive("size", width, height, slices);
    Recipe recipe = new Recipe();
    recipe.size = new int[] {width, height, slices};
    return new Phantom(recipe);
  }

  public Phantom withVoxelSize(double x, double y, double z) {
    requirePositive("voxel size", x, y, z);
    return with(copy -> copy.voxelSize = new double[] {x, y, z});
  }

  /** Sets the phase-encoding axis: 0, 1 or 2. */
  public Phantom withAxis(int axis) {
    if (axis < 0 || axis > 2) {
      throw new InputException(
          Refusal.BAD_OPTION.say("The phantom has no axis " + axis + ". Use 0, 1 or 2."));
    }
    return with(copy -> copy.axis = axis);
  }

  /** Another seed gives other folds, other texture and other noise, in the same field. */
  public Phantom withSeed(long seed) {
    return with(copy -> copy.seed = seed);
  }

  /** Sets grey matter's signal over the noise's standard deviation. Infinity means no noise. */
  public Phantom withSnr(double snr) {
    requirePositive("SNR", snr);
    return with(copy -> copy.snr = snr);
  }

  /** Sets the main field in tesla, to which the distortion is proportional. */
  public Phantom withFieldStrength(double tesla) {
    return with(copy -> copy.tesla = tesla);
  }

  /**
   * Sets the total readout times in seconds. By default they grow with the matrix, so that the
   * distortion is the same share of the head at any size.
   */
  public Phantom withReadouts(double first, double second) {
    requirePositive("readout time", first, second);
    return with(copy -> copy.readouts = new double[] {first, second});
  }

  /** Multiplies the second scan, noise included. */
  public Phantom withSecondGain(double gain) {
    requirePositive("gain", gain);
    return with(copy -> copy.secondGain = gain);
  }

  /**
   * Turns the head and its field before the second scan: about the middle of the grid, around x,
   * then y, then z, by right-handed angles in degrees.
   */
  public Phantom withSecondRotation(double aroundX, double aroundY, double aroundZ) {
    return with(copy -> copy.degrees = new double[] {aroundX, aroundY, aroundZ});
  }

  /** Shifts the head and its field before the second scan, after any rotation, in mm. */
  public Phantom withSecondShift(double x, double y, double z) {
    return with(copy -> copy.shift = new double[] {x, y, z});
  }

  /** Adds a neck and a bright scalp, and lets the field of view cut off the neck and the crown. */
  public Phantom withNeck() {
    return with(copy -> copy.neck = true);
  }

  /** A gradient-echo series of this head, moving. */
  public PhantomSeries fmri(int volumes) {
    return new PhantomSeries(this, SeriesPlan.fmri(volumes));
  }

  /** So many directions at each b-value, interleaved, with a b = 0 volume before every ten. */
  public PhantomSeries diffusion(int perShell, double... shells) {
    return new PhantomSeries(this, SeriesPlan.diffusion(perShell, shells));
  }

  double snr() {
    return recipe.snr;
  }

  long seed() {
    return recipe.seed;
  }

  public int[] size() {
    return recipe.size.clone();
  }

  public double[] voxelSize() {
    return recipe.voxelSize.clone();
  }

  public int axis() {
    return recipe.axis;
  }

  public double firstReadout() {
    return readout(0);
  }

  public double secondReadout() {
    return readout(1);
  }

  /** Simulates the scans. The result does not depend on the number of threads. */
  public SimulatedPair scan() {
    Affine pose = Scanner.STILL;
    for (int axis = 0; axis < 3; axis++) {
      double[] turn = new double[3];
      turn[axis] = recipe.degrees[axis];
      pose = Affine.rigid(turn, axis == 2 ? recipe.shift : new double[3]).after(pose);
    }
    SimulatedPair scans =
        new SimulatedPair(
            scanner(), firstReadout(), secondReadout(), pose, recipe.snr, recipe.seed);
    Rows.scale(scans.second, (float) recipe.secondGain, scans.second);
    return scans;
  }

  Scanner scanner() {
    Axis[] axes = Scanner.axes(recipe.size, recipe.voxelSize);
    return new Scanner(axes, recipe.axis, new Head(axes, recipe.seed, recipe.neck), recipe.tesla);
  }

  private double readout(int scan) {
    return recipe.readouts.length > 0
        ? recipe.readouts[scan]
        : Scanner.usualReadout(recipe.size[recipe.axis]);
  }

  private Phantom with(Consumer<Recipe> change) {
    Recipe copy = recipe.copy();
    change.accept(copy);
    return new Phantom(copy);
  }

  private static void requirePositive(String name, double... values) {
    for (double value : values) {
      if (!(value > 0)) {
        throw new InputException(
            Refusal.BAD_OPTION.say(
                "The phantom's " + name + " must be above 0, not " + value + "."));
      }
    }
  }

  /** Never changed once a phantom holds it, so copies can share its arrays. */
  private static final class Recipe {
    int[] size = {};
    double[] voxelSize = {2, 2, 2};
    int axis = 1;
    long seed = 1;
    double snr = 40;
    double tesla = 3;
    double[] readouts = {};
    double secondGain = 1;
    double[] degrees = new double[3];
    double[] shift = new double[3];

    boolean neck;

    Recipe copy() {
      Recipe copy = new Recipe();
      copy.size = size;
      copy.voxelSize = voxelSize;
      copy.axis = axis;
      copy.seed = seed;
      copy.snr = snr;
      copy.tesla = tesla;
      copy.readouts = readouts;
      copy.secondGain = secondGain;
      copy.degrees = degrees;
      copy.shift = shift;
      copy.neck = neck;
      return copy;
    }
  }
}
