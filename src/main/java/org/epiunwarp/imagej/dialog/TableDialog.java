package org.epiunwarp.imagej.dialog;

import ij.gui.GUI;
import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.EventQueue;
import java.awt.FlowLayout;
import java.awt.FontMetrics;
import java.awt.Insets;
import java.awt.Window;
import java.awt.event.KeyEvent;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JDialog;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JTable;
import javax.swing.JTextArea;
import javax.swing.KeyStroke;
import javax.swing.WindowConstants;
import org.epiunwarp.imagej.view.FigureTable;

/** Shows a table whose cells wrap, so that long reasons can be read whole. */
public final class TableDialog {
  private static final int MARGIN = 10;

  private static final int WIDEST = 340;
  private static final int HIGHEST = 480;

  private TableDialog() {}

  /**
   * Waits for either button, which the event thread must not do.
   *
   * @param rows each has the same columns
   * @return whether it was the one that goes on
   */
  public static boolean ask(
      String title, String headline, List<Map<String, Object>> rows, String goOn, String leave) {
    CompletableFuture<Boolean> answer = new CompletableFuture<>();
    Runnable open =
        () -> {
          JDialog dialog = new JDialog((Window) null, title);
          JPanel buttons = new JPanel(new FlowLayout(FlowLayout.RIGHT, MARGIN / 2, 0));
          for (String text : Arrays.asList(leave, goOn)) {
            JButton button = new JButton(text);
            button.addActionListener(
                event -> {
                  answer.complete(text.equals(goOn));
                  dialog.dispose();
                });
            buttons.add(button);
            dialog.getRootPane().setDefaultButton(button);
          }
          JPanel content = new JPanel(new BorderLayout(0, MARGIN));
          content.setBorder(BorderFactory.createEmptyBorder(MARGIN, MARGIN, MARGIN, MARGIN));
          content.add(new JLabel(headline), BorderLayout.NORTH);
          content.add(new JScrollPane(table(rows)), BorderLayout.CENTER);
          content.add(buttons, BorderLayout.SOUTH);
          dialog.setContentPane(content);
          show(dialog, () -> answer.complete(false));
        };
    CompletableFuture.runAsync(open, EventQueue::invokeLater).join();
    return answer.join();
  }

  private static void show(JDialog dialog, Runnable whenClosed) {
    dialog.setDefaultCloseOperation(WindowConstants.DISPOSE_ON_CLOSE);
    dialog
        .getRootPane()
        .registerKeyboardAction(
            event -> dialog.dispose(),
            KeyStroke.getKeyStroke(KeyEvent.VK_ESCAPE, 0),
            JComponent.WHEN_IN_FOCUSED_WINDOW);
    dialog.addWindowListener(
        new WindowAdapter() {
          @Override
          public void windowClosed(WindowEvent event) {
            whenClosed.run();
          }
        });
    dialog.pack();
    GUI.centerOnImageJScreen(dialog);
    dialog.setVisible(true);
  }

  private static JTable table(List<Map<String, Object>> rows) {
    List<String> columns = new ArrayList<>(FigureTable.columns(rows));
    columns.removeIf(column -> rows.stream().allMatch(row -> "".equals(row.get(column))));
    JTable table =
        new JTable(
            rows.stream()
                .map(row -> columns.stream().map(row::get).toArray())
                .toArray(Object[][]::new),
            columns.toArray());
    table.setName("table");
    table.setDefaultEditor(Object.class, null);
    table.setAutoResizeMode(JTable.AUTO_RESIZE_LAST_COLUMN);
    JTextArea cell = new JTextArea();
    cell.setMargin(new Insets(3, 4, 3, 4));
    cell.setWrapStyleWord(true);
    table.setDefaultRenderer(
        Object.class,
        (in, value, selected, focused, row, column) -> {
          cell.setText(String.valueOf(value));
          return cell;
        });
    for (int column = 0; column < columns.size(); column++) {
      fit(table, column, cell);
    }
    Dimension size = table.getPreferredSize();
    table.setPreferredScrollableViewportSize(
        new Dimension(size.width, Math.min(size.height, HIGHEST)));
    return table;
  }

  /** Makes a column as wide as its texts, up to a limit, and the rows high enough for the rest. */
  private static void fit(JTable table, int column, JTextArea cell) {
    FontMetrics font = cell.getFontMetrics(cell.getFont());
    int width = font.stringWidth(table.getColumnName(column)) + 2 * MARGIN;
    for (int row = 0; row < table.getRowCount(); row++) {
      width =
          Math.max(
              width, font.stringWidth(String.valueOf(table.getValueAt(row, column))) + 2 * MARGIN);
    }
    width = Math.min(width, WIDEST);
    table.getColumnModel().getColumn(column).setPreferredWidth(width);
    cell.setLineWrap(true);
    for (int row = 0; row < table.getRowCount(); row++) {
      cell.setText(String.valueOf(table.getValueAt(row, column)));
      cell.setSize(width - 2, Short.MAX_VALUE);
      table.setRowHeight(row, Math.max(table.getRowHeight(row), cell.getPreferredSize().height));
    }
  }
}
