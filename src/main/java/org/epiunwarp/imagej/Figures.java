package org.epiunwarp.imagej;

import java.util.Map;
import org.epiunwarp.imagej.macro.Messages;
import org.epiunwarp.imagej.view.FigureTable;

/**
 * The figures of the last correction, for a macro:
 *
 * <pre>{@code ncc = parseFloat(call("org.epiunwarp.imagej.Figures.get", "ncc_after"));}</pre>
 */
public final class Figures {
  private Figures() {}

  /** The figure with a column's name. Any other name stops the macro. */
  public static String get(String name) {
    Map<String, Object> figures = FigureTable.last();
    Object value = figures.get(name);
    if (value == null) {
      Messages.stopFromCall(
          "There is no figure \""
              + name
              + "\". "
              + (figures.isEmpty()
                  ? "Run a correction first."
                  : "The figures are " + String.join(", ", figures.keySet()) + "."));
    }
    return value == null ? "" : value.toString();
  }
}
