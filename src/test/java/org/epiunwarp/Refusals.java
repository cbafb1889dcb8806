package org.epiunwarp;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.function.Executable;

/** Checks that bad input is refused in the user's words. */
public final class Refusals {
  private Refusals() {}

  public static void assertRefused(Executable action, String... phrases) {
    String message = assertThrows(InputException.class, action).getMessage();
    for (String phrase : phrases) {
      assertTrue(message.contains(phrase), "\"" + phrase + "\" is not in: " + message);
    }
  }
}
