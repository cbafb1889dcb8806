package org.epiunwarp.imagej.macro;

import ij.IJ;
import ij.Macro;
import ij.macro.Interpreter;
import java.awt.GraphicsEnvironment;
import java.io.UncheckedIOException;
import java.util.concurrent.CancellationException;
import java.util.regex.Pattern;
import org.epiunwarp.InputException;
import org.epiunwarp.format.dicom.DicomCause;
import org.epiunwarp.job.Memory;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Spelling;

/** Tells the user of ImageJ what the jobs have to say. */
public final class Messages {
  public static final Spelling SPELLING = new ImageJSpelling();

  private static final Pattern LINE = Pattern.compile("(.{60,90}) (?=.{10})");

  private Messages() {}

  public static String of(Throwable problem) {
    if (problem instanceof InputException) {
      Remark refusal = ((InputException) problem).remark();
      return refusal.spelt(SPELLING)
          + (refusal.cause.equals(DicomCause.NO_CONVERTER)
              ? " Or point to it once, in Plugins > EPI Unwarp > EPI Unwarp Options."
              : "");
    }
    return problem instanceof OutOfMemoryError
        ? Memory.exhausted()
        : String.valueOf(problem.getMessage());
  }

  public static void log(String subject, Remarks remarks) {
    remarks.sentences(SPELLING).forEach(sentence -> log(subject, sentence));
  }

  public static void log(String subject, String sentence) {
    IJ.log("EPI Unwarp, " + subject + ": " + sentence);
  }

  /** As {@link #stop}, within a macro's {@code call}, which would print any exception and go on. */
  public static void stopFromCall(String message) {
    Interpreter macro = Interpreter.getInstance();
    if (macro == null) {
      throw new InputException(Refusal.BAD_OPTION.say(message));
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

  /** Does some work whose messages name the dialogs' rows, and not a macro's keys. */
  public static void forPerson(Runnable work) {
    boolean before = ImageJSpelling.BY_HAND.get();
    ImageJSpelling.BY_HAND.set(true);
    try {
      work.run();
    } finally {
      ImageJSpelling.BY_HAND.set(before);
    }
  }

  /** Starts the work of a button. */
  public static void inBackground(Runnable work) {
    new Thread(() -> forPerson(() -> reporting("EPI Unwarp", work)), "EPI Unwarp result").start();
  }

  /** Does some work, and tells the user why if it stops. That also ends any macro. */
  public static void reporting(String title, Runnable work) {
    try {
      work.run();
    } catch (CancellationException e) {
      IJ.showStatus(title + " was cancelled.");
      Macro.abort();
    } catch (InputException | UncheckedIOException | OutOfMemoryError e) {
      stop(title, of(e));
    } catch (NoClassDefFoundError e) {
      // ImageJ would say nothing.
      stop(
          title,
          "A library is missing ("
              + e.getMessage()
              + "). In plain ImageJ, install the jar whose name ends in -all.jar.");
    }
  }

  private static void stop(String title, String message) {
    if (GraphicsEnvironment.isHeadless()) {
      // The macro's error goes to a dialog that no one sees.
      System.err.println(title + ": " + message);
    }
    IJ.error(title, wrapped(message));
  }
}
