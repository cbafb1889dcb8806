package org.epiunwarp.imagej.dialog;

import ij.gui.GUI;
import java.awt.BorderLayout;
import java.awt.Color;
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
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JDialog;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JTable;
import javax.swing.JTextArea;
import javax.swing.KeyStroke;
import javax.swing.ListSelectionModel;
import javax.swing.WindowConstants;
import javax.swing.table.DefaultTableModel;
import javax.swing.table.TableColumn;
import org.epiunwarp.imagej.macro.Messages;
import org.epiunwarp.imagej.view.FigureTable;

/** Shows a table whose cells wrap, so that long reasons can be read whole. */
public final class TableDialog {
  private static final int MARGIN = 10;
  private static final int WIDEST = 340;
  private static final int NARROWEST = 70;
  private static final int HIGHEST = 440;
  private static final Color EDITABLE = new Color(0xFFFBE0);

  private final JDialog dialog;
  private final JTextArea headline = new JTextArea(2, 0);
  private final JTable table = new JTable();
  private final JPanel extras = new JPanel(new FlowLayout(FlowLayout.LEFT, MARGIN / 2, 0));
  private List<Map<String, Object>> rows = Collections.emptyList();
  private List<String> editable = Collections.emptyList();
  private Consumer<List<Map<String, Object>>> onEdit = edited -> {};
  private boolean refused;

  private TableDialog(String title) {
    dialog = new JDialog((Window) null, title);
    table.setSelectionMode(ListSelectionModel.SINGLE_SELECTION);
  }

  /**
   * Waits for the dialog to close, which the event thread must not do.
   *
   * @param prepare fills the dialog before it appears
   * @param buttons the last goes on, and any before it leaves
   * @return whether it was the one that goes on
   */
  public static boolean ask(String title, Consumer<TableDialog> prepare, String... buttons) {
    CompletableFuture<Boolean> answer = new CompletableFuture<>();
    Runnable open =
        () -> {
          TableDialog shown = new TableDialog(title);
          prepare.accept(shown);
          shown.open(buttons, answer);
        };
    CompletableFuture.runAsync(open, EventQueue::invokeLater).join();
    return answer.join();
  }

  /** Lets some columns be edited. Each change hands on all the rows, as they then are. */
  public void allowEditing(List<String> columns, Consumer<List<Map<String, Object>>> listener) {
    editable = columns;
    onEdit = listener;
  }

  /** Each row has the same columns. Those that are empty throughout are left out. */
  @SuppressWarnings("serial")
  public void show(String text, List<Map<String, Object>> newRows) {
    rows = newRows;
    say(text, false);
    List<String> columns = new ArrayList<>(FigureTable.columns(rows));
    columns.removeIf(
        column ->
            !editable.contains(column)
                && rows.stream().allMatch(row -> "".equals(row.get(column))));
    int selected = Math.min(table.getSelectedRow(), rows.size() - 1);
    table.setModel(
        new DefaultTableModel(
            rows.stream()
                .map(row -> columns.stream().map(row::get).toArray())
                .toArray(Object[][]::new),
            columns.toArray()) {
          @Override
          public boolean isCellEditable(int row, int column) {
            return editable.contains(columns.get(column));
          }

          @Override
          public void setValueAt(Object value, int row, int column) {
            super.setValueAt(value, row, column);
            rows.get(row).put(columns.get(column), value);
            EventQueue.invokeLater(() -> onEdit.accept(rows));
          }
        });
    fit();
    if (selected >= 0) {
      table.setRowSelectionInterval(selected, selected);
    }
  }

  /** Shows why an edit cannot be taken. The dialog does not go on until that is mended. */
  public void complain(String text) {
    say(text, true);
  }

  private void say(String text, boolean isRefusal) {
    refused = isRefusal;
    headline.setText(text);
    headline.setForeground(isRefusal ? Form.COMPLAINT : table.getForeground());
  }

  /** Its work runs on a thread of its own, and may wait for a dialog. */
  public void addButton(String text, Runnable work) {
    extras.add(button(text, () -> Messages.inBackground(work)));
  }

  /** The same for work on the selected row, which not every row may allow. */
  public void addRowButton(String text, IntPredicate allows, IntConsumer work) {
    JButton button =
        button(
            text,
            () -> {
              int row = table.getSelectedRow();
              Messages.inBackground(() -> work.accept(row));
            });
    button.setEnabled(false);
    table
        .getSelectionModel()
        .addListSelectionListener(
            event ->
                button.setEnabled(
                    table.getSelectedRow() >= 0 && allows.test(table.getSelectedRow())));
    IntStream.range(0, rows.size())
        .filter(allows)
        .limit(1)
        .forEach(
            row -> {
              table.clearSelection();
              table.setRowSelectionInterval(row, row);
            });
    extras.add(button);
  }

