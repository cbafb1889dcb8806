package org.epiunwarp.job;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.epiunwarp.engine.grid.Median;
import org.epiunwarp.format.Images;
import org.epiunwarp.phantom.Sample;
import org.epiunwarp.phantom.SimulatedPair;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;

/** The phantom's run, and its T1-weighted scan on a finer grid. */
public final class StructuralFiles {
  public static final Sample COARSE = new Sample(52, 62, 44, 3.6);
  public static final SimulatedPair TRUTH = COARSE.pair();
  public static final Sample FINE = new Sample(104, 124, 88, 1.8);

  /** The head had turned and moved. */
  public static final float[] T1 =
      FINE.structural(Affine.rigid(new double[] {5, -2, 3}, new double[] {2, -4, 3}));

  private final Path folder;

  public StructuralFiles(Path folder) {
    this.folder = folder;
  }

  /** Takes the sidecar's keys in loose JSON, or null for no sidecar. */
  public Path write(String stem, Geometry grid, String keys, float[]... volumes) {
    return new MapFiles(folder).write(stem, grid, keys, volumes);
  }

  public Path run(String stem, String keys, float[] volume) {
    return write(
        stem, COARSE.geometry, "TotalReadoutTime: " + COARSE.readout + ", " + keys, volume, volume);
  }

  public Path structural(String stem, String keys) {
    return write(stem, FINE.geometry, keys, T1);
  }

  /**
   * The share of the true displacement that an estimate leaves in the brain. A constant is free.
   */
  public static double left(float[] displacement, double polarity) {
    IntToDoubleFunction truth = i -> polarity * COARSE.readout * TRUTH.fieldHz[i];
    return spread(i -> truth.applyAsDouble(i) - displacement[i]) / spread(truth);
  }

  /** The mean distance from the median, in the brain. */
  public static double spread(IntToDoubleFunction value) {
    return spread(
        IntStream.range(0, TRUTH.mask.length).filter(i -> TRUTH.mask[i] > 0).toArray(), value);
  }

  public static double spread(int[] voxels, IntToDoubleFunction value) {
    double[] values = Arrays.stream(voxels).mapToDouble(value).toArray();
    double median = Median.of(Arrays.stream(values));
    return Arrays.stream(values).map(v -> Math.abs(v - median)).average().orElseThrow();
  }

  /** A corrected image's error, as a share of the first scan's. */
  public static double error(Path image) {
    float[] values = Images.open(image).firstVolume();
    return spread(i -> values[i] - TRUTH.object[i]) / spread(i -> TRUTH.first[i] - TRUTH.object[i]);
  }
}
