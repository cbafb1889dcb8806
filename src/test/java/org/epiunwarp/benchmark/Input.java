package org.epiunwarp.benchmark;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.phantom.PhantomSeries;
import org.epiunwarp.phantom.SimulatedPair;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.SeriesWriter;

/** A pair of files to time. */
record Input(Path first, Path second) {
  private static final double HEAD_WIDTH_MM = 192;
  private static final double ECHO_GAP_SECONDS = 0.0025;
  private static final double READOUT_SECONDS = 0.05;

  /** Our phantom's head on a grid of this size, as noisy floats in gzip. */
  static Input phantom(Path folder, int width, int height, int slices) throws IOException {
    Phantom phantom = head(width, height, slices);
    double mm = phantom.voxelSize()[0];
    Geometry geometry = Geometry.of(phantom.size(), Affine.scaling(mm, mm, mm));
    SimulatedPair scans = phantom.scan();
    Path own = Files.createTempDirectory(folder, "phantom");
    return new Input(
        write(own, "up", "j", geometry, scans.first),
        write(own, "down", "j-", geometry, scans.second));
  }

  static Phantom head(int width, int height, int slices) {
    double mm = HEAD_WIDTH_MM / width;
    return Phantom.of(width, height, slices)
        .withVoxelSize(mm, mm, mm)
        .withReadouts(READOUT_SECONDS, READOUT_SECONDS);
  }

  /** The phase difference of this head's gradient-echo map, with its magnitude beside it. */
  Path map() throws IOException {
    int[] size = geometry().size();
    SimulatedPair truth = head(size[0], size[1], size[2]).scan();
    float[][] images = truth.map(ECHO_GAP_SECONDS);
    Path phase = write(first.getParent(), "head_phasediff", geometry(), images[0]);
    write(first.getParent(), "head_magnitude1", geometry(), images[1]);
    Files.writeString(
        first.resolveSibling("head_phasediff.json"),
        "{\"EchoTime1\": 0.005, \"EchoTime2\": " + (0.005 + ECHO_GAP_SECONDS) + "}");
    return phase;
  }

  /** This head's T1-weighted scan, in voxels of half the size. */
  Path structural() throws IOException {
    int[] size = geometry().size();
    var fine =
        new org.epiunwarp.phantom.Sample(
            2 * size[0], 2 * size[1], 2 * size[2], geometry().spacing()[0] / 2);
    return write(
        first.getParent(),
        "T1w",
        fine.geometry,
        fine.structural(Affine.rigid(new double[] {3, 0, 0}, new double[] {1, 2, 3})));
  }

  private static Path write(Path folder, String name, Geometry geometry, float[] volume)
      throws IOException {
    Path plain = folder.resolve(name + ".nii");
    Images.write(plain, geometry, volume);
    Path packed = gzip(plain);
    Files.delete(plain);
    return packed;
  }

  static Path export(Path folder, int subjects) throws IOException {
    Path export = Files.createTempDirectory(folder, "export");
    Geometry grid = Geometry.of(new int[] {8, 8, 8}, Affine.scaling(2, 2, 2));
    for (int subject = 0; subject < subjects; subject++) {
      Path own = Files.createDirectory(export.resolve("sub-" + subject));
      for (String name : List.of("se_AP", "se_PA", "rest", "task")) {
        write(own, name, name.equals("se_AP") ? "j-" : "j", grid, new float[grid.voxels()]);
      }
    }
    return export;
  }

  /** A series of this head, repeated, with its gradient table. */
  Path series(PhantomSeries scans, int repeats) throws IOException {
    Path folder = Files.createTempDirectory(first.getParent(), "series");
    int length = scans.bValues().length;
    int[] order = IntStream.range(0, repeats * length).map(n -> n % length).toArray();
    Path plain = folder.resolve("series.nii");
    try (SeriesWriter writer = Images.create(plain, geometry(), order.length, 1)) {
      Arrays.stream(order).forEach(v -> writer.write(scans.volumes()[v]));
    }
    if (scans.bValues()[1] > 0) {
      Files.write(
          folder.resolve("series.bval"),
          Arrays.stream(order).mapToObj(v -> Double.toString(scans.bValues()[v])).toList());
      // FSL negates x for this affine.
      Files.write(
          folder.resolve("series.bvec"),
          Arrays.stream(order)
              .mapToObj(v -> scans.directions()[v])
              .map(g -> -g[0] + " " + g[1] + " " + g[2])
              .toList());
    }
    Path packed = gzip(plain);
    Files.delete(plain);
    return packed;
  }

  private static Path write(
      Path folder, String name, String direction, Geometry geometry, float[] volume)
      throws IOException {
    Path packed = write(folder, name, geometry, volume);
    JsonObject sidecar = new JsonObject();
    sidecar.addProperty("PhaseEncodingDirection", direction);
    sidecar.addProperty("TotalReadoutTime", READOUT_SECONDS);
    JsonFiles.write(folder.resolve(name + ".json"), sidecar);
    return packed;
  }

  /** A copy packed as other programs do it, which is slower to read than our own gzip. */
  static Path gzip(Path plain) throws IOException {
    Path packed = plain.resolveSibling(plain.getFileName() + ".gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(packed), 1 << 16)) {
      Files.copy(plain, out);
    }
    return packed;
  }

  Geometry geometry() {
    return Images.open(first).geometry();
  }
}
