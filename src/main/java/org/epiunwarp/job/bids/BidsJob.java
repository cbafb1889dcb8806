package org.epiunwarp.job.bids;

import static org.epiunwarp.remark.Numbers.count;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.epiunwarp.InputException;
import org.epiunwarp.job.bids.raw.Dataset;
import org.epiunwarp.job.bids.slurm.Resources;
import org.epiunwarp.job.bids.slurm.SlurmScripts;
import org.epiunwarp.job.plan.Plan;
import org.epiunwarp.job.plan.run.Attempt;
import org.epiunwarp.job.plan.run.Ledger;
import org.epiunwarp.job.plan.run.Outcome;
import org.epiunwarp.job.plan.run.ResumableWork;
import org.epiunwarp.job.plan.run.Verdict;
import org.epiunwarp.job.series.OutputType;
import org.epiunwarp.job.series.Realigning;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Phrase;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.remark.Spelling;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.settings.Settings;

/** The levels of the BIDS App, on some or all of a dataset's subjects. */
public final class BidsJob {
  private final Dataset dataset;
  private final Derivatives out;
  private final List<String> subjects;
  private final boolean wholeDataset;
  private final Consumer<String> summary;
  private final Consumer<String> errors;
  private boolean structural;
  private boolean overwrite;
  private OutputType outputType = OutputType.FLOAT32;

  /**
   * Checks the two folders and the labels, and writes nothing.
   *
   * @param labels the subjects, with or without {@code sub-}; none means all
   * @param summary is given each line that tells what was done
   * @param errors is given each message that tells what failed
   */
  public BidsJob(
      Path raw,
      Path derivatives,
      List<String> labels,
      Consumer<String> summary,
      Consumer<String> errors) {
    dataset = new Dataset(raw);
    subjects = dataset.subjects(labels);
    out = new Derivatives(derivatives, dataset);
    wholeDataset = labels.isEmpty();
    this.summary = summary;
    this.errors = errors;
  }

  /** Whether a run that has no measured field gets one from a structural scan. */
  public BidsJob structural(boolean on) {
    structural = on;
    return this;
  }

  /**
   * Whether to replace files that were not made from this dataset. Those that were need no leave.
   */
  public BidsJob overwrite(boolean on) {
    overwrite = on;
    return this;
  }

  public BidsJob outputType(OutputType type) {
    outputType = type;
    return this;
  }

  /** Lists what would be paired and why. */
  public Verdict dryRun(Realigning realigning) {
    Verdict verdict = Verdict.DONE;
    for (String subject : subjects) {
      Plan plan = dataset.plan(subject, realigning, structural);
      tell(subject, plan, summary);
      verdict = plan.hasErrors() ? Verdict.BAD_INPUT : verdict;
    }
    return verdict;
  }

  private static void tell(String subject, Plan plan, Consumer<String> lines) {
    lines.accept(subject + (plan.fields.isEmpty() ? ": nothing to pair" : ""));
    plan.lines(Spelling.STANDARD).forEach(line -> lines.accept("  " + line));
  }

  /**
   * Corrects each subject, whatever became of the others.
   *
   * @param log is given each subject's plan, and a line as each step ends
   */
  public Verdict participants(
      Settings settings, Realigning realigning, Progress listener, Consumer<String> log) {
    // A place that cannot be written to is refused once, and not for each subject.
    out.sharedLedger(overwrite).close();
    List<SubjectStatus> statuses = new ArrayList<>();
    Verdict verdict = Verdict.DONE;
    boolean couldRealign = false;
    List<Scan> corrected = new ArrayList<>();
    for (String subject : subjects) {
      Plan plan = dataset.plan(subject, realigning, structural);
      tell(subject, plan, log);

      Progress named =
          listener.through(
              (fraction, stage) -> listener.progress(fraction, subject + ": " + stage));
      try (Ledger ledger =
          new Ledger(out.root, out.statusOf(subject).resolveSibling(""), overwrite, false)) {
        SubjectFiles destination = new SubjectFiles(out, subject, ledger);
        Outcome outcome =
            new ResumableWork(destination, settings, realigning, outputType).run(plan, named, log);
        SubjectStatus status = new SubjectStatus(subject, outcome);
        verdict = verdict.worse(outcome.verdict()).worse(finish(destination, status));
        tell(status, outcome.has(Attempt.End.MADE));
        statuses.add(status);
        outcome.corrected().forEach(series -> corrected.add(series.scan));
        couldRealign |= realigning == Realigning.OFF && outcome.hasCorrectedRuns();
      } catch (InputException taken) {
        statuses.add(new SubjectStatus(subject, Collections.singletonList(taken.remark())));
        tell(statuses.get(statuses.size() - 1), false);
        verdict = verdict.worse(Verdict.BAD_INPUT);
      }
    }
    if (wholeDataset
        && verdict == Verdict.DONE
        && statuses.stream().allMatch(SubjectStatus::isEmpty)) {
      throw noPairs();
    }
    if (couldRealign) {
      summary.accept(Realigning.offer().labelled(Spelling.STANDARD));
    }
    outputType
        .offer(corrected.stream())
        .ifPresent(note -> summary.accept(note.labelled(Spelling.STANDARD)));
    summary.accept(GroupReport.summary(statuses) + ". The results are in " + out.root + ".");
    return verdict;
  }

