package org.epiunwarp.job.plan.run;

import java.util.ArrayList;
import java.util.function.Consumer;
import java.util.function.Function;
import org.epiunwarp.job.plan.Candidate;
import org.epiunwarp.job.plan.Plan;
import org.epiunwarp.job.plan.PlannedField;
import org.epiunwarp.progress.Progress;

/** Takes a plan's steps in turn. One that fails is recorded, and the others go on. */
public final class Runner {
  private final Work work;
  private final Progress listener;
  private final Consumer<String> log;
  private final Outcome outcome;
  private final Plan plan;
  private int steps;
  private int done;

  private Runner(Plan plan, Work work, Progress listener, Consumer<String> log) {
    this.plan = plan;
    this.work = work;
    this.listener = listener;
    this.log = log;
    outcome = new Outcome(plan);
    steps =
        plan.fields.stream().mapToInt(field -> 1 + field.targets.size()).sum()
            + plan.none.targets.size();
  }

  /**
   * Runs a plan, until it ends or is cancelled.
   *
   * @param log is given a line as each step ends
   */
  public static Outcome run(Plan plan, Work work, Progress listener, Consumer<String> log) {
    Runner runner = new Runner(plan, work, listener, log);
    new ArrayList<>(plan.fields).forEach(runner::runField);
    runner.runSeries(plan.none);
    return runner.outcome;
  }

  private void runField(PlannedField field) {
    Attempt estimate = take("field " + field.name, span -> work.estimate(field, span));
    if (estimate.end == Attempt.End.PARTED) {
      steps += 2;
      plan.part(field).forEach(this::runField);
      return;
    }
    outcome.fields.put(field, estimate);
    if (!estimate.succeeded()) {
      done += field.targets.size();
      return;
    }
    runSeries(field);
  }

  private void runSeries(PlannedField field) {
    for (Candidate series : work.order(field)) {
      outcome.series.put(series, take(series.name, span -> work.correct(field, series, span)));
    }
  }

  private Attempt take(String name, Function<Progress, Attempt> action) {
    String count = (done + 1) + "/" + steps;
    Progress counted =
        listener.through((fraction, stage) -> listener.progress(fraction, count + " " + stage));
    Progress span = counted.part((double) done / steps, (done + 1.0) / steps);
    span.progress(0, "Checking");
    Attempt step = Attempt.of(() -> action.apply(span));
    done++;
    log.accept(count + " " + name + ": " + inWords(step.end));
    return step;
  }

  private static String inWords(Attempt.End end) {
    switch (end) {
      case MADE:
        return "done";
      case KEPT:
        return "up to date";
      case PARTED:
        return "its two pairs disagree, so each gives its own field";
      default:
        return "failed";
    }
  }
}
