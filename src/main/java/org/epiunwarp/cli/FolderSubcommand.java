package org.epiunwarp.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.epiunwarp.job.folder.FolderJob;
import org.epiunwarp.job.folder.FolderResult;
import org.epiunwarp.job.folder.FolderRow;
import org.epiunwarp.job.folder.PlanFile;
import org.epiunwarp.job.folder.PlanRow;
import org.epiunwarp.job.plan.run.Verdict;
import org.epiunwarp.job.series.OutputType;
import org.epiunwarp.job.series.Realigning;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.remark.Spelling;
import org.epiunwarp.settings.Settings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    description = "Find the reversed pairs in a scanner's export, and correct every EPI series.",
    customSynopsis = "epi-unwarp folder DIR --out DIR [OPTIONS]")
final class FolderSubcommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      index = "0",
      paramLabel = "DIR",
      description = "The export: DICOM, PAR/REC, ParaVision or NIfTI, nested and unsorted.")
  private Path folder;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the results. A run that was stopped goes on where it was.")
  private Path out;

  @Option(
      names = "--dry-run",
      description = "List what would be paired and why, and write nothing.")
  private boolean dryRun;

  @Option(
      names = "--overwrite",
      description = "Replace files that were not made from these scans, or were changed since.")
  private boolean overwrite;

  @Option(
      names = "--structural",
      description =
          "Infer a field from a T1- or T2-weighted scan, for runs that have no measured one.")
  private boolean structural;

  @Option(
      names = "--save-plan",
      paramLabel = "FILE",
      description = "Write the plan as a table to edit, and correct nothing.")
  private @Nullable Path savePlan;

  @Option(
      names = "--plan",
      paramLabel = "FILE",
      description = "Carry out such a table: each series' direction, readout time and field.")
  private @Nullable Path plan;

  @Mixin private SeriesOptions seriesOptions;
  @Mixin private SettingsOptions options;

  @Override
  public Integer call() {
    Settings settings = options.settings();
    Realigning realigning = seriesOptions.realigning();
    OutputType outputType = seriesOptions.outputType();
    List<PlanRow> edited = plan == null ? null : PlanFile.read(plan);
    try (PlanConsole console = new PlanConsole(spec.commandLine());
        FolderJob job = new FolderJob(folder, out, structural, console.bar)) {
      job.overwrite(overwrite).realigning(realigning).outputType(outputType);
      if (edited != null) {
        job.following(edited);
      }
      if (savePlan != null) {
        PlanFile.write(savePlan, job.rows(), overwrite);
        job.lines(Spelling.STANDARD).forEach(console::summary);
        console.summary(
            "Nothing was corrected. Edit " + savePlan + ", and carry it out with --plan.");
        return PlanConsole.exitStatus(Verdict.DONE);
      }
      if (dryRun) {
        job.lines(Spelling.STANDARD).forEach(console::summary);
        Verdict verdict = job.foreseenVerdict();
        if (job.rows().stream().noneMatch(row -> row.status == FolderRow.Status.PLANNED)) {
          console.error(folder + ": there is nothing to pair, for the reasons listed.");
        }
        return PlanConsole.exitStatus(verdict);
      }
      FolderResult result = job.run(settings, console.bar, console::log);
      job.studyLines().forEach(console::summary);
      result
          .remarks
          .of(Severity.WARNING)
          .forEach(warning -> console.summary(warning.labelled(Spelling.STANDARD)));
      result.remarks.texts(Severity.REFUSAL, Spelling.STANDARD).forEach(console::error);
      result.offers.forEach(note -> console.summary(note.labelled(Spelling.STANDARD)));
      console.summary(result.summary() + ". See " + result.page + ".");
      return PlanConsole.exitStatus(result.verdict);
    }
  }
}
