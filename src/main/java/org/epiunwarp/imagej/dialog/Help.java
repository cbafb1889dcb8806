package org.epiunwarp.imagej.dialog;

import ij.gui.GUI;
import java.awt.Dimension;
import java.awt.Insets;
import java.awt.Window;
import java.awt.event.KeyEvent;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.stream.Collectors;
import javax.swing.JComponent;
import javax.swing.JDialog;
import javax.swing.JEditorPane;
import javax.swing.JScrollPane;
import javax.swing.KeyStroke;
import org.epiunwarp.imagej.view.FreeSpace;

/**
 * The Help page, which is inside the jar so that it needs no network. ImageJ's HTMLDialog belongs
 * to the toolbar, and so would open behind the dialog that asks for it.
 */
final class Help {
  private static final String TITLE = "EPI Unwarp Help";
  private static final int WIDTH = 400;
  private static final int HEIGHT = 620;
  private static final int MARGIN = 10;

  private Help() {}

  /** Shows the page beside a dialog, with which it closes. */
  static void show(Window owner) {
    for (Window owned : owner.getOwnedWindows()) {
      if (TITLE.equals(owned.getName())) {
        owned.setVisible(true);
        return;
      }
    }
    JEditorPane page = new JEditorPane("text/html", text());
    page.putClientProperty(JEditorPane.HONOR_DISPLAY_PROPERTIES, true);
    page.setEditable(false);
    page.setMargin(new Insets(0, MARGIN, MARGIN, MARGIN));
    page.setCaretPosition(0);
    JDialog help = new JDialog(owner, TITLE);
    help.setName(TITLE);
    help.add(new JScrollPane(page));
    help.getRootPane()
        .registerKeyboardAction(
            event -> help.setVisible(false),
            KeyStroke.getKeyStroke(KeyEvent.VK_ESCAPE, 0),
            JComponent.WHEN_IN_FOCUSED_WINDOW);
    FreeSpace space = new FreeSpace(GUI.getMaxWindowBounds(owner));
    space.avoid(owner.getBounds(), true);
    help.setBounds(space.take(new Dimension(WIDTH, HEIGHT)));
    help.setVisible(true);
  }

  private static String text() {
    try (BufferedReader page =
        new BufferedReader(
            new InputStreamReader(
                Help.class.getResourceAsStream("help.html"), StandardCharsets.UTF_8))) {
      return page.lines().collect(Collectors.joining("\n"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
