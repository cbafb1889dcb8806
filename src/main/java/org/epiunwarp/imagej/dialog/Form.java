package org.epiunwarp.imagej.dialog;

import ij.ImageListener;
import ij.ImagePlus;
import ij.Prefs;
import ij.gui.GUI;
import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.EventQueue;
import java.awt.FlowLayout;
import java.awt.GridBagConstraints;
import java.awt.GridBagLayout;
import java.awt.Insets;
import java.awt.Rectangle;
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
import javax.swing.JScrollPane;
import javax.swing.JTextArea;
import javax.swing.KeyStroke;
import org.epiunwarp.InputException;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.Messages;
import org.epiunwarp.imagej.macro.Question;
import org.jspecify.annotations.Nullable;

/**
 * An action's dialog. It is Swing, because ImageJ's GenericDialog has no tooltips, and it is not
 * modal, so that the images can be looked through meanwhile. It lives on the event thread.
 */
public final class Form implements ImageListener {
  static final Color COMPLAINT = new Color(0xB00020);
  private static final int MARGIN = 10;
  private static final int MESSAGE_LINES = 3;

  private final String title;
  private final List<Question> questions;
  private final JDialog dialog;
  private final Map<Question, Row> rows = new LinkedHashMap<>();
  private final JPanel extras = new JPanel(new BorderLayout());
  private final JTextArea message = new JTextArea();

  /** Why the last answers were refused, if this dialog has them again. */
  private String refusal = "";

  private final List<Runnable> onChange = new ArrayList<>();
  private final List<Runnable> onClose = new ArrayList<>();
  private final CompletableFuture<Optional<Answers>> answer;

  private Form(
      String title, List<Question> questions, CompletableFuture<Optional<Answers>> answer) {
    this.title = title;
    this.questions = questions;
    this.answer = answer;
    // With ImageJ's toolbar as its owner, it would lie as deep among the windows as that does.
    dialog = new JDialog((Window) null, title);
    for (Question question : questions) {
      Row row = new Row(question, () -> onChange.forEach(Runnable::run));
      row.enter(
          question.is(Question.Trait.REMEMBERED)
              ? Prefs.get(preference(question), question.fallback())
              : question.fallback());
      if (!question.is(Question.Trait.MACRO_ONLY)) {
        rows.put(question, row);
      }
    }
  }

  /**
   * Shows the dialog and waits, which the event thread must not do. Null means Cancel.
   *
   * @param prepare adjusts the dialog before it appears
   */
  public static @Nullable Answers ask(
      String title, List<Question> questions, Consumer<Form> prepare) {
    CompletableFuture<Optional<Answers>> answer = new CompletableFuture<>();
    Runnable open =
        () -> {
          Form form = new Form(title, questions, answer);
          prepare.accept(form);
          form.show();
        };
    CompletableFuture.runAsync(open, EventQueue::invokeLater).join();
    return answer.join().orElse(null);
  }

  public void select(Question question, @Nullable ImagePlus image) {
    row(question).select(image);
  }

  public void enter(Question question, String text) {
    row(question).enter(text);
  }

  public void note(Question question, String text) {
    row(question).note.setText(text);
  }

  /** Shows a problem under the questions, or with an empty text none. */
  public void complain(String text) {
    message.setText(
        text.isEmpty() || text.equals(refusal) ? refusal : (refusal + "\n" + text).trim());
    message.setCaretPosition(0);
  }

  /** Enters answers again that a job has refused, and shows why. */
  public void restore(Answers answers, String why) {
    rows.values().forEach(row -> row.restore(answers));
    refusal = why;
    complain("");
  }

  boolean isRestored() {
    return !refusal.isEmpty();
  }

  public void addBelowRows(JComponent component) {
    extras.add(component);
  }

  public void whenChanged(Runnable action) {
    onChange.add(action);
  }

  void whenClosed(Runnable action) {
    onClose.add(action);
  }

  public Answers read() {
    Answers answers = new Answers();
    rows.values().forEach(row -> row.readInto(answers));
    return answers;
  }

  private Row row(Question question) {
    return Objects.requireNonNull(rows.get(question));
  }

  private String preference(Question question) {
    return "epiunwarp." + title.replace(' ', '_') + "." + question.key;
  }

  @Override
  public void imageOpened(ImagePlus image) {
    EventQueue.invokeLater(() -> rows.values().forEach(Row::listImages));
  }

  @Override
  public void imageClosed(ImagePlus image) {
    imageOpened(image);
  }

  @Override
  public void imageUpdated(ImagePlus image) {}

