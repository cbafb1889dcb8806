package org.epiunwarp.job.bids.slurm;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.epiunwarp.format.text.TextFiles;
import org.epiunwarp.job.plan.run.Claim;
import org.epiunwarp.job.plan.run.Ledger;

/**
 * A job array with a task for each subject, a group job, and a script that submits both. Users'
 * text appears only in single quotes, and never in a comment or an {@code #SBATCH} line.
 */
public final class SlurmScripts {
  public static final String SUBMIT = "submit.sh";
  private static final String PARTICIPANT = "participant.sbatch";
  private static final String GROUP = "group.sbatch";
  public static final List<String> NAMES =
      Collections.unmodifiableList(Arrays.asList(PARTICIPANT, GROUP, SUBMIT));

  /** Slurm's default MaxArraySize allows no more. */
  private static final int LARGEST_ARRAY = 1000;

  private static final int GROUP_HEAP_MB = 256;

  private final List<String> subjects;
  private final Resources resources;
  private final List<String> command;

  /**
   * Describes the jobs.
   *
   * @param command the java program, and then its arguments up to the level
   */
  public SlurmScripts(List<String> subjects, Resources resources, List<String> command) {
    this.subjects = subjects;
    this.resources = resources;
    this.command = command;
  }

  public void write(Path folder, Ledger ledger) {
    ledger.write(
        folder,
        NAMES,
        Claim.GENERAL,
        output -> {
          TextFiles.write(output.file(PARTICIPANT), participant());
          TextFiles.write(output.file(GROUP), group());
          TextFiles.write(output.file(SUBMIT), submit());
        });
  }

  private String participant() {
    return lines(
        "#!/bin/sh",
        "#SBATCH --job-name=epi-unwarp",
        "#SBATCH --array=" + indices(0),
        "#SBATCH --cpus-per-task=" + resources.cpus,
        "#SBATCH --time=" + resources.minutes,
        "#SBATCH --open-mode=append",
        "# It needs " + resources.memoryMb() + " MB, which " + SUBMIT + " asks for.",
        "# Corrects one subject. The argument, if any, is the number of subjects in earlier arrays.",
        "set -euf",
        "index=$((SLURM_ARRAY_TASK_ID + ${1:-0}))",
        setSubjects(),
        "shift \"$index\"",
        run(resources.heapMb)
            + " participant --threads \"${SLURM_CPUS_PER_TASK:-1}\" --participant-label \"$1\"");
  }

  private String group() {
    return lines(
        "#!/bin/sh",
        "#SBATCH --job-name=epi-unwarp-group",
        "#SBATCH --time=" + (5 + subjects.size() / 200),
        "set -euf",
        setSubjects(),
        run(GROUP_HEAP_MB) + " group --participant-label \"$@\"");
  }

  private String submit() {
    StringBuilder arrays = new StringBuilder();
    for (int start = 0; start < subjects.size(); start += LARGEST_ARRAY) {
      String array = "--array=" + indices(start) + " $memory \"$@\" " + PARTICIPANT + " " + start;
      arrays.append(
          lines(
              "job=$(sbatch --parsable --output=\"$here/participant-%A_%a.log\" " + array + ")",
              "echo \"Submitted the subjects as job ${job%%;*}.\"",
              "after=$after:${job%%;*}"));
    }
    String group = "$group_memory \"$@\" --dependency=\"$after\" " + GROUP;
    return lines(
        "#!/bin/sh",
        "# Submits the subjects, and the group step to follow whether they succeed or not.",
        "# Arguments go to sbatch, as in: sh submit.sh --partition=short --account=lab",
        "set -eu",
        "CDPATH='' cd -- \"$(dirname -- \"$0\")\"",
        "# Slurm would expand a % in the name of the logs' folder.",
        "here=$(pwd | sed 's/%/%%/g')",
        "memory=--mem=" + resources.memoryMb() + "M",
        "group_memory=--mem=" + 2 * GROUP_HEAP_MB + "M",
        "# Slurm takes one way of asking for memory, so any of yours replaces ours.",
        "for word in \"$@\" ${SBATCH_MEM_PER_NODE:+--mem} ${SBATCH_MEM_PER_CPU:+--mem} \\",
        "  ${SBATCH_MEM_PER_GPU:+--mem}; do",
        "  case $word in --mem | --mem=* | --mem-p*) memory='' group_memory='' ;; esac",
        "done",
        "after=afterany",
        arrays + "job=$(sbatch --parsable --output=\"$here/group-%j.log\" " + group + ")",
        "echo \"Submitted the group step as job ${job%%;*}.\"");
  }

  private String indices(int start) {
    return "0-" + (Math.min(LARGEST_ARRAY, subjects.size() - start) - 1);
  }

  private String setSubjects() {
    return subjects.stream()
        .map(SlurmScripts::quote)
        .collect(Collectors.joining(" \\\n  ", "set -- \\\n  ", ""));
  }

  private String run(long heapMb) {
    return lines(
            "# In an ASCII locale, Java cannot open a file with any other letter in its name.",
            "export LC_ALL=C.UTF-8")
        + "exec "
        + quote(command.get(0))
        + " -Xmx"
        + heapMb
        + "m ${JAVA_OPTS:-}"
        + command.stream().skip(1).map(word -> " " + quote(word)).collect(Collectors.joining());
  }

  /** The text as one word of a shell script. */
  public static String quote(String text) {
    return text.matches("[\\w./-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
  }

  private static String lines(String... lines) {
    return String.join("\n", lines) + "\n";
  }
}
