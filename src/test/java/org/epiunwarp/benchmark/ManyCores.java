package org.epiunwarp.benchmark;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.epiunwarp.job.apply.ApplyJob;
import org.epiunwarp.job.correct.CorrectJob;
import org.epiunwarp.job.correct.MapJob;
import org.epiunwarp.job.correct.SingleScanJob;
import org.epiunwarp.job.correct.StructuralJob;
import org.epiunwarp.job.series.Realigning;
import org.epiunwarp.job.source.map.GradientEchoMap;
import org.epiunwarp.job.source.reversed.ReversedRequest;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.scan.Overrides;
import org.epiunwarp.settings.Settings;

/** The {@link SerialShare} of each kind of job, in a JVM that has compiled it. */
final class ManyCores {
  private static final int WARMING_RUNS = 3;

  private final Path scratch;
  private final Path out;
  private final int runs;

  ManyCores(Path scratch, int runs) {
    this.scratch = scratch;
    this.runs = runs;
    out = scratch.resolve("cores");
  }

  void measure() throws Exception {
    Input pair = Input.phantom(scratch, 96, 112, 72);
    measure("a pair of " + pair.geometry(), correct(pair, out));
    Input large = Input.phantom(scratch, 200, 200, 132);
    measure("a pair of " + large.geometry(), correct(large, out));
    Path map = pair.map();
    measure(
        "a gradient-echo map",
        correct(
            pair,
            () ->
                new MapJob(
                    files -> GradientEchoMap.named(List.of(map), files),
                    Settings.defaults(),
                    out)));
    Path structural = pair.structural();
    measure(
        "a structural scan",
        correct(pair, () -> StructuralJob.of(structural, Settings.defaults(), out)));
    Input small = Input.phantom(scratch, 72, 88, 60);
    Path field = scratch.resolve("field for cores");
    correct(small, field).run();
    Phantom head = Input.head(72, 88, 60);
    Path fmri = small.series(head.fmri(80), 2);
    measure("apply on 160 fMRI volumes", apply(fmri, field, Realigning.OFF));
    measure("the same with --realign", apply(fmri, field, Realigning.ON));
    measure(
        "--realign on diffusion",
        apply(small.series(head.diffusion(30, 1000), 2), field, Realigning.ON));
  }

  private static Runnable correct(Input pair, Path folder) {
    return () ->
        new CorrectJob(
                new ReversedRequest(pair.first(), pair.second()), Settings.defaults(), folder)
            .run(Progress.NONE);
  }

  private static Runnable correct(Input scans, Supplier<SingleScanJob<?>> job) {
    return () ->
        job.get().correcting(scans.first(), Overrides.NONE, Realigning.OFF).run(Progress.NONE);
  }

  private Runnable apply(Path series, Path field, Realigning how) {
    return () ->
        new ApplyJob(series, field, out.resolve("series.nii.gz"), Overrides.NONE.role(0))
            .realigning(how)
            .run(Progress.NONE);
  }

  private void measure(String name, Runnable job) throws Exception {
    List<Callable<Sample>> once =
        List.of(
            () -> {
              Processes.delete(out);
              return SerialShare.of(job);
            });
    Sample.medians(WARMING_RUNS, once);
    Sample sample = Sample.medians(runs, once).get(0);
    double share = sample.get(SerialShare.SHARE);
    System.out.printf("%nMany cores: %s%n", name);
    Benchmark.print(SerialShare.ALONE, sample.get(SerialShare.ALONE));
    Benchmark.print(SerialShare.SHARE, share);
    Benchmark.print("  gain from 8 cores, by Amdahl", 1 / (share + (1 - share) / 8));
    Benchmark.print("  greatest gain", 1 / share);
  }
}
