package org.epiunwarp.cli;

import java.io.File;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.epiunwarp.InputException;
import org.epiunwarp.job.bids.BidsJob;
import org.epiunwarp.job.plan.run.Verdict;
import org.epiunwarp.job.series.OutputType;
import org.epiunwarp.job.series.Realigning;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    description = "Correct a BIDS dataset, and write derivatives.",
    customSynopsis = "epi-unwarp bids BIDS_DIR OUT_DIR participant|group [OPTIONS]")
final class BidsSubcommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(index = "0", paramLabel = "BIDS_DIR", description = "The raw dataset.")
  private Path raw;

  @Parameters(index = "1", paramLabel = "OUT_DIR", description = "The folder for the derivatives.")
  private Path derivatives;

  @Parameters(
      index = "2",
      paramLabel = "participant|group",
      description = "Correct each subject, or sum up the results in a table and a page.")
  private String level;

  @Option(
      names = {"--participant-label", "--participant_label"},
      arity = "1..*",
      paramLabel = "L",
      description = "The subjects, with or without sub-. Default: all.")
  private List<String> labels = new ArrayList<>();

  @Option(
      names = "--dry-run",
      description = "List what would be paired and why, and write nothing.")
  private boolean dryRun;

  @Option(
      names = "--slurm",
      description =
          "Write a Slurm job array for the subjects and a group step, and submit nothing.")
  private boolean slurm;

  @Option(
      names = {"--n_cpus", "--n-cpus", "--nprocs"},
      paramLabel = "N",
      description = "The same as --threads.")
  private @Nullable String cpus;

  @SuppressWarnings("UnusedVariable")
  @Option(
      names = {
        "--skip_bids_validator",
        "--skip-bids-validator",
        "--skip_bids_validation",
        "--skip-bids-validation"
      },
      description = "Accepted as in other BIDS Apps. No validator is ever run.")
  private boolean skipValidator;

  @Option(
      names = {"-v", "--verbose"},
      description = "Print each subject's plan and each step on standard error.")
  private boolean[] verbose = {};

  @Option(
      names = "--structural",
      description =
          "Infer a field from a T1- or T2-weighted scan, for runs that have no measured one.")
  private boolean structural;

  @Option(
      names = "--overwrite",
      description = "Replace files that were not made from this dataset, or were changed since.")
  private boolean overwrite;

  @Mixin private SeriesOptions seriesOptions;
  @Mixin private SettingsOptions options;

  @Override
  public Integer call() {
    if (!level.matches("participant|group")) {
      throw new InputException(
          Refusal.BAD_OPTION.say("The level must be participant or group, not \"" + level + "\"."));
    }
    if (level.equals("group") && (dryRun || slurm)) {
      throw new InputException(
          Refusal.BAD_OPTION.say(
              (dryRun ? "--dry-run" : "--slurm")
                  + " belongs to the participant level. Leave it out, or change the level."));
    }
    Settings settings = settings();
    try (PlanConsole console = new PlanConsole(spec.commandLine())) {
      BidsJob job =
          new BidsJob(raw, derivatives, labels, console::summary, console::error)
              .structural(structural)
              .outputType(seriesOptions.outputType())
              .overwrite(overwrite);
      return PlanConsole.exitStatus(run(job, settings, console));
    }
  }

  private Verdict run(BidsJob job, Settings settings, PlanConsole console) {
    Realigning realigning = seriesOptions.realigning();
    if (dryRun) {
      return job.dryRun(realigning);
    }
    if (slurm) {
      return job.slurm(settings, realigning, command(settings, realigning));
    }
    return level.equals("group")
        ? job.group()
        : job.participants(
            settings, realigning, console.bar, verbose.length > 0 ? console::log : line -> {});
  }

  private Settings settings() {
    Settings settings = options.settings();
    if (cpus == null || settings.isChosen(Setting.THREADS)) {
      return settings;
    }
    try {
      return settings.withText(Setting.THREADS, cpus);
    } catch (IllegalArgumentException e) {
      throw new InputException(
              Refusal.BAD_OPTION.say(
                  "--n_cpus must be %s, not \"%s\".", Setting.THREADS.range(), cpus))
          .causedBy(e);
    }
  }

  /** How a node starts this same program with these settings. Slurm sets the threads. */
  private List<String> command(Settings settings, Realigning realigning) {
    String classPath =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
            .map(entry -> Paths.get(entry).toAbsolutePath().toString())
            .collect(Collectors.joining(File.pathSeparator));
    List<String> command = new ArrayList<>();
    command.add(Paths.get(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(Arrays.asList("-cp", classPath, Main.class.getName(), "bids"));
    for (Setting<?> setting : Setting.all()) {
      if (settings.isChosen(setting) && !setting.equals(Setting.THREADS)) {
        command.add(SettingsOptions.flag(setting) + "=" + settings.text(setting));
      }
    }
    if (overwrite) {
      command.add("--overwrite");
    }
    if (structural) {
      command.add("--structural");
    }
    if (realigning != Realigning.OFF) {
      command.add("--realign");
    }
    if (realigning == Realigning.KEEPING_SLICES) {
      command.add("--keep-slices");
    }
    if (seriesOptions.outputType() != OutputType.FLOAT32) {
      command.add("--output-type=" + seriesOptions.outputType());
    }
    return command;
  }
}
