package org.epiunwarp.benchmark;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.epiunwarp.format.Images;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.phantom.PhantomSeries;
import org.epiunwarp.scan.SeriesWriter;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Times the packaged program from outside. The script {@code benchmark} starts it. */
@Command(
    name = "./benchmark",
    mixinStandardHelpOptions = true,
    sortOptions = false,
    description = "Times EPI Unwarp on its own phantom. Keep the machine otherwise idle.")
public final class Benchmark implements Callable<Integer> {
  private static final int SERIES_VOLUMES = 400;
  private static final String SOURCE_HEAP = "-Xmx1g";
  private static final String SERIES_HEAP = "-Xmx256m";

  private enum Part {
    SIZES,
    LENGTHS,
    SOURCES,
    SERIES,
    REALIGN,
    BASELINE,
    CORES,
    PLAN,
    KERNELS
  }

  @Parameters(
      paramLabel = "PART",
      description =
          "Any of sizes, lengths, sources, series, realign, baseline, cores, plan and kernels. The default is all.")
  private List<Part> parts = List.of(Part.values());

  @Option(
      names = "--runs",
      paramLabel = "N",
      description = "Runs to take each median of. The default is 5.")
  private int runs = 5;

  @Option(
      names = "--pair",
      arity = "2",
      paramLabel = "FILE",
      description =
          "Time this pair of files in place of all parts. With --baseline, only compare the two builds.")
  private List<Path> pair = List.of();

  @Option(
      names = "--peer",
      paramLabel = "COMMAND",
      description =
          "Also time this shell command once on each size. It finds the files in $FIRST and $SECOND, and an empty folder in $OUT.")
  private String peer;

  @Option(
      names = "--baseline",
      paramLabel = "DIR",
      description = "Another checkout, which the part baseline times in turn with this one.")
  private Path baseline;

  @Option(
      names = "--series",
      paramLabel = "FILE",
      description =
          "With --pair: a series that was acquired as its first file, to realign by its field.")
  private Path seriesOfPair;

