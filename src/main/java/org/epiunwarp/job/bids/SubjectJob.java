package org.epiunwarp.job.bids;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epiunwarp.InputException;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.job.Memory;
import org.epiunwarp.job.ProgressSpan;
import org.epiunwarp.settings.Settings;
import org.epiunwarp.storage.Failures;

/** Carries out one subject's plan. A step that fails is recorded, and the others go on. */
final class SubjectJob {
  final Outcome outcome;

  /** Whether anything had to be computed. */
  boolean worked;

  /** Whether a step failed for a reason other than its input. */
  boolean faulty;

  private final Plan plan;
  private final Derivatives out;
  private final Set<Path> sidecars = new HashSet<>();

  SubjectJob(Plan plan, Derivatives out) {
    this.plan = plan;
    this.out = out;
    outcome = new Outcome(plan.subject);
    outcome.errors.addAll(plan.problems);
    outcome.warnings.addAll(plan.warnings);
  }

  void run(Settings settings, ProgressListener listener) {
    for (PlannedField field : plan.fields) {
      attempt(() -> runField(field, settings, listener));
    }
    if (outcome.errors.isEmpty()) {
      attempt(this::removeUnplanned);
    }
    attempt(() -> outcome.write(out));
  }

  private void runField(PlannedField field, Settings settings, ProgressListener listener) {
    Path results = out.root.resolve(outcome.resultsOf(field.stem));
    ProgressListener named =
        new ProgressSpan(
            (fraction, stage) -> listener.progress(fraction, plan.subject + ": " + stage), 0, 1);
    FieldWork work = new FieldWork(field, results, out, settings, named, this::startWork);
    DerivativeFiles estimated = work.estimate();
    sidecars.add(estimated.sidecar());
    outcome.fields.add(field.stem);
    estimated.warnings().forEach(warning -> outcome.warnings.add(field.stem + ": " + warning));
    for (BidsImage run : field.targets.keySet()) {
      attempt(
          () -> {
            DerivativeFiles corrected = work.correct(run);
            sidecars.add(corrected.sidecar());
            outcome.corrected.add(run.path);
            outcome.warnings.addAll(corrected.warnings());
          });
    }
  }

  /** Without its record, a subject that is killed from here on shows as unfinished. */
  private void startWork() {
    worked = true;
    Derivatives.delete(outcome.file(out));
  }

  /** Results of an earlier pairing would pass for current ones. */
  private void removeUnplanned() {
    Path folder = out.root.resolve(plan.subject);
    if (!Files.isDirectory(folder)) {
      return;
    }
    List<Path> unplanned;
    try (Stream<Path> files = Files.walk(folder, 3)) {
      unplanned =
          files
              .filter(
                  file ->
                      String.valueOf(file.getFileName())
                          .matches(".*" + Derivatives.DESCRIPTION + "\\w+\\.json"))
              .filter(file -> !sidecars.contains(file))
              .collect(Collectors.toList());
    } catch (IOException e) {
      throw Failures.reading(folder, e);
    }
    unplanned.forEach(DerivativeFiles::removeIfOurs);
  }

  private void attempt(Runnable step) {
    try {
      step.run();
    } catch (CancellationException e) {
      throw e;
    } catch (InputException | UncheckedIOException e) {
      faulty |= e instanceof UncheckedIOException;
      outcome.errors.add(String.valueOf(e.getMessage()));
    } catch (OutOfMemoryError e) {
      faulty = true;
      outcome.errors.add(Memory.exhausted());
    } catch (RuntimeException e) {
      faulty = true;
      outcome.errors.add(
          "This is a fault in the program. Please report it: "
              + e
              + " at "
              + Arrays.stream(e.getStackTrace()).limit(3).collect(Collectors.toList()));
    }
  }
}
