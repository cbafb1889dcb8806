package org.epiunwarp.benchmark;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.epiunwarp.format.Images;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.scan.Series;

/** Whole processes of this build, beside the floor and any other build, taken in turn. */
final class Comparison {
  private final Path scratch;
  private final Processes ours;
  private final Processes baseline;
  private final int runs;

  private interface Job {
    Sample by(Processes build) throws Exception;
  }

  /** The baseline may be null. */
  Comparison(Path scratch, Processes ours, Processes baseline, int runs) {
    this.scratch = scratch;
    this.ours = ours;
    this.baseline = baseline;
    this.runs = runs;
  }

  void onPhantom() throws Exception {
    correct(Input.phantom(scratch, 96, 112, 72));
    correct(Input.phantom(scratch, 200, 200, 132));
    Input pair = Input.phantom(scratch, 72, 88, 60);
    Phantom head = Input.head(72, 88, 60);
    realign(pair, pair.series(head.fmri(80), 1));
    realign(pair, pair.series(head.diffusion(30, 1000), 1));
  }

  void correct(Input pair) throws Exception {
    Job floor = build -> build.correctFloor(pair);
    compare("correct on " + pair.geometry(), build -> build.correct(pair), floor);
    compare("the same by java -jar", build -> build.correctInPlainJava(pair), floor);
  }

  void realign(Input pair, Path series) throws Exception {
    // A later build reads an earlier one's results, and not the other way round.
    (baseline == null ? ours : baseline).correct(pair);
    Path field = Files.move(ours.out, Files.createTempDirectory(scratch, "field").resolve("of"));
    Series opened = Images.open(series);
    compare(
        "apply --realign on %d volumes of %s".formatted(opened.volumes(), opened.geometry()),
        build -> build.apply(series, field, "", "--realign"),
        build -> build.applyFloor(series));
  }

  private void compare(String name, Job job, Job floor) throws Exception {
    List<Callable<Sample>> turns =
        new ArrayList<>(List.of(() -> job.by(ours), () -> floor.by(ours)));
    if (baseline != null) {
      turns.add(() -> job.by(baseline));
    }
    Sample.medians(1, turns);
    List<Sample> samples = Sample.medians(runs, turns);
    double seconds = samples.get(0).get(Sample.WALL);
    System.out.printf("%n%s, in seconds%n", name);
    Benchmark.print(Sample.WALL, seconds);
    Benchmark.print("  " + Sample.MEGABYTES, samples.get(0).get(Sample.MEGABYTES));
    for (int n = 1; n < samples.size(); n++) {
      Benchmark.print(
          n == 1 ? "floor: start, read, write" : "baseline", samples.get(n).get(Sample.WALL));
      Benchmark.print("  this build, as a multiple", seconds / samples.get(n).get(Sample.WALL));
    }
  }
}
