package org.epiunwarp.job.bids;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.epiunwarp.cli.Invocation;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.job.PairFiles;
import org.epiunwarp.job.plan.run.Fingerprint;
import org.epiunwarp.scan.SeriesWriter;

/** A BIDS dataset of small simulated scans, and the folder for its derivatives. */
final class Study {
  /** Harmless, unless a shell, a page or a spreadsheet takes it for more than text. */
  static final String AWKWARD = "=a'b\"c <i>$(touch ran) `touch ran` %j";

  final Path raw;
  final Path out;

  Study(Path folder) {
    raw = folder.resolve("raw");
    out = folder.resolve("derived");
  }

  /** Sessions, inherited sidecars, each way of pairing, a broken subject and an awkward one. */
  static Study whole(Path folder) throws IOException {
    Study study = new Study(folder);
    study.text("dataset_description.json", "{\"Name\": \"Phantoms\", \"BIDSVersion\": \"1.10.0\"}");
    study.json("dir-PA_epi", "PhaseEncodingDirection=j", "TotalReadoutTime=0.05");
    study.json("dir-AP_epi", "PhaseEncodingDirection=j-", "TotalReadoutTime=0.05");
    study.json(
        "task-rest_bold",
        "PhaseEncodingDirection=j",
        "TotalReadoutTime=0.05",
        "TaskName=rest",
        "RepetitionTime=2.5");
    study.json("sub-01/sub-01_epi", "B0FieldIdentifier=" + AWKWARD);
    study.json("sub-01/sub-01_task-rest_bold", "B0FieldSource=" + AWKWARD);
    for (String session : List.of("a", "b")) {
      String start = "sub-01/ses-" + session + "/%s/sub-01_ses-" + session;
      study.image(start.formatted("fmap") + "_dir-PA_epi", true, 1);
      study.image(start.formatted("fmap") + "_dir-AP_epi", false, 1);
      study.image(start.formatted("func") + "_task-rest_bold", session.equals("a"), 3);
    }
    study.json("sub-01/ses-b/sub-01_ses-b_task-rest_bold", "PhaseEncodingDirection=j-");

    study.image("sub-02/fmap/sub-02_dir-PA_epi", true, 1);
    study.image("sub-02/fmap/sub-02_dir-AP_epi", false, 1);
    study.json(
        "sub-02/fmap/sub-02_dir-AP_epi",
        "IntendedFor=bids::sub-02/func/sub-02_task-rest_bold.nii.gz");
    study.image("sub-02/func/sub-02_task-rest_bold", true, 2);

    study.image("sub-03/fmap/sub-03_dir-PA_epi", true, 1);
    study.text("sub-03/fmap/sub-03_dir-AP_epi.nii.gz", "no image");
    study.image("sub-03/func/sub-03_task-rest_bold", true, 2);

    study.text("dwi.bval", "0 1000\n");
    study.text("dwi.bvec", "0 1\n0 0\n0 0\n");
    study.scan("sub-04/dwi/sub-04_dir-PA_dwi", "j", 2);
    study.scan("sub-04/dwi/sub-04_dir-AP_dwi", "j-", 2);

    String odd = "sub-" + AWKWARD;
    study.image(odd + "/fmap/" + odd + "_dir-AP_epi", false, 1);
    study.image(odd + "/func/" + odd + "_task-rest_bold", true, 2);
    study.json(
        odd + "/fmap/" + odd + "_dir-AP_epi", "IntendedFor=func/" + odd + "_task-rest_bold.nii.gz");
    return study;
  }

  /** An image whose distortion is that of {@code j} or of {@code j-}. */
  void image(String stem, boolean positive, int volumes) throws IOException {
    Path file = raw.resolve(stem + ".nii.gz");
    Files.createDirectories(file.getParent());
    try (SeriesWriter writer = Images.create(file, PairFiles.GEOMETRY, volumes, 2.5)) {
      for (int volume = 0; volume < volumes; volume++) {
        writer.write(positive ? PairFiles.SCANS.first : PairFiles.SCANS.second);
      }
    }
  }

  /** An image with a sidecar of its own. */
  void scan(String stem, String direction, int volumes, String... more) throws IOException {
    image(stem, !direction.endsWith("-"), volumes);
    json(
        stem,
        Stream.concat(
                Stream.of("PhaseEncodingDirection=" + direction, "TotalReadoutTime=0.05"),
                Stream.of(more))
            .toArray(String[]::new));
  }

  /** Each entry is {@code Key=value}, with commas between the values of an array. */
  void json(String stem, String... entries) throws IOException {
    JsonObject json = new JsonObject();
    for (String entry : entries) {
      String[] halves = entry.split("=", 2);
      JsonElement value =
          halves[1].contains(",")
              ? JsonFiles.array(List.of(halves[1].split(",")))
              : new JsonPrimitive(halves[1]);
      json.add(halves[0], halves[1].matches("[\\d.]+") ? JsonParser.parseString(halves[1]) : value);
    }
    text(stem + ".json", json.toString());
  }

  void text(String name, String text) throws IOException {
    Files.createDirectories(raw.resolve(name).getParent());
    Files.writeString(raw.resolve(name), text);
  }

  Invocation run(String... words) {
    return runInto(out, words);
  }

  Invocation runInto(Path folder, String... words) {
    return Invocation.of(Stream.concat(Stream.of("bids", raw, folder), Stream.of(words)).toArray());
  }

  /**
   * Every file, hidden ones too, with its sum. The reports hold times, and the record their sums,
   * so only their names count.
   */
  static Map<String, String> contents(Path folder) throws IOException {
    Map<String, String> contents = new TreeMap<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.toList()) {
        String name = folder.relativize(file).toString();
        boolean timed =
            name.matches("pairs/.*/(report|convergence)\\.\\w+|.*\\.epi-unwarp\\.files");
        if (!name.startsWith(Derivatives.SLURM)) {
          contents.put(name, timed || Files.isDirectory(file) ? "" : Fingerprint.ofFile(file));
        }
      }
    }
    return contents;
  }
}
