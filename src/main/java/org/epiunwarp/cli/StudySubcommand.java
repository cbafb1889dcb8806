package org.epiunwarp.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import org.epiunwarp.job.study.StudyJob;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Spelling;
import org.epiunwarp.study.Study;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    description = "Compare the solvers on a pair, by repeating the paper's experiments.",
    customSynopsis = "epi-unwarp study FIRST SECOND --out DIR [OPTIONS]",
    footer =
        "%nThe three experiments on a slice keep the paper's three levels and alphas (200 and 2).")
final class StudySubcommand implements Runnable {
  @Spec private CommandSpec spec;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the tables and plots.")
  private Path folder;

  @Option(names = "--overwrite", description = "Replace an earlier study in it.")
  private boolean overwrite;

  @Mixin private PairOptions pair;
  @Mixin private SettingsOptions settings = new SettingsOptions(Study.DEFAULTS, Study.VARIED);

  @Override
  public void run() {
    StudyJob job = new StudyJob(settings.settings(), folder).overwrite(overwrite);
    Remarks remarks = new Remarks();
    try (ProgressBar bar = new ProgressBar(spec.commandLine().getErr())) {
      job.run(pair.request(), remarks, bar);
    }
    PrintWriter out = spec.commandLine().getOut();
    remarks.sentences(Spelling.STANDARD).forEach(out::println);
    out.println(
        "The results are in "
            + folder
            + ", as CSV and PNG: "
            + String.join(", ", Study.NAMES)
            + ".");
    out.flush();
  }
}
