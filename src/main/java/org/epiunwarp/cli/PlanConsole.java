package org.epiunwarp.cli;

import java.io.PrintWriter;
import org.epiunwarp.job.plan.run.Verdict;
import picocli.CommandLine;
import picocli.CommandLine.ExitCode;

/** The lines of a job of many steps, which take turns with its progress bar. */
final class PlanConsole implements AutoCloseable {
  final ProgressBar bar;

  private final CommandLine command;

  PlanConsole(CommandLine command) {
    this.command = command;
    bar = new ProgressBar(command.getErr());
  }

  static int exitStatus(Verdict verdict) {
    if (verdict == Verdict.DONE) {
      return ExitCode.OK;
    }
    return verdict == Verdict.BAD_INPUT ? ExitCode.USAGE : ExitCode.SOFTWARE;
  }

  void summary(String line) {
    print(line, command.getOut());
  }

  void log(String line) {
    print(line, command.getErr());
  }

  void error(String message) {
    log(Main.NAME + ": " + message);
  }

  private void print(String line, PrintWriter stream) {
    // Closing erases the bar, and the next progress draws it again.
    bar.close();
    stream.println(line);
    stream.flush();
  }

  @Override
  public void close() {
    bar.close();
  }
}