  private static Verdict finish(SubjectFiles destination, SubjectStatus status) {
    Attempt step =
        Attempt.of(
            () -> {
              destination.finish(status);
              return new Attempt(Attempt.End.MADE, Collections.emptyList());
            });
    status.remarks.addAll(step.remarks);
    return step.succeeded() ? Verdict.DONE : Verdict.FAULT;
  }

  private void tell(SubjectStatus status, boolean worked) {
    String done =
        count(status.fields.size(), "field")
            + ", "
            + count(status.corrected.size(), "run")
            + " corrected"
            + (status.realigned.isEmpty()
                ? ""
                : ", " + status.realigned.size() + " only realigned");
    if (status.status() == SubjectStatus.Status.FAILED) {
      done = "failed (" + done + ")";
    } else if (status.isEmpty()) {
      done = Phrase.of("nothing to pair; %s says why", Option.DRY_RUN).toString();
    } else if (!worked) {
      done = "up to date (" + done + ")";
    }
    summary.accept(status.name + ": " + done);
    status.texts(Severity.WARNING).forEach(warning -> summary.accept("  Warning: " + warning));
    status.texts(Severity.REFUSAL).forEach(error -> errors.accept(status.name + ": " + error));
  }

  /** Writes the table and the page from what the participant level left. */
  public Verdict group() {
    if (!Files.isDirectory(out.root)) {
      throw InputException.of(
          Refusal.BAD_DATASET,
          out.root,
          "there are no results here. Run the participant level first.");
    }
    GroupReport report = new GroupReport(out, subjects);
    try (Ledger ledger = out.sharedLedger(overwrite)) {
      report.write(ledger);
    }
    summary.accept(
        report.summary()
            + ". See "
            + out.root.resolve(Derivatives.PAGE)
            + " and "
            + Derivatives.TABLE
            + ".");
    return Verdict.DONE;
  }

  /**
   * Writes the scripts that run both levels on Slurm, and submits nothing.
   *
   * @param command the java program, and then the arguments that come before the two folders
   */
  public Verdict slurm(Settings settings, Realigning realigning, List<String> command) {
    if (File.separatorChar == '/' && out.root.toAbsolutePath().toString().contains("\\")) {
      throw InputException.of(
          Refusal.BAD_DATASET,
          out.root,
          "Slurm cannot write logs in a folder with a backslash in its path. Choose another.");
    }
    List<Plan> plans = new ArrayList<>();
    for (String subject : subjects) {
      Plan plan = dataset.plan(subject, realigning, structural);
      plans.add(plan);
      for (Remark problem : plan.remarks.of(Severity.REFUSAL)) {
        summary.accept("Warning: " + subject + " will fail: " + problem);
      }
    }
    if (plans.stream().allMatch(Plan::isEmpty)) {
      throw noPairs();
    }
    Resources resources = new Resources(plans, settings, realigning);
    List<String> words = new ArrayList<>(command);
    words.add(dataset.root.toAbsolutePath().toString());
    words.add(out.root.toAbsolutePath().toString());
    // Written now, so that the tasks have no file in common to write.
    out.describe();
    Path folder = out.root.resolve(Derivatives.SLURM);
    try (Ledger ledger = out.sharedLedger(overwrite)) {
      new SlurmScripts(subjects, resources, words).write(folder, ledger);
    }
    summary.accept(
        "Wrote a job array of "
            + count(subjects.size(), "task")
            + ", each with "
            + count(resources.cpus, "CPU")
            + ", "
            + resources.memoryMb()
            + " MB and "
            + resources.minutes
            + " minutes, and a group step. To submit them:");
    summary.accept(
        "  sh "
            + SlurmScripts.quote(folder.toAbsolutePath().resolve(SlurmScripts.SUBMIT).toString()));
    return Verdict.DONE;
  }

  private InputException noPairs() {
    return InputException.of(
        Refusal.BAD_DATASET,
        dataset.root,
        "no subject has two scans of opposite phase encoding, or a gradient-echo map for a run. Add %s to see what was found%s.",
        Option.DRY_RUN,
        structural
                || subjects.stream()
                    .allMatch(subject -> dataset.plan(subject, Realigning.OFF, true).isEmpty())
            ? ""
            : Phrase.of(", or %s to infer fields from the structural scans", Option.STRUCTURAL));
  }
}
