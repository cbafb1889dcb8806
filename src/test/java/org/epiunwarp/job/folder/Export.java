package org.epiunwarp.job.folder;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epiunwarp.cli.Invocation;
import org.epiunwarp.format.Images;
import org.epiunwarp.job.PairFiles;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.SeriesWriter;

/** A folder of converted scans of the phantom, and the folder for its results. */
final class Export {
  final Path scans;
  final Path out;

  Export(Path folder) throws IOException {
    scans = Files.createDirectories(folder.resolve("scans"));
    out = folder.resolve("out");
  }

  /**
   * Writes an image with a sidecar.
   *
   * @param direction such as j-; with a question mark, the sidecar gives the axis alone
   * @param keys more entries, as in "EchoTime: 0.03"
   */
  Path scan(String name, String direction, String... keys) throws IOException {
    Path file = image(name, PairFiles.GEOMETRY, direction.contains("-"), 1);
    List<String> entries = new ArrayList<>(List.of(keys));
    entries.add("TotalReadoutTime: 0.05");
    entries.add(
        direction.endsWith("?")
            ? "PhaseEncodingAxis: '" + direction.charAt(0) + "'"
            : "PhaseEncodingDirection: '" + direction + "'");
    String json = JsonParser.parseString("{" + String.join(",", entries) + "}").toString();
    Files.writeString(scans.resolve(name + ".json"), json);
    return file;
  }

  Path image(String name, Geometry grid, boolean reversed, int volumes) throws IOException {
    Path file = scans.resolve(name + ".nii");
    Files.createDirectories(file.getParent());
    try (SeriesWriter writer = Images.create(file, grid, volumes, 2.5)) {
      for (int volume = 0; volume < volumes; volume++) {
        writer.write(reversed ? PairFiles.SCANS.second : PairFiles.SCANS.first);
      }
    }
    return file;
  }

  Invocation run(String... flags) {
    return Invocation.of(
        Stream.concat(Stream.of("folder", scans, "--out", out), Stream.of(flags)).toArray());
  }

  /** Each series as "name > field", or with its status if it has none. */
  List<String> plan() {
    try (FolderJob job = new FolderJob(scans, out, (fraction, stage) -> {})) {
      return job.rows().stream()
          .map(
              row ->
                  row.series.replace(".nii", "")
                      + (row.field.isEmpty() ? ": " + row.status : " > " + row.field))
          .sorted()
          .toList();
    }
  }

  /** A result's distance from the undistorted phantom, as a share of the raw scans'. */
  double error(String name) {
    float[] image = Images.open(out.resolve(name + "_corrected.nii.gz")).firstVolume();
    return distance(image)
        / Math.min(distance(PairFiles.SCANS.first), distance(PairFiles.SCANS.second));
  }

  private static double distance(float[] image) {
    return Math.sqrt(
        IntStream.range(0, image.length)
            .mapToDouble(
                i -> PairFiles.SCANS.mask[i] * Math.pow(image[i] - PairFiles.SCANS.object[i], 2))
            .sum());
  }

  /** The names in the output folder, at any depth. */
  List<String> results() throws IOException {
    try (Stream<Path> files = Files.walk(out)) {
      return files.map(file -> out.relativize(file).toString()).sorted().toList();
    }
  }
}
