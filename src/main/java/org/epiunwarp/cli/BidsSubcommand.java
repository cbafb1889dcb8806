package org.epiunwarp.cli;

import java.io.File;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.epiunwarp.InputException;
import org.epiunwarp.job.bids.BidsJob;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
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
    Settings settings = options.settings();
    try (ProgressBar bar = new ProgressBar(spec.commandLine().getErr())) {
      BidsJob job =
          new BidsJob(
              raw,
              derivatives,
              labels,
              line -> print(line, spec.commandLine().getOut(), bar),
              message -> print(Main.NAME + ": " + message, spec.commandLine().getErr(), bar));
      BidsJob.Verdict verdict = run(job, settings, bar);
      if (verdict == BidsJob.Verdict.DONE) {
        return ExitCode.OK;
      }
      return verdict == BidsJob.Verdict.BAD_INPUT ? ExitCode.USAGE : ExitCode.SOFTWARE;
    }
  }

  private BidsJob.Verdict run(BidsJob job, Settings settings, ProgressBar bar) {
    if (dryRun) {
      return job.dryRun();
    }
    if (slurm) {
      return job.slurm(settings, command(settings));
    }
    return level.equals("group") ? job.group() : job.participants(settings, bar);
  }

  private static void print(String line, PrintWriter stream, ProgressBar bar) {
    // Closing erases the bar, and the next progress draws it again.
    bar.close();
    stream.println(line);
    stream.flush();
  }

  /** How a node starts this same program with these settings. Slurm sets the threads. */
  private static List<String> command(Settings settings) {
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
    return command;
  }
}
