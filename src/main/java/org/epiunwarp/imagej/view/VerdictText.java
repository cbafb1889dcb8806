package org.epiunwarp.imagej.view;

import java.awt.Color;
import java.awt.Insets;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import javax.swing.JTextPane;
import javax.swing.text.BadLocationException;
import javax.swing.text.SimpleAttributeSet;
import javax.swing.text.StyleConstants;
import org.epiunwarp.engine.field.Solution;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.imagej.macro.Messages;
import org.epiunwarp.job.source.reversed.ReversedScans;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.scan.Scan;

/** Whether a correction worked, in plain words. */
final class VerdictText {
  private static final Color GOOD = new Color(0x1B6E2E);
  private static final Color DOUBTFUL = new Color(0xA33E00);
  private static final int HEADLINE_SIZE = 17;

  private VerdictText() {}

  /** The text is styled and not HTML, so a title in it stays text. */
  static JTextPane of(ReversedScans pair, Solution solution) {
    JTextPane pane = new JTextPane();
    pane.setName("verdict");
    pane.setEditable(false);
    // The colours are for paper, whatever the theme.
    pane.setBackground(Color.WHITE);
    pane.setForeground(Color.BLACK);
    pane.setMargin(new Insets(8, 10, 8, 10));
    List<String> warnings = pair.remarks.texts(Severity.WARNING, Messages.SPELLING);
    SimpleAttributeSet headline = bold(warnings.isEmpty() ? GOOD : DOUBTFUL);
    StyleConstants.setFontSize(headline, HEADLINE_SIZE);
    write(pane, headline(warnings.size()) + "\n", headline);
    warnings.forEach(text -> remark(pane, Severity.WARNING, DOUBTFUL, text));
    write(pane, "\n" + facts(pair, solution) + further(pair) + "\n", new SimpleAttributeSet());
    pair.remarks
        .texts(Severity.NOTE, Messages.SPELLING)
        .forEach(text -> remark(pane, Severity.NOTE, Color.DARK_GRAY, text));
    pane.setCaretPosition(0);
    return pane;
  }

  private static String headline(int warnings) {
    return warnings == 0
        ? "Corrected, with no reason found to doubt it."
        : "Corrected, but read "
            + (warnings == 1 ? "this warning" : "these " + warnings + " warnings")
            + " before you use it.";
  }

  private static String facts(ReversedScans pair, Solution solution) {
    RigidMotion motion = solution.pose(1);
    return String.format(
        Locale.ROOT,
        "\"%s\" was taken as encoded along %s. Its correlation with \"%s\" went from %.3f to %.3f.%s",
        pair.scans.get(0).origin.title,
        FigureTable.direction(pair.acquisition, pair.geometry),
        pair.scans.get(1).origin.title,
        solution.before.correlation,
        solution.after.correlation,
        !motion.isNone()
            ? String.format(
                Locale.ROOT,
                " Head motion of %.2f mm and %.2f degrees between them was undone.",
                motion.distance(),
                motion.degrees())
            : "");
  }

  private static String further(ReversedScans pair) {
    List<Scan> all = pair.scans;
    return all.size() == 2
        ? ""
        : all.stream()
            .skip(2)
            .map(scan -> scan.origin.title)
            .collect(Collectors.joining(", ", " The field also rests on ", "."));
  }

  private static void remark(JTextPane pane, Severity severity, Color colour, String text) {
    write(pane, "\n" + severity.label + ": ", bold(colour));
    write(pane, text + "\n", new SimpleAttributeSet());
  }

  private static SimpleAttributeSet bold(Color colour) {
    SimpleAttributeSet style = new SimpleAttributeSet();
    StyleConstants.setBold(style, true);
    StyleConstants.setForeground(style, colour);
    return style;
  }

  private static void write(JTextPane pane, String text, SimpleAttributeSet style) {
    try {
      pane.getDocument().insertString(pane.getDocument().getLength(), text, style);
    } catch (BadLocationException e) {
      throw new IllegalStateException(e);
    }
  }
}