  private Path scratch;
  private Processes processes;

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new Benchmark()).setCaseInsensitiveEnumValuesAllowed(true).execute(args));
  }

  @Override
  public Integer call() throws Exception {
    scratch = Files.createTempDirectory("epi-unwarp-benchmark");
    processes = Processes.of(scratch, Path.of(System.getProperty("checkout")));
    System.out.printf(
        "%d cores, Java %s, medians of %d runs%n",
        Runtime.getRuntime().availableProcessors(), Runtime.version(), runs);
    try {
      if (!pair.isEmpty()) {
        Input given = new Input(pair.get(0).toAbsolutePath(), pair.get(1).toAbsolutePath());
        if (seriesOfPair != null) {
          comparison().realign(given, seriesOfPair.toAbsolutePath());
        } else if (baseline != null) {
          comparison().correct(given);
        } else {
          describe(given);
        }
        return 0;
      }
      for (Part part : parts) {
        switch (part) {
          case SIZES -> sizes();
          case LENGTHS -> lengths();
          case SOURCES -> sources();
          case BASELINE -> comparison().onPhantom();
          case CORES -> new ManyCores(scratch, runs).measure();
          case PLAN -> plan();
          case SERIES -> series();
          case REALIGN -> realign();
          default -> new Runner(new OptionsBuilder().build()).run();
        }
      }
      return 0;
    } finally {
      Processes.delete(scratch);
    }
  }

  private Comparison comparison() throws Exception {
    return new Comparison(
        scratch, processes, baseline == null ? null : Processes.of(scratch, baseline), runs);
  }

  private void sizes() throws Exception {
    Sample small = describe(Input.phantom(scratch, 96, 112, 72));
    describe(Input.phantom(scratch, 200, 200, 132));
    Sample large = describe(Input.phantom(scratch, 207, 241, 155));
    System.out.println("\nTen times the voxels");
    print("solve time, ratio", large.get(Sample.SOLVE) / small.get(Sample.SOLVE));
    print("  in a warm JVM", large.get(WarmRuns.ON_ALL) / small.get(WarmRuns.ON_ALL));
    print("memory, ratio", large.get(Sample.MEGABYTES) / small.get(Sample.MEGABYTES));
  }

  private Sample describe(Input input) throws Exception {
    System.out.printf("%n%s, in seconds%n", input.geometry());
    processes.correct(input);
    List<Sample> samples =
        Sample.medians(
            runs,
            List.of(
                () -> processes.correct(input),
                () -> processes.correct(input, "--threads", "1"),
                () -> processes.correctInPlainJava(input),
                () -> processes.correctFloor(input)));
    Sample usual = samples.get(0);
    usual.figures().forEach(Benchmark::print);
    print("solve on one thread", samples.get(1).get(Sample.SOLVE));
    print("  ratio", samples.get(1).get(Sample.SOLVE) / usual.get(Sample.SOLVE));
    print("whole process, no JVM flag", samples.get(2).get(Sample.WALL));
    print("floor: start, read, write", samples.get(3).get(Sample.WALL));
    Sample warm = WarmRuns.of(input, runs);
    warm.figures().forEach(Benchmark::print);
    usual.figures().putAll(warm.figures());
    if (peer != null) {
      Sample other = processes.peer(peer, input);
      print("peer", other.get(Sample.WALL));
      print("  ratio", other.get(Sample.WALL) / usual.get(Sample.WALL));
      print("  " + Sample.MEGABYTES, other.get(Sample.MEGABYTES));
    }
    return usual;
  }

  /** The cosine transform runs along the width and the slices, and primes are its worst case. */
  private void lengths() throws Exception {
    System.out.println("\nWarm solve time per voxel at n x 112 x n, in ns");
    for (int n : new int[] {96, 97, 98, 128, 131, 132}) {
      Input input = Input.phantom(scratch, n, 112, n);
      Sample sample = WarmRuns.of(input, runs);
      print("n = " + n, 1e9 * sample.get(WarmRuns.ON_ALL) / input.geometry().voxels());
    }
  }

  private void sources() throws Exception {
    Input input = Input.phantom(scratch, 96, 112, 72);
    Path map = input.map();
    Path structural = input.structural();
    System.out.printf("%nOther sources of a field for %s%n", input.geometry());
    processes.correct(input);
    List<Sample> samples =
        Sample.medians(
            runs,
            List.of(
                () -> processes.correct(input),
                () -> processes.correctBy(input, "--fieldmap", map, ""),
                () -> processes.correctBy(input, "--structural", structural, SOURCE_HEAP)));
    print("a pair", samples.get(0).get(Sample.WALL));
    for (int n = 1; n < samples.size(); n++) {
      print(
          n == 1 ? "a gradient-echo map" : "a structural scan of 1 mm, " + SOURCE_HEAP,
          samples.get(n).get(Sample.WALL));
      print("  ratio", samples.get(n).get(Sample.WALL) / samples.get(0).get(Sample.WALL));
      print("  " + Sample.MEGABYTES, samples.get(n).get(Sample.MEGABYTES));
    }
  }

  private void series() throws Exception {
    Input input = Input.phantom(scratch, 96, 112, 72);
    processes.correct(input);
    Path results = Files.move(processes.out, scratch.resolve("results"));
    float[] volume = Images.open(input.first()).firstVolume();
    Path plain = scratch.resolve("series.nii");
    try (SeriesWriter writer = Images.create(plain, input.geometry(), SERIES_VOLUMES, 1)) {
      IntStream.range(0, SERIES_VOLUMES).forEach(n -> writer.write(volume));
    }
    for (Path series : List.of(Input.gzip(plain), plain)) {
      System.out.printf(
          "%napply on %s, %d volumes of %s, with %s%n",
          series.getFileName(), SERIES_VOLUMES, input.geometry(), SERIES_HEAP);
      List<Sample> samples =
          Sample.medians(
              runs,
              List.of(
                  () -> processes.apply(series, results, SERIES_HEAP),
                  () -> processes.applyFloor(series)));
      samples.get(0).figures().forEach(Benchmark::print);
      print("floor: start, read, write", samples.get(1).get(Sample.WALL));
      print("  ratio", samples.get(0).get(Sample.WALL) / samples.get(1).get(Sample.WALL));
    }
  }

  /** A moving series, and the same ten times over. */
  private void realign() throws Exception {
    Input input = Input.phantom(scratch, 72, 88, 60);
    processes.correct(input);
    Path results = Files.move(processes.out, scratch.resolve("field"));
    Phantom head = Input.head(72, 88, 60);
    for (PhantomSeries scans : List.of(head.diffusion(30, 1000), head.fmri(80))) {
      for (int repeats : new int[] {1, 10}) {
        Path series = input.series(scans, repeats);
        System.out.printf(
            "%napply on %d %s volumes of %s%n",
            repeats * scans.bValues().length,
            scans.bValues()[1] > 0 ? "diffusion" : "fMRI",
            input.geometry());
        List<Sample> samples =
            Sample.medians(
                runs,
                List.of(
                    () -> processes.apply(series, results, "-Xmx2g"),
                    () -> processes.apply(series, results, "-Xmx2g", "--realign")));
        print("plain", samples.get(0).get(Sample.WALL));
        print("with --realign", samples.get(1).get(Sample.WALL));
        print("  ratio", samples.get(1).get(Sample.WALL) / samples.get(0).get(Sample.WALL));
      }
    }
  }

  /** Small scans in the subjects' folders: a pair and two runs for each. */
  private void plan() throws Exception {
    System.out.println("\nfolder --dry-run, in seconds");
    List<Callable<Sample>> plans = new ArrayList<>();
    for (int subjects : new int[] {250, 1000}) {
      Path export = Input.export(scratch, subjects);
      plans.add(() -> processes.plan(export));
    }
    List<Sample> samples = Sample.medians(runs, plans);
    print("1,000 series", samples.get(0).get(Sample.WALL));
    print("4,000 series", samples.get(1).get(Sample.WALL));
    print("  ratio", samples.get(1).get(Sample.WALL) / samples.get(0).get(Sample.WALL));
  }

  static void print(String name, double value) {
    System.out.printf(Locale.ROOT, "  %-36s %9.3f%n", name, value);
  }
}
