package org.epiunwarp.cli;

import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.epiunwarp.InputException;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.job.Memory;
import org.epiunwarp.job.Version;
import org.epiunwarp.report.ConvergencePlot;
import picocli.CommandLine;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code epi-unwarp} command. It exits with 0 when done, 2 on bad usage or input, else 1. */
public final class Main {
  static final String NAME = "epi-unwarp";

  private Main() {}

  public static void main(String[] args) {
    System.setProperty("java.awt.headless", "true");
    // The parser would load these types, which no option has, by reflection.
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    String[] words = args.length > 0 && args[0].equals("help") ? asHelpOption(args) : args;
    if (words.length > 2) {
      warmUp();
    }
    System.exit(commandLine(words).execute(words));
  }

  /** While the words are parsed, the other cores have nothing else to do. */
  private static void warmUp() {
    Thread aside =
        new Thread(
            () -> {
              Rows.warmUp();
              ConvergencePlot.png(Collections.emptyList());
            },
            "EPI Unwarp warm-up");
    // A failure will recur when it matters.
    aside.setUncaughtExceptionHandler((thread, failure) -> {});
    aside.setDaemon(true);
    aside.start();
  }

  private static String[] asHelpOption(String[] args) {
    return args.length > 1 ? new String[] {args[1], "--help"} : new String[] {"--help"};
  }

  private static Map<String, Class<?>> subcommands() {
    Map<String, Class<?>> subcommands = new LinkedHashMap<>();
    subcommands.put("correct", CorrectSubcommand.class);
    subcommands.put("apply", ApplySubcommand.class);
    subcommands.put("bids", BidsSubcommand.class);
    subcommands.put("folder", FolderSubcommand.class);
    subcommands.put("study", StudySubcommand.class);
    subcommands.put("completion", CompletionSubcommand.class);
    return subcommands;
  }

  /** The parser. Reflection is slow, so it knows only the subcommand named, if one is. */
  static CommandLine commandLine(String... args) {
    CommandSpec root = withStandardOptions(CommandSpec.create().name(NAME));
    root.usageMessage()
        .description("Corrects echo-planar MRI from two scans with opposite phase encoding.");
    CommandLine commandLine = new CommandLine(root);
    Map<String, Class<?>> subcommands = subcommands();
    boolean named = args.length > 0 && subcommands.containsKey(args[0]);
    subcommands.forEach(
        (name, type) -> {
          if (!named || name.equals(args[0])) {
            CommandLine subcommand = new CommandLine(type);
            withStandardOptions(subcommand.getCommandSpec());
            commandLine.addSubcommand(name, subcommand);
          }
        });
    return commandLine
        .registerConverter(Path.class, Main::path)
        .setExpandAtFiles(false)
        .setUsageHelpWidth(100)
        .setUsageHelpLongOptionsMaxWidth(26)
        .setParameterExceptionHandler(Main::badUsage)
        .setExecutionStrategy(Main::execute);
  }

  private static Path path(String name) {
    try {
      return Paths.get(name);
    } catch (InvalidPathException e) {
      throw new CommandLine.TypeConversionException(
          name
              + " has a character that a file name cannot have here. Set LC_ALL=C.UTF-8, or rename it");
    }
  }

  private static CommandSpec withStandardOptions(CommandSpec spec) {
    spec.usageMessage().sortOptions(false).abbreviateSynopsis(true);
    return spec.version("EPI Unwarp " + Version.NUMBER)
        .addOption(
            OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Show this help.")
                .build())
        .addOption(
            OptionSpec.builder("-V", "--version")
                .versionHelp(true)
                .description("Show the version.")
                .build());
  }

  private static int badUsage(ParameterException problem, String[] args) {
    CommandLine command = problem.getCommandLine();
    String suggestion = "";
    if (problem instanceof UnmatchedArgumentException
        && !((UnmatchedArgumentException) problem).getSuggestions().isEmpty()) {
      suggestion =
          " Did you mean "
              + String.join(" or ", ((UnmatchedArgumentException) problem).getSuggestions())
              + "?";
    }
    command
        .getErr()
        .println(
            NAME
                + ": "
                + String.valueOf(problem.getMessage()).replace("is not a double", "is not a number")
                + "."
                + suggestion
                + " See "
                + command.getCommandSpec().qualifiedName()
                + " --help.");
    return ExitCode.USAGE;
  }

  private static int execute(ParseResult parsed) {
    CommandLine root = parsed.commandSpec().commandLine();
    if (!parsed.hasSubcommand() && parsed.matchedOptions().isEmpty()) {
      root.usage(root.getErr());
      return ExitCode.USAGE;
    }
    try {
      return new CommandLine.RunLast().execute(parsed);
    } catch (CommandLine.ExecutionException e) {
      return failed(e.getCause() == null ? e : e.getCause(), root.getErr());
    } catch (OutOfMemoryError e) {
      return failed(e, root.getErr());
    }
  }

  private static int failed(Throwable problem, PrintWriter err) {
    if (problem instanceof InputException || problem instanceof UncheckedIOException) {
      err.println(NAME + ": " + problem.getMessage());
    } else if (problem instanceof OutOfMemoryError) {
      err.println(NAME + ": " + Memory.exhausted());
    } else {
      err.println(NAME + ": this is a fault in the program. Please report it, with what follows.");
      problem.printStackTrace(err);
    }
    err.flush();
    return problem instanceof InputException ? ExitCode.USAGE : ExitCode.SOFTWARE;
  }
}
