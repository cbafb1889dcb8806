package org.epiunwarp.imagej.dialog;

import ij.ImagePlus;
import ij.io.OpenDialog;
import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.Font;
import java.io.File;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import javax.swing.DefaultListCellRenderer;
import javax.swing.JButton;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JFileChooser;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JTextField;
import javax.swing.event.DocumentEvent;
import javax.swing.event.DocumentListener;
import org.epiunwarp.imagej.image.OpenImages;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.Question;

/** A question's control in a dialog, with room for a note beside it. */
final class Row {
  private static final int TOOLTIP_WIDTH = 280;
  private static final int SHORT_TEXT = 8;
  private static final int LONG_TEXT = 26;

  final Question question;
  final JLabel label;
  final JPanel panel = new JPanel(new BorderLayout(6, 0));
  final JLabel note = new JLabel();
  private final JComponent control;
  private final List<ImagePlus> images;

  Row(Question question, Runnable onChange) {
    this.question = question;
    images = question.kind == Question.Kind.IMAGE ? OpenImages.all() : Collections.emptyList();
    control = control(question, images, onChange);
    control.setName(question.key);
    label = new JLabel(question.kind == Question.Kind.FLAG ? "" : question.label);
    label.setLabelFor(control);
    note.setName(question.key + " note");
    note.setFont(note.getFont().deriveFont(Font.PLAIN));
    String tooltip =
        "<html><p width=" + TOOLTIP_WIDTH + ">" + question.help + "<br>Macro key: " + question.key;
    control.setToolTipText(tooltip);
    label.setToolTipText(tooltip);
    if (isPath(question)) {
      JButton browse = new JButton("Browse...");
      browse.addActionListener(event -> browse());
      panel.add(control, BorderLayout.CENTER);
      panel.add(browse, BorderLayout.EAST);
    } else if (question.kind == Question.Kind.IMAGE) {
      panel.add(control, BorderLayout.CENTER);
    } else {
      panel.add(control, BorderLayout.WEST);
      panel.add(note, BorderLayout.CENTER);
    }
  }

  static boolean isPath(Question question) {
    return Arrays.asList(Question.Kind.FILE, Question.Kind.NEW_FILE, Question.Kind.FOLDER)
        .contains(question.kind);
  }

  private static JComponent control(Question question, List<ImagePlus> images, Runnable onChange) {
    switch (question.kind) {
      case IMAGE:
        return list(images.stream().map(ImagePlus::getTitle), LONG_TEXT, onChange);
      case CHOICE:
        return list(question.choices().stream(), SHORT_TEXT, onChange);
      case FLAG:
        JCheckBox box = new JCheckBox(question.label);
        box.addItemListener(event -> onChange.run());
        return box;
      default:
        boolean isLong = isPath(question) || question.fallback().length() > SHORT_TEXT;
        return textBox(isLong ? LONG_TEXT : SHORT_TEXT, onChange);
    }
  }

  private static JComponent list(Stream<String> words, int columns, Runnable onChange) {
    // Swing tells equal items apart only if they are different objects.
    JComboBox<CharSequence> list =
        new JComboBox<>(words.map(StringBuilder::new).toArray(CharSequence[]::new));
    DefaultListCellRenderer plainText = new DefaultListCellRenderer();
    plainText.putClientProperty("html.disable", true);
    list.setRenderer(plainText);
    list.setPreferredSize(
        new Dimension(
            new JTextField(columns).getPreferredSize().width, list.getPreferredSize().height));
    list.addActionListener(event -> onChange.run());
    return list;
  }

  private static JComponent textBox(int columns, Runnable onChange) {
    JTextField box = new JTextField(columns);
    box.getDocument()
        .addDocumentListener(
            new DocumentListener() {
              @Override
              public void insertUpdate(DocumentEvent event) {
                onChange.run();
              }

              @Override
              public void removeUpdate(DocumentEvent event) {
                onChange.run();
              }

              @Override
              public void changedUpdate(DocumentEvent event) {}
            });
    return box;
  }

  private void browse() {
    JFileChooser chooser = new JFileChooser(OpenDialog.getLastDirectory());
    chooser.setFileSelectionMode(
        question.kind == Question.Kind.FOLDER
            ? JFileChooser.DIRECTORIES_ONLY
            : JFileChooser.FILES_ONLY);
    chooser.setDialogType(
        question.kind == Question.Kind.FILE ? JFileChooser.OPEN_DIALOG : JFileChooser.SAVE_DIALOG);
    chooser.setDialogTitle(question.label);
    if (!text().isEmpty()) {
      chooser.setSelectedFile(new File(text()));
    }
    if (chooser.showDialog(panel, null) == JFileChooser.APPROVE_OPTION) {
      enter(chooser.getSelectedFile().getPath());
      OpenDialog.setLastDirectory(chooser.getCurrentDirectory() + File.separator);
    }
  }

  String text() {
    if (control instanceof JCheckBox) {
      return ((JCheckBox) control).isSelected() ? Answers.ON : "";
    }
    return control instanceof JTextField
        ? ((JTextField) control).getText().trim()
        : String.valueOf(((JComboBox<?>) control).getSelectedItem());
  }

  void enter(String text) {
    if (question.kind == Question.Kind.IMAGE || text.equals(text())) {
      return;
    }
    if (control instanceof JTextField) {
      ((JTextField) control).setText(text);
    } else if (question.choices().contains(text)) {
      ((JComboBox<?>) control).setSelectedIndex(question.choices().indexOf(text));
    }
  }

  void select(ImagePlus image) {
    ((JComboBox<?>) control).setSelectedIndex(Math.max(0, images.indexOf(image)));
  }

  void readInto(Answers answers) {
    if (question.kind == Question.Kind.IMAGE) {
      answers.setImage(question, images.get(((JComboBox<?>) control).getSelectedIndex()));
    } else {
      answers.set(question, text());
    }
  }
}
