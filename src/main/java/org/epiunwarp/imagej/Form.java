package org.epiunwarp.imagej;

import ij.ImagePlus;
import ij.Prefs;
import ij.gui.GUI;
import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.EventQueue;
import java.awt.FlowLayout;
import java.awt.GridBagConstraints;
import java.awt.GridBagLayout;
import java.awt.Insets;
import java.awt.Window;
import java.awt.event.KeyEvent;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JCheckBox;
import javax.swing.JComponent;
import javax.swing.JDialog;
import javax.swing.JPanel;
import javax.swing.JTextArea;
import javax.swing.KeyStroke;
import org.epiunwarp.InputException;
import org.jspecify.annotations.Nullable;

/**
 * An entry's dialog. It is Swing, because ImageJ's GenericDialog has no tooltips, and it is not
 * modal, so that the images can be looked through meanwhile. It lives on the event thread.
 */
final class Form {
  private static final int MARGIN = 10;

  private final Entry entry;
  private final JDialog dialog;
  private final Map<Field, Row> rows = new LinkedHashMap<>();
  private final JPanel extras = new JPanel(new BorderLayout());
  private final JTextArea message = new JTextArea();
  private final List<Runnable> onChange = new ArrayList<>();
  private final List<Runnable> onClose = new ArrayList<>();
  private final CompletableFuture<Optional<Options>> answer;

  private Form(Entry entry, CompletableFuture<Optional<Options>> answer) {
    this.entry = entry;
    this.answer = answer;
    // With ImageJ's toolbar as its owner, it would lie as deep among the windows as that does.
    dialog = new JDialog((Window) null, entry.title());
    for (Field field : entry.fields) {
      Row row = new Row(field, () -> onChange.forEach(Runnable::run));
      row.enter(
          field.is(Field.Trait.REMEMBERED)
              ? Prefs.get(preference(field), field.fallback())
              : field.fallback());
      rows.put(field, row);
    }
  }

  /**
   * Shows the dialog and waits, which the event thread must not do. Null means Cancel.
   *
   * @param prepare adjusts the dialog before it appears
   */
  static @Nullable Options ask(Entry entry, Consumer<Form> prepare) {
    CompletableFuture<Optional<Options>> answer = new CompletableFuture<>();
    Runnable open =
        () -> {
          Form form = new Form(entry, answer);
          prepare.accept(form);
          form.show();
        };
    CompletableFuture.runAsync(open, EventQueue::invokeLater).join();
    return answer.join().orElse(null);
  }

  void select(Field field, ImagePlus image) {
    row(field).select(image);
  }

  void enter(Field field, String text) {
    row(field).enter(text);
  }

  void note(Field field, String text) {
    row(field).note.setText(text);
  }

  /** Shows a problem under the fields, or with an empty text none. */
  void complain(String text) {
    message.setText(text);
    message.setVisible(!text.isEmpty());
    if (dialog.isVisible()) {
      dialog.pack();
    }
  }

  void addBelowFields(JComponent component) {
    extras.add(component);
  }

  void whenChanged(Runnable action) {
    onChange.add(action);
  }

  void whenClosed(Runnable action) {
    onClose.add(action);
  }

  Options read() {
    Options options = new Options();
    rows.values().forEach(row -> row.readInto(options));
    return options;
  }

  private Row row(Field field) {
    return Objects.requireNonNull(rows.get(field));
  }

  private String preference(Field field) {
    return "epiunwarp." + entry.title().replace(' ', '_') + "." + field.key;
  }

