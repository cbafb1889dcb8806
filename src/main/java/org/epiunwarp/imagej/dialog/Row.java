package org.epiunwarp.imagej.dialog;

import ij.IJ;
import ij.ImagePlus;
import ij.io.OpenDialog;
import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.Font;
import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.swing.DefaultComboBoxModel;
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
import org.jspecify.annotations.Nullable;

/** A question's control in a dialog, with room for a note beside it. */
final class Row {
  private static final String NO_IMAGE = "(none)";
  private static final int TOOLTIP_WIDTH = 280;
  private static final int SHORT_TEXT = 8;
  private static final int LONG_TEXT = 26;

  final Question question;
  final JLabel label;
  final JPanel panel = new JPanel(new BorderLayout(6, 0));
  final JLabel note = new JLabel();
  private final JComponent control;
  private final List<ImagePlus> images = new ArrayList<>();

  /** Whether to select the next image that opens. */
  private boolean awaitsImage;

  Row(Question question, Runnable onChange) {
    this.question = question;
    control = control(question, onChange);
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
      JButton open = new JButton("Open...");
      open.setName(question.key + " open");
      open.setToolTipText("Open a NIfTI, DICOM or Bruker scan, and choose it here.");
      open.addActionListener(
          event -> {
            awaitsImage = true;
            IJ.doCommand(ScanChooser.OPEN_NIFTI);
          });
      panel.add(control, BorderLayout.CENTER);
      panel.add(open, BorderLayout.EAST);
      listImages();
    } else {
      panel.add(control, BorderLayout.WEST);
      panel.add(note, BorderLayout.CENTER);
    }
  }

  static boolean isPath(Question question) {
    return Arrays.asList(
            Question.Kind.FILE, Question.Kind.SCAN, Question.Kind.NEW_FILE, Question.Kind.FOLDER)
        .contains(question.kind);
  }

  private static JComponent control(Question question, Runnable onChange) {
    switch (question.kind) {
      case IMAGE:
        return list(Stream.empty(), LONG_TEXT, onChange);
      case CHOICE:
        return list(question.choices().stream(), SHORT_TEXT + 1, onChange);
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
            : question.kind == Question.Kind.SCAN
                ? JFileChooser.FILES_AND_DIRECTORIES
                : JFileChooser.FILES_ONLY);
    chooser.setDialogType(
        question.kind == Question.Kind.FILE || question.kind == Question.Kind.SCAN
            ? JFileChooser.OPEN_DIALOG
            : JFileChooser.SAVE_DIALOG);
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
    } else if (control instanceof JCheckBox) {
      ((JCheckBox) control).setSelected(text.equals(Answers.ON));
    } else if (question.choices().contains(text)) {
      ((JComboBox<?>) control).setSelectedIndex(question.choices().indexOf(text));
    }
  }

  /** Brings a list of images up to date, and keeps what is chosen. */
  @SuppressWarnings("unchecked")
  void listImages() {
    List<ImagePlus> open = OpenImages.all();
    if (question.kind != Question.Kind.IMAGE || (open.equals(images) && !open.isEmpty())) {
      return;
    }
    ImagePlus chosen = image();
    for (ImagePlus image : open) {
      if (awaitsImage && !images.contains(image)) {
        chosen = image;
        awaitsImage = false;
      }
    }
    images.clear();
    images.addAll(open);
    Stream<String> titles =
        Stream.concat(images.stream().map(OpenImages::reference), Stream.of(NO_IMAGE));
    ((JComboBox<CharSequence>) control)
        .setModel(
            new DefaultComboBoxModel<>(
                titles.map(StringBuilder::new).toArray(CharSequence[]::new)));
    select(chosen);
  }

  void select(@Nullable ImagePlus image) {
    int index = images.indexOf(image);
    ((JComboBox<?>) control).setSelectedIndex(index < 0 ? images.size() : index);
  }

  private @Nullable ImagePlus image() {
    int index = ((JComboBox<?>) control).getSelectedIndex();
    return index >= 0 && index < images.size() ? images.get(index) : null;
  }

  void restore(Answers answers) {
    if (question.kind == Question.Kind.IMAGE) {
      select(answers.isGiven(question) ? answers.image(question) : null);
    } else {
      enter(answers.text(question));
    }
  }

  void readInto(Answers answers) {
    if (question.kind == Question.Kind.IMAGE) {
      Optional.ofNullable(image()).ifPresent(image -> answers.setImage(question, image));
    } else {
      answers.set(question, text());
    }
  }

  void setVisible(boolean visible) {
    label.setVisible(visible);
    panel.setVisible(visible);
  }
}
