package org.epiunwarp.job.bids;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.epiunwarp.InputException;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.job.Threads;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.settings.Settings;

/** The levels of the BIDS App, on some or all of a dataset's subjects. */
public final class BidsJob {
  private final Dataset dataset;
  private final Derivatives out;
  private final List<String> subjects;
  private final boolean wholeDataset;
  private final Consumer<String> summary;
  private final Consumer<String> errors;

  /** How the subjects fared, from the best to the worst. */
  public enum Verdict {
    DONE,
    BAD_INPUT,
    FAULT
  }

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

  /** Lists what would be paired and why. */
  public Verdict dryRun() {
    List<Plan> plans = plans();
    plans.forEach(plan -> plan.lines().forEach(summary));
    return plans.stream().allMatch(plan -> plan.problems.isEmpty())
        ? Verdict.DONE
        : Verdict.BAD_INPUT;
  }

  /** Corrects each subject, whatever became of the others. */
  public Verdict participants(Settings settings, ProgressListener listener) {
    out.describe();
    List<Outcome> outcomes = new ArrayList<>();
    boolean faulty = false;
    for (String subject : subjects) {
      SubjectJob job = new SubjectJob(Pairing.plan(dataset, subject), out);
      Outcome outcome =
          Threads.limitedBy(
              settings,
              () -> {
                job.run(settings, listener);
                return job.outcome;
              });
      tell(outcome, job.worked);
      outcomes.add(outcome);
      faulty |= job.faulty;
    }
    if (wholeDataset
        && outcomes.stream()
            .allMatch(outcome -> outcome.fields.isEmpty() && outcome.errors.isEmpty())) {
      throw noPairs();
    }
    summary.accept(GroupReport.summary(outcomes) + ". The results are in " + out.root + ".");
    if (faulty) {
      return Verdict.FAULT;
    }
    return outcomes.stream().allMatch(outcome -> outcome.errors.isEmpty())
        ? Verdict.DONE
        : Verdict.BAD_INPUT;
  }

  private void tell(Outcome outcome, boolean worked) {
    String done =
        count(outcome.fields.size(), "field")
            + ", "
            + count(outcome.corrected.size(), "run")
            + " corrected";
    if (!outcome.errors.isEmpty()) {
      done = "failed (" + done + ")";
    } else if (outcome.fields.isEmpty()) {
      done = "nothing to pair; --dry-run says why";
    } else if (!worked) {
      done = "up to date (" + done + ")";
    }
    summary.accept(outcome.subject + ": " + done);
    outcome.warnings.forEach(warning -> summary.accept("  Warning: " + warning));
    outcome.errors.forEach(error -> errors.accept(outcome.subject + ": " + error));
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
    report.write();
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
  public Verdict slurm(Settings settings, List<String> command) {
    if (File.separatorChar == '/' && out.root.toAbsolutePath().toString().contains("\\")) {
      throw InputException.of(
          Refusal.BAD_DATASET,
          out.root,
          "Slurm cannot write logs in a folder with a backslash in its path. Choose another.");
    }
    List<Plan> plans = plans();
    for (Plan plan : plans) {
      plan.problems.forEach(
          problem -> summary.accept("Warning: " + plan.subject + " will fail: " + problem));
    }
    if (plans.stream().allMatch(plan -> plan.fields.isEmpty())) {
      throw noPairs();
    }
    Resources resources = new Resources(plans, settings);
    List<String> words = new ArrayList<>(command);
    words.add(dataset.root.toAbsolutePath().toString());
    words.add(out.root.toAbsolutePath().toString());
    // Written now, so that the tasks have no file in common to write.
    out.describe();
    Path folder = out.root.resolve(Derivatives.SLURM);
    new SlurmScripts(subjects, resources, words).write(folder);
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

  private List<Plan> plans() {
    return subjects.stream()
        .map(subject -> Pairing.plan(dataset, subject))
        .collect(Collectors.toList());
  }

  private InputException noPairs() {
    return InputException.of(
        Refusal.BAD_DATASET,
        dataset.root,
        "no subject has two scans of opposite phase encoding. Add %s to see what was found.",
        Option.DRY_RUN);
  }

  static String count(int count, String thing) {
    return count + " " + thing + (count == 1 ? "" : "s");
  }
}
