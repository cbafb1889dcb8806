package org.epiunwarp.job;

import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonParser;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.epiunwarp.engine.warp.Resampler;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.text.TextFiles;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.phantom.SimulatedPair;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.SeriesWriter;

/** The phantom's gradient-echo map, written in the ways that scanners and converters have. */
public final class MapFiles {
  public static final double READOUT = 0.03;
  public static final Phantom HEAD =
      Phantom.of(40, 48, 34).withVoxelSize(4, 4, 4).withSnr(60).withReadouts(READOUT, READOUT);
  public static final SimulatedPair TRUTH = HEAD.scan();
  public static final Geometry GRID = Geometry.of(HEAD.size(), Affine.scaling(4, 4, 4));
  public static final double GAP = 0.005;
  public static final String TIMES = "EchoTime1: 0.005, EchoTime2: 0.01";

  private final Path folder;

  public MapFiles(Path folder) {
    this.folder = folder;
  }

  /** Takes the sidecar's keys in loose JSON, or null for no sidecar. */
  public Path write(String stem, String keys, float[]... volumes) {
    return write(stem, GRID, keys, volumes);
  }

  Path write(String stem, Geometry grid, String keys, float[]... volumes) {
    Path file = folder.resolve(stem + ".nii");
    file.getParent().toFile().mkdirs();
    try (SeriesWriter writer = Images.create(file, grid, volumes.length, 2)) {
      Arrays.stream(volumes).forEach(writer::write);
    }
    if (keys != null) {
      TextFiles.write(
          folder.resolve(stem + ".json"), JsonParser.parseString("{" + keys + "}").toString());
    }
    return file;
  }

  /** Encoded along j, with the polarity that the keys give. */
  public Path run(String stem, String keys) {
    return write(stem, "TotalReadoutTime: " + READOUT + ", " + keys, TRUTH.first, TRUTH.first);
  }

  /** Fluid is dark in it. */
  public static float[] magnitude() {
    return image(i -> Math.min(TRUTH.object[i], 1500 - TRUTH.object[i]));
  }

  /**
   * The turns that the field makes in some time, wrapped, with noise outside the head, and then
   * stored.
   */
  public static float[] phase(double seconds, double coil, DoubleUnaryOperator stored) {
    Random random = new Random(Double.hashCode(seconds));
    return image(
        i -> {
          double angle = 2 * Math.PI * TRUTH.fieldHz[i] * seconds + coil * (i % 40);
          return stored.applyAsDouble(
              Math.atan2(
                      TRUTH.object[i] * Math.sin(angle) + 10 * random.nextGaussian(),
                      TRUTH.object[i] * Math.cos(angle) + 10 * random.nextGaussian())
                  / (2 * Math.PI));
        });
  }

  public static float[] siemensDifference() {
    return phase(GAP, 0, turns -> 2 * Math.floor(4096 * turns));
  }

  public static float[] image(IntToDoubleFunction value) {
    float[] image = new float[GRID.voxels()];
    IntStream.range(0, image.length).forEach(i -> image[i] = (float) value.applyAsDouble(i));
    return image;
  }

  /** The mean absolute difference in the brain. */
  public static double distance(float[] one, float[] other) {
    return IntStream.range(0, one.length)
        .filter(i -> TRUTH.mask[i] > 0)
        .mapToDouble(i -> Math.abs(one[i] - other[i]))
        .average()
        .orElseThrow();
  }

  /** Holds that a corrected run is nearly as close to the object as the true field brings it. */
  public static void assertCorrected(Path image) {
    float[] best =
        Resampler.of(GRID.layout(1), TRUTH.fieldHz, READOUT, RigidMotion.NONE).apply(TRUTH.first);
    double ratio =
        distance(Images.open(image).firstVolume(), TRUTH.object) / distance(best, TRUTH.object);
    assertTrue(ratio < 1.1, "" + ratio);
  }
}
