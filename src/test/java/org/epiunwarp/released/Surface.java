package org.epiunwarp.released;

import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import ij.ImagePlus;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.epiunwarp.InputException;
import org.epiunwarp.cli.Invocation;
import org.epiunwarp.imagej.Figures;
import org.epiunwarp.imagej.Fixtures;
import org.epiunwarp.imagej.macro.CommandInputs;
import org.epiunwarp.imagej.macro.Question;
import org.epiunwarp.imagej.menu.MenuAction;
import org.epiunwarp.imagej.menu.MenuPlugIn;
import org.epiunwarp.job.PairFiles;
import org.epiunwarp.phantom.SimulatedPair;

/** Every name of this build that a user's code, script or macro may hold, found by running it. */
final class Surface {
  private static final String TYPES =
      "EpiUnwarp Correction Warp HeadMotion Iteration ProgressListener InputException"
          + " settings.Settings settings.Setting settings.Preconditioner settings.Preset"
          + " settings.Restart settings.RhoRule settings.Solver"
          + " cli.Main imagej.CorrectCommand imagej.ApplyCommand imagej.Figures"
          + " EpiSeries Realigner Realignment imagej.ApplyFilesCommand imagej.BatchCommand imagej.BidsCommand imagej.CorrectFilesCommand imagej.FolderCommand imagej.StudyCommand";

  private final Set<String> lines = new TreeSet<>();
  private final Path folder;

  private Surface(Path folder) {
    this.folder = folder;
  }

  /** Takes an empty folder to work in. */
  static Set<String> lines(Path folder) throws Exception {
    Surface surface = new Surface(folder);
    for (String type : TYPES.split(" ")) {
      surface.lines.addAll(Signatures.of(Class.forName("org.epiunwarp." + type)));
    }
    surface.addFlags();
    surface.addMenu();
    surface.addWindows();
    surface.addResults();
    surface.addSeriesResults();
    return surface.lines;
  }

  private void addFlags() {
    for (String command : List.of("correct", "apply", "bids", "folder", "study", "completion")) {
      String help = Invocation.of(command, "--help").ends(0).out();
      // Only the column of names counts, and not a flag that a description mentions.
      matches("(?m)^ {2,6}(--?[\\w-]+, )*--?[\\w-]+", help)
          .flatMap(names -> Stream.of(names.trim().split(", ")))
          .forEach(flag -> lines.add("flag " + command + " " + flag));
    }
  }

  private void addMenu() throws IOException {
    for (String line : Files.readAllLines(Path.of("plugins.config"))) {
      String[] quoted = line.split("\"");
      if (quoted.length < 4 || quoted[1].equals("-")) {
        continue;
      }
      // A macro names an entry by its label, whichever group it stands in.
      lines.add("menu " + quoted[0].replaceFirst("(Plugins>[^>,]+).*", "$1>") + quoted[1]);
      for (Question question : MenuPlugIn.action(quoted[3]).questions) {
        String key = "macro [" + quoted[1] + "] " + question.key;
        lines.add(key);
        question.choices().forEach(choice -> lines.add(key + "=" + choice));
      }
    }
  }

  private void addWindows() throws IOException {
    ImagePlus up = Fixtures.image(0);
    ImagePlus down = Fixtures.image(1);
    List<ImagePlus> results = show("correct", "phase=y+ readout=0.02", "first", up, "second", down);
    // Asking for a figure that there is not gives the list of those that there are.
    String figures = assertThrows(InputException.class, () -> Figures.get("?")).getMessage();
    matches("\\w+", figures.replaceFirst(".*The figures are", ""))
        .forEach(name -> lines.add("figure " + name));
    ImagePlus field =
        results.stream()
            .filter(image -> image.getTitle().contains("field"))
            .findFirst()
            .orElseThrow();
    show("apply", "as=first", "series", up, "field", field);
    show(
        "compare", "phase=y output=[" + folder.resolve("study") + "]", "first", up, "second", down);
    addFiles("study");
    Fixtures.run(MenuPlugIn.action("sample"), "")
        .forEach(image -> lines.add("window sample: " + image.getTitle()));
    // Tables open only on a desktop, so their titles are looked for in the code.
    try (Stream<Path> classes = Files.walk(Path.of("target/classes/org/epiunwarp/imagej"))) {
      for (Path file : classes.filter(Files::isRegularFile).toList()) {
        matches(
                "EPI Unwarp (Results|Batch|Solvers|Folder)(?![\\w ])",
                Files.readString(file, StandardCharsets.ISO_8859_1))
            .forEach(title -> lines.add("table " + title));
      }
    }
  }

