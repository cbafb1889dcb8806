package org.epiunwarp.job;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.epiunwarp.format.Images;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.SeriesWriter;

/** A small simulated pair on disk, for tests to spoil. It is encoded along j, then j-. */
public final class PairFiles {
  public static final Phantom PHANTOM = Phantom.of(24, 32, 16).withAxis(1).withReadouts(0.05, 0.05);
  public static final org.epiunwarp.phantom.SimulatedPair SCANS = PHANTOM.scan();
  public static final Geometry GEOMETRY = geometry();

  public final Path up;
  public final Path down;
  public final Path out;
  private final Path folder;

  public PairFiles(Path folder) throws IOException {
    this.folder = folder;
    up = image("up.nii.gz", SCANS.first);
    down = image("down.nii.gz", SCANS.second);
    out = folder.resolve("out");
    sidecar("up", "j", 0.05);
    sidecar("down", "j-", 0.05);
  }

  private static Geometry geometry() {
    double[] mm = PHANTOM.voxelSize();
    Affine tilt = Affine.rigid(new double[] {12, -7, 20}, new double[] {-80, -100, -50});
    return Geometry.of(PHANTOM.size(), tilt.after(Affine.scaling(mm[0], mm[1], mm[2])));
  }

  public Path image(String name, float[]... volumes) {
    try (SeriesWriter writer = Images.create(folder.resolve(name), GEOMETRY, volumes.length, 2.5)) {
      Arrays.stream(volumes).forEach(writer::write);
    }
    return folder.resolve(name);
  }

  public Path text(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  public void sidecar(String stem, String direction, Double readout) throws IOException {
    text(
        stem + ".json",
        "{\"PhaseEncodingDirection\": \""
            + direction
            + "\", \"TotalReadoutTime\": "
            + readout
            + "}");
  }

  public static float[] times(double factor, float[] volume) {
    float[] scaled = new float[volume.length];
    IntStream.range(0, volume.length).forEach(i -> scaled[i] = (float) (factor * volume[i]));
    return scaled;
  }
}