  /** Shows each question that follows another once that has an answer. */
  private void unfold() {
    Answers answers = read();
    for (Row row : rows.values()) {
      Question previous = row.question.previous();
      boolean visible =
          previous == null || answers.isGiven(previous) || answers.isGiven(row.question);
      if (visible != row.panel.isVisible()) {
        row.setVisible(visible);
        fit();
      }
    }
  }

  /** A dialog that grows must not push its buttons off a small screen. */
  private void fit() {
    dialog.pack();
    Rectangle screen = GUI.getMaxWindowBounds(dialog);
    dialog.setLocation(
        Math.max(screen.x, Math.min(dialog.getX(), screen.x + screen.width - dialog.getWidth())),
        Math.max(screen.y, Math.min(dialog.getY(), screen.y + screen.height - dialog.getHeight())));
  }

  private void show() {
    whenChanged(this::unfold);
    unfold();
    ImagePlus.addImageListener(this);
    message.setName("problem");
    message.setLineWrap(true);
    message.setWrapStyleWord(true);
    message.setEditable(false);
    message.setFocusable(false);
    message.setOpaque(false);
    message.setForeground(COMPLAINT);
    // The room is always there, so that the buttons stay under the pointer as a message comes and
    // goes.
    JScrollPane room = new JScrollPane(message);
    room.setBorder(null);
    room.setOpaque(false);
    room.getViewport().setOpaque(false);
    room.setPreferredSize(
        new Dimension(
            0,
            (isRestored() ? 2 : 1)
                    * MESSAGE_LINES
                    * message.getFontMetrics(message.getFont()).getHeight()
                + 2));
    JPanel plain = new JPanel(new BorderLayout(0, MARGIN));
    plain.add(grid(false), BorderLayout.NORTH);
    plain.add(extras, BorderLayout.CENTER);

    JComponent advanced = scrolling(grid(true));
    JPanel content = new JPanel(new BorderLayout(2 * MARGIN, MARGIN));
    content.setBorder(BorderFactory.createEmptyBorder(MARGIN, MARGIN, MARGIN, MARGIN));
    content.add(plain, BorderLayout.CENTER);
    content.add(advanced, BorderLayout.EAST);
    JPanel bottom = buttons(advanced);
    bottom.add(room, BorderLayout.NORTH);
    content.add(bottom, BorderLayout.SOUTH);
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

  /** The rows scroll where the screen is too low for them. */
  private static JComponent scrolling(JPanel grid) {
    JPanel top = new JPanel(new BorderLayout());
    top.add(grid, BorderLayout.NORTH);
    JScrollPane pane = new JScrollPane(top);
    pane.setBorder(null);
    pane.getVerticalScrollBar().setUnitIncrement(MARGIN);
    Dimension size = top.getPreferredSize();
    pane.setPreferredSize(
        new Dimension(
            size.width + 3 * MARGIN,
            Math.min(size.height + 2, GUI.getMaxWindowBounds().height * 3 / 4)));
    return pane;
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
      if (row.question.is(Question.Trait.ADVANCED) == advanced) {
        grid.add(row.label, label);
        grid.add(row.panel, control);
      }
    }
    return grid;
  }

  private JPanel buttons(JComponent advanced) {
    JCheckBox more = new JCheckBox("Advanced");
    more.setVisible(questions.stream().anyMatch(question -> question.is(Question.Trait.ADVANCED)));
    more.setToolTipText("Show the settings that few need.");
    // A remembered setting must not act unseen.
    more.setSelected(
        rows.values().stream()
            .anyMatch(
                row ->
                    row.question.is(Question.Trait.ADVANCED)
                        && !row.text().equals(row.question.fallback())));
    advanced.setVisible(more.isSelected());
    more.addItemListener(
        event -> {
          advanced.setVisible(more.isSelected());
          fit();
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
        .filter(row -> !Row.isPath(row.question))
        .forEach(row -> row.enter(row.question.fallback()));
  }

  private void accept() {
    try {
      Answers answers = read().checked(questions);
      questions.stream()
          .filter(question -> question.is(Question.Trait.REMEMBERED))
          .forEach(question -> Prefs.set(preference(question), answers.text(question)));
      close(answers);
    } catch (InputException e) {
      complain(Messages.of(e));
    }
  }

  private void close(@Nullable Answers answers) {
    ImagePlus.removeImageListener(this);
    onClose.forEach(Runnable::run);
    dialog.dispose();
    answer.complete(Optional.ofNullable(answers));
  }
}