  private List<ImagePlus> show(
      String name, String line, String key, ImagePlus image, String otherKey, ImagePlus other) {
    MenuAction action = MenuPlugIn.action(name);
    List<ImagePlus> shown =
        action.run(
            new CommandInputs(action.questions, line)
                .image(key, image)
                .image(otherKey, other)
                .checked(),
            Fixtures.SILENT);
    shown.forEach(window -> lines.add("window " + name + ": " + window.getTitle()));
    return shown;
  }

  private void addResults() throws IOException {
    PairFiles files = new PairFiles(folder);
    Path up = series(files, "a", PairFiles.SCANS.first, "j", ".nii.gz");
    Path down = series(files, "b", PairFiles.SCANS.second, "j-", ".nii.gz");
    run("correct", "correct", up, down, "--itk-warps", "--combine-series", "--out");
    run(
        "tiff",
        "correct",
        series(files, "c", PairFiles.SCANS.first, "j", ".tif"),
        series(files, "d", PairFiles.SCANS.second, "j-", ".tif"),
        "--solver",
        "gn",
        "--out");
    Invocation.of(
            "apply",
            up,
            "--field",
            folder.resolve("correct"),
            "--out",
            folder.resolve("apply/NAME.nii.gz"))
        .ends(0);
    addFiles("apply");
    Files.createDirectories(folder.resolve("raw/sub-01/dwi"));
    files.text("raw/dataset_description.json", "{\"Name\": \"a\", \"BIDSVersion\": \"1.10.0\"}");
    series(files, "raw/sub-01/dwi/sub-01_dir-PA_dwi", PairFiles.SCANS.first, "j", ".nii.gz");
    series(files, "raw/sub-01/dwi/sub-01_dir-AP_dwi", PairFiles.SCANS.second, "j-", ".nii.gz");
    for (String level : List.of("participant", "group")) {
      Invocation.of("bids", folder.resolve("raw"), folder.resolve("bids"), level).ends(0);
    }
    addFiles("bids");
  }

  /** What realigning, further scans and a scanner's folder add. */
  private void addSeriesResults() throws IOException {
    PairFiles files = new PairFiles(folder);
    Files.createDirectories(folder.resolve("export"));
    Path up = series(files, "export/a", PairFiles.SCANS.first, "j", ".nii.gz");
    Path down = series(files, "export/b", PairFiles.SCANS.second, "j-", ".nii.gz");
    SimulatedPair across = PairFiles.PHANTOM.withAxis(0).scan();
    Path right = series(files, "e", across.first, "i", ".nii.gz");
    Path left = series(files, "f", across.second, "i-", ".nii.gz");
    run("four", "correct", up, down, right, left, "--realign", "--itk-warps", "--out");
    run("folder", "folder", folder.resolve("export"), "--realign", "--keep-slices", "--out");
    Invocation.of(
            "bids", folder.resolve("raw"), folder.resolve("realigned"), "participant", "--realign")
        .ends(0);
    addFiles("realigned");
  }

  private static Path series(
      PairFiles files, String stem, float[] volume, String direction, String extension)
      throws IOException {
    files.sidecar(stem, direction, 0.05);
    files.text(stem + ".bval", "0 1000\n");
    files.text(stem + ".bvec", "0 1\n0 0\n0 0\n");
    return files.image(stem + extension, volume, PairFiles.times(0.4, volume));
  }

  private void run(String out, Object... words) throws IOException {
    Invocation.of(Stream.concat(Stream.of(words), Stream.of(folder.resolve(out))).toArray())
        .ends(0);
    addFiles(out);
  }

  private void addFiles(String out) throws IOException {
    try (Stream<Path> files = Files.walk(folder.resolve(out))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        String name = folder.relativize(file).toString().replace('\\', '/');
        lines.add("file " + name);
        // A report's keys are listed only for correct itself.
        if (name.endsWith(".json")
            && (out.matches("correct|four") || !name.endsWith("report.json"))) {
          addKeys("key " + name + " ", JsonParser.parseString(Files.readString(file)));
        } else if (name.matches(
            "((correct|tiff|study|four)/.*|bids/[^/]*|.*timeseries)\\.[ct]sv")) {
          for (String column : Files.readAllLines(file).get(0).split("[,\t]")) {
            lines.add("column " + name + " " + column);
          }
        }
      }
    }
  }

  private void addKeys(String prefix, JsonElement json) {
    // The stages are those that this one run had.
    if (json.isJsonObject() && !prefix.endsWith(" stage_seconds.")) {
      json.getAsJsonObject()
          .asMap()
          .forEach(
              (key, value) -> {
                lines.add(prefix + key);
                addKeys(prefix + key + ".", value);
              });
    }
  }

  private static Stream<String> matches(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(MatchResult::group);
  }
}