  /** A cell that is still being typed in counts, so its edit is handed on first. */
  private JButton button(String text, Runnable action) {
    JButton button = new JButton(text);
    button.addActionListener(
        event -> {
          if (table.isEditing()) {
            table.getCellEditor().stopCellEditing();
          }
          EventQueue.invokeLater(action);
        });
    return button;
  }

  private void open(String[] ways, CompletableFuture<Boolean> answer) {
    JButton accept =
        button(
            ways[ways.length - 1],
            () -> {
              if (!refused) {
                answer.complete(true);
                dialog.dispose();
              }
            });
    JPanel right = new JPanel(new FlowLayout(FlowLayout.RIGHT, MARGIN / 2, 0));
    Stream.of(ways).limit(ways.length - 1L).forEach(way -> right.add(button(way, dialog::dispose)));
    right.add(accept);
    JPanel buttons = new JPanel(new BorderLayout());
    buttons.add(extras, BorderLayout.WEST);
    buttons.add(right, BorderLayout.EAST);
    headline.setName("headline");
    headline.setEditable(false);
    headline.setFocusable(false);
    headline.setOpaque(false);
    headline.setLineWrap(true);
    headline.setWrapStyleWord(true);
    table.setName("table");

    table.getTableHeader().setReorderingAllowed(false);
    Dimension size = table.getPreferredSize();
    int widest = GUI.getMaxWindowBounds().width - 6 * MARGIN;
    // An edit may lengthen the reasons.
    int spare = editable.isEmpty() ? 0 : size.height / 4;
    table.setPreferredScrollableViewportSize(
        new Dimension(
            Math.min(Math.max(size.width, 2 * WIDEST), widest),
            Math.min(size.height + spare, HIGHEST)));
    JPanel content = new JPanel(new BorderLayout(0, MARGIN));
    content.setBorder(BorderFactory.createEmptyBorder(MARGIN, MARGIN, MARGIN, MARGIN));
    content.add(headline, BorderLayout.NORTH);
    content.add(new JScrollPane(table), BorderLayout.CENTER);
    content.add(buttons, BorderLayout.SOUTH);
    dialog.setContentPane(content);
    dialog.getRootPane().setDefaultButton(editable.isEmpty() ? accept : null);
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
            answer.complete(false);
          }
        });
    dialog.pack();
    fitRows();
    GUI.centerOnImageJScreen(dialog);
    dialog.setVisible(true);
  }

  /** Makes each column as wide as its texts, up to a limit. */
  private void fit() {
    JTextArea cell = cell();
    table.setDefaultRenderer(
        Object.class,
        (in, value, selected, focused, row, column) -> {
          cell.setText(String.valueOf(value));
          Color plain = table.isCellEditable(row, column) ? EDITABLE : table.getBackground();
          cell.setBackground(selected ? table.getSelectionBackground() : plain);
          cell.setForeground(
              selected
                  ? table.getSelectionForeground()
                  : plain.equals(EDITABLE) ? Color.BLACK : table.getForeground());
          return cell;
        });
    FontMetrics font = cell.getFontMetrics(cell.getFont());
    for (int column = 0; column < table.getColumnCount(); column++) {
      int width = Math.max(NARROWEST, font.stringWidth(table.getColumnName(column)));
      for (int row = 0; row < table.getRowCount(); row++) {
        width = Math.max(width, font.stringWidth(String.valueOf(table.getValueAt(row, column))));
      }
      TableColumn shown = table.getColumnModel().getColumn(column);
      shown.setPreferredWidth(Math.min(width + 2 * MARGIN, WIDEST));
      shown.setWidth(shown.getPreferredWidth());
    }
    fitRows();
  }

  /** Makes the rows high enough for what wraps. */
  private void fitRows() {
    if (table.getWidth() > 0) {
      table.doLayout();
    }
    JTextArea cell = cell();
    for (int row = 0; row < table.getRowCount(); row++) {
      int height = 1;
      for (int column = 0; column < table.getColumnCount(); column++) {
        cell.setText(String.valueOf(table.getValueAt(row, column)));
        cell.setSize(table.getColumnModel().getColumn(column).getWidth() - 2, Short.MAX_VALUE);
        height = Math.max(height, cell.getPreferredSize().height);
      }
      table.setRowHeight(row, height);
    }
  }

  private static JTextArea cell() {
    JTextArea cell = new JTextArea();
    cell.setMargin(new Insets(3, 4, 3, 4));
    cell.setLineWrap(true);
    cell.setWrapStyleWord(true);
    return cell;
  }
}
