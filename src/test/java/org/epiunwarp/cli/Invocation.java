package org.epiunwarp.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/** A finished run of the command line in this JVM. */
public record Invocation(int status, String out, String err) {
  public static Invocation of(Object... words) {
    String[] args = Arrays.stream(words).map(String::valueOf).toArray(String[]::new);
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.commandLine(args)
            .setOut(new PrintWriter(out, true))
            .setErr(new PrintWriter(err, true))
            .execute(args);
    return new Invocation(status, out.toString(), err.toString());
  }

  /** Checks the status, and that each phrase was said on either stream without a stack trace. */
  public Invocation ends(int expected, String... phrases) {
    String said = out + err;
    assertEquals(expected, status, said);
    assertFalse(said.contains("\tat "), said);
    for (String phrase : phrases) {
      assertTrue(said.contains(phrase), "\"" + phrase + "\" is not in: " + said);
    }
    return this;
  }
}