  private void show() {
    message.setName("problem");
    message.setLineWrap(true);
    message.setWrapStyleWord(true);
    message.setEditable(false);
    message.setFocusable(false);
    message.setOpaque(false);
    message.setForeground(new Color(0xB00020));
    message.setVisible(false);
    JPanel plain = new JPanel(new BorderLayout(0, MARGIN));
    plain.add(grid(false), BorderLayout.NORTH);
    plain.add(extras, BorderLayout.CENTER);
    plain.add(message, BorderLayout.SOUTH);
    JPanel advanced = new JPanel(new BorderLayout());
    advanced.add(grid(true), BorderLayout.NORTH);
    JPanel content = new JPanel(new BorderLayout(2 * MARGIN, MARGIN));
    content.setBorder(BorderFactory.createEmptyBorder(MARGIN, MARGIN, MARGIN, MARGIN));
    content.add(plain, BorderLayout.CENTER);
    content.add(advanced, BorderLayout.EAST);
    content.add(buttons(advanced), BorderLayout.SOUTH);
    dialog.setContentPane(content);
    dialog
        .getRootPane()
        .registerKeyboardAction(
            event -> close(null),
            KeyStroke.getKeyStroke(KeyEvent.VK_ESCAPE, 0),
            JComponent.WHEN_IN_FOCUSED_WINDOW);
    dialog.addWindowListener(
        new WindowAdapter() {
          @Override
          public void windowClosing(WindowEvent event) {
            close(null);
          }
        });
    dialog.pack();
    GUI.centerOnImageJScreen(dialog);
    dialog.setVisible(true);
  }

  private JPanel grid(boolean advanced) {
    JPanel grid = new JPanel(new GridBagLayout());
    GridBagConstraints label = new GridBagConstraints();
    label.anchor = GridBagConstraints.EAST;
    label.insets = new Insets(2, 0, 2, MARGIN);
    GridBagConstraints control = new GridBagConstraints();
    control.gridwidth = GridBagConstraints.REMAINDER;
    control.fill = GridBagConstraints.HORIZONTAL;
    control.weightx = 1;
    control.insets = new Insets(2, 0, 2, 0);
    for (Row row : rows.values()) {
      if (row.field.is(Field.Trait.ADVANCED) == advanced) {
        grid.add(row.label, label);
        grid.add(row.panel, control);
      }
    }
    return grid;
  }

  private JPanel buttons(JPanel advanced) {
    JCheckBox more = new JCheckBox("Advanced");
    more.setToolTipText("Show the settings that few need.");
    // A remembered setting must not act unseen.
    more.setSelected(
        rows.values().stream()
            .anyMatch(
                row ->
                    row.field.is(Field.Trait.ADVANCED)
                        && !row.text().equals(row.field.fallback())));
    advanced.setVisible(more.isSelected());
    more.addItemListener(
        event -> {
          advanced.setVisible(more.isSelected());
          dialog.pack();
        });
    JPanel right = new JPanel(new FlowLayout(FlowLayout.RIGHT, MARGIN / 2, 0));
    right.add(button("Help", () -> Help.show(dialog)));
    right.add(button("Defaults", this::reset));
    right.add(button("Cancel", () -> close(null)));
    JButton ok = button("OK", this::accept);
    right.add(ok);
    dialog.getRootPane().setDefaultButton(ok);
    JPanel buttons = new JPanel(new BorderLayout());
    buttons.add(more, BorderLayout.WEST);
    buttons.add(right, BorderLayout.EAST);
    return buttons;
  }

  private static JButton button(String text, Runnable action) {
    JButton button = new JButton(text);
    button.addActionListener(event -> action.run());
    return button;
  }

  private void reset() {
    rows.values().stream()
        .filter(row -> !Row.isPath(row.field))
        .forEach(row -> row.enter(row.field.fallback()));
  }

  private void accept() {
    try {
      Options options = read().checked(entry.fields);
      entry.fields.stream()
          .filter(field -> field.is(Field.Trait.REMEMBERED))
          .forEach(field -> Prefs.set(preference(field), options.text(field)));
      close(options);
    } catch (InputException e) {
      complain(Messages.of(e));
    }
  }

  private void close(@Nullable Options options) {
    onClose.forEach(Runnable::run);
    dialog.dispose();
    answer.complete(Optional.ofNullable(options));
  }
}
