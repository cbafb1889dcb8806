package org.epiunwarp.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    description = "Print a completion script for bash and zsh: source <(epi-unwarp completion)")
final class CompletionSubcommand implements Runnable {
  @Spec private CommandSpec spec;

  @Override
  public void run() {
    spec.commandLine().getOut().print(AutoComplete.bash(Main.NAME, Main.commandLine()));
    spec.commandLine().getOut().flush();
  }
}
