package org.epiunwarp.imagej;

import ij.IJ;
import ij.macro.Interpreter;
import java.awt.GraphicsEnvironment;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.epiunwarp.InputException;
import org.epiunwarp.workflow.Memory;
import org.epiunwarp.workflow.Remarks;

/** Tells the user of ImageJ what the jobs have to say. */
final class Messages {
  private static final Pattern FLAG =
      Pattern.compile("(?<!\\S)--(pe|as|readout|overwrite|first-volumes|second-volumes)\\b");
  private static final Pattern LINE = Pattern.compile("(.{60,90}) (?=.{10})");

  private Messages() {}

  static String of(Throwable problem) {
    return problem instanceof OutOfMemoryError
        ? Memory.exhausted()
        : reworded(String.valueOf(problem.getMessage()));
  }

  /** The jobs name the command line's flags, where ImageJ has macro keys. */
  static String reworded(String sentence) {
    StringBuffer text = new StringBuffer();
    Matcher flag = FLAG.matcher(sentence);
    while (flag.find()) {
      String key = flag.group(1).equals("pe") ? "phase" : flag.group(1).replace('-', '_');
      flag.appendReplacement(text, '"' + key + '"');
    }
    return flag.appendTail(text).toString();
  }

  static void log(String subject, Remarks remarks) {
    remarks.sentences().forEach(sentence -> log(subject, reworded(sentence)));
  }

  static void log(String subject, String sentence) {
    IJ.log("EPI Unwarp, " + subject + ": " + sentence);
  }

  /** As {@link #stop}, within a macro's {@code call}, which would print any exception and go on. */
  static void stopFromCall(String message) {
    Interpreter macro = Interpreter.getInstance();
    if (macro == null) {
      throw new InputException(message);
    }
    IJ.showMessage("EPI Unwarp", wrapped(message));
    macro.abortMacro();
  }

  /** ImageJ wraps no lines, and takes a message that starts with an html tag for a page. */
  private static String wrapped(String message) {
    return GraphicsEnvironment.isHeadless()
        ? message
        : (message.startsWith("<") ? " " : "") + LINE.matcher(message).replaceAll("$1\n");
  }

  /** Shows an error, and ends any macro. */
  static void stop(String title, String message) {
    if (GraphicsEnvironment.isHeadless()) {
      // The macro's error goes to a dialog that no one sees.
      System.err.println(title + ": " + message);
    }
    IJ.error(title, wrapped(message));
  }
}
