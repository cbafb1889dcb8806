package org.epiunwarp.benchmark;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPOutputStream;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.phantom.SimulatedPair;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;

/** A pair of files to time. */
record Input(Path first, Path second) {
  private static final double HEAD_WIDTH_MM = 192;
  private static final double READOUT_SECONDS = 0.05;

  /** Our phantom's head on a grid of this size, as noisy floats in gzip. */
  static Input phantom(Path folder, int width, int height, int slices) throws IOException {
    double mm = HEAD_WIDTH_MM / width;
    Phantom phantom =
        Phantom.of(width, height, slices)
            .withVoxelSize(mm, mm, mm)
            .withReadouts(READOUT_SECONDS, READOUT_SECONDS);
    Geometry geometry = Geometry.of(phantom.size(), Affine.scaling(mm, mm, mm));
    SimulatedPair scans = phantom.scan();
    Path own = Files.createTempDirectory(folder, "phantom");
    return new Input(
        write(own, "up", "j", geometry, scans.first),
        write(own, "down", "j-", geometry, scans.second));
  }

  private static Path write(
      Path folder, String name, String direction, Geometry geometry, float[] volume)
      throws IOException {
    Path plain = folder.resolve(name + ".nii");
    Images.write(plain, geometry, volume);
    Path packed = gzip(plain);
    Files.delete(plain);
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
