package org.epiunwarp.imagej.view;

import ij.ImagePlus;
import ij.Prefs;
import ij.WindowManager;
import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.EventQueue;
import java.awt.FlowLayout;
import java.awt.Font;
import java.awt.GridLayout;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JCheckBox;
import javax.swing.JFrame;
import javax.swing.JLabel;
import javax.swing.JOptionPane;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.WindowConstants;
import org.epiunwarp.imagej.macro.Messages;
import org.epiunwarp.progress.Progress;

/** What a person sees first of a correction: the verdict, a picture, and what to do next. */
public final class ResultWindow {
  private static final int MARGIN = 10;
  private static final int TEXT_WIDTH = 420;

  private final Results results;
  private final JFrame frame;
  private final JPanel boxes = new JPanel(new GridLayout(0, 2));
  private final JPanel buttons = new JPanel(new FlowLayout(FlowLayout.RIGHT, MARGIN / 2, 0));
  private final JLabel status = new JLabel();
  private final List<Offer> offers = new ArrayList<>();
  private final Offer corrected;
  private final Offer combined;
  private final Offer fieldMap;
  private volatile boolean saved;

  /** Must be made on the event thread. It closes the results when it is closed. */
  public ResultWindow(Results results) {
    this.results = results;
    frame = new JFrame(results.stem() + ": EPI Unwarp result");
    status.setName("status");
    status.putClientProperty("html.disable", true);
    status.setFont(status.getFont().deriveFont(Font.PLAIN));
    status.setText("Nothing is saved yet.");
    if (results.isSaved()) {
      savedIn(results.folder);
    }
    corrected = offer("Corrected scans", results::corrected, true);
    combined = offer("Combined image", results::combined);
    fieldMap = offer("Field map", listener -> Collections.singletonList(results.fieldMap()));
    offer("Before and after", listener -> Collections.singletonList(results.beforeAndAfter()));
    offer("Convergence plot", listener -> Collections.singletonList(results.convergence()));
    offer(
        "Table of figures",
        listener -> {
          FigureTable.addRow(results.pair, results.solution);
          return Collections.emptyList();
        },
        false);
    if (!results.motionPages().isEmpty()) {
      offer("Motion", listener -> results.motion(), true);
    }
  }

  private Offer offer(String label, Function<Progress, List<ImagePlus>> images) {
    return offer(label, images, false);
  }

  private Offer offer(String label, Function<Progress, List<ImagePlus>> images, boolean atFirst) {
    Offer offer = new Offer(label, images, atFirst);
    offers.add(offer);
    boxes.add(offer.box);
    return offer;
  }

  /** Adds a button, whose work runs on a thread of its own and may wait for a dialog. */
  public void addButton(String text, Runnable work) {
    JButton button = new JButton(text);
    button.addActionListener(event -> Messages.inBackground(work));
    buttons.add(button);
  }

  /** Any thread may call it. */
  public void savedIn(Path folder) {
    saved = true;
    String text = "Saved in " + folder;
    EventQueue.invokeLater(
        () -> {
          status.setText(text);
          status.setToolTipText(" " + text);
        });
  }

  /** Opens the field map, unless it is open. */
  public ImagePlus showFieldMap() {
    return fieldMap.open().get(0);
  }

  /** Shows the window, and then the images that were chosen last time. */
  public void show() {
    JButton close = new JButton("Close");
    close.addActionListener(event -> close());
    buttons.add(close);
    frame.setContentPane(content());
    frame.setDefaultCloseOperation(WindowConstants.DO_NOTHING_ON_CLOSE);
    frame.addWindowListener(
        new WindowAdapter() {
          @Override
          public void windowClosing(WindowEvent event) {
            close();
          }

          @Override
          public void windowClosed(WindowEvent event) {
            WindowManager.removeWindow(frame);
            results.close();
          }
        });
    frame.pack();
    new Windows(true).place(frame);
    WindowManager.addWindow(frame);
    frame.setVisible(true);
    List<Offer> chosen =
        offers.stream().filter(offer -> offer.box.isSelected()).collect(Collectors.toList());
    Messages.inBackground(
        () -> {
          chosen.forEach(Offer::open);
          EventQueue.invokeLater(frame::toFront);
        });
  }

  /** Asks first, if nothing would be left of the result. */
  private void close() {
    Object[] ways = {"Open Them", "Throw Away", "Cancel"};
    int chosen =
        saved || corrected.isOpen() || combined.isOpen()
            ? 1
            : JOptionPane.showOptionDialog(
                frame,
                "The corrected scans are neither open nor saved.",
                "Close the Result",
                JOptionPane.DEFAULT_OPTION,
                JOptionPane.WARNING_MESSAGE,
                null,
                ways,
                ways[0]);
    if (chosen == 0) {
      Messages.inBackground(
          () -> {
            corrected.open();
            EventQueue.invokeLater(frame::dispose);
          });
    } else if (chosen == 1) {
      frame.dispose();
    }
  }

  private JPanel content() {
    JScrollPane verdict = new JScrollPane(VerdictText.of(results.pair, results.solution));
    verdict.setPreferredSize(new Dimension(TEXT_WIDTH, 0));
    boxes.setBorder(BorderFactory.createTitledBorder("Also open, now and next time"));
    JPanel words = new JPanel(new BorderLayout(0, MARGIN));
    words.add(verdict, BorderLayout.CENTER);
    words.add(boxes, BorderLayout.SOUTH);
    JPanel bottom = new JPanel(new BorderLayout());
    // A long path must not widen the window.
    status.setPreferredSize(new Dimension());
    bottom.add(status, BorderLayout.CENTER);
    bottom.add(buttons, BorderLayout.EAST);
    JPanel content = new JPanel(new BorderLayout(MARGIN, MARGIN));
    content.setBorder(BorderFactory.createEmptyBorder(MARGIN, MARGIN, MARGIN, MARGIN));
    content.add(words, BorderLayout.WEST);
    content.add(FlickerPanel.of(results), BorderLayout.CENTER);
    content.add(bottom, BorderLayout.SOUTH);
    return content;
  }

  /** Images that open when their box is ticked. */
  private static final class Offer {
    final JCheckBox box;
    private final Function<Progress, List<ImagePlus>> images;
    private volatile List<ImagePlus> shown = Collections.emptyList();

    Offer(String label, Function<Progress, List<ImagePlus>> images, boolean atFirst) {
      this.images = images;
      String preference = "epiunwarp.open." + label.replace(' ', '_');
      box = new JCheckBox(label, Prefs.get(preference, atFirst));
      box.addActionListener(
          event -> {
            Prefs.set(preference, box.isSelected());
            Messages.inBackground(box.isSelected() ? this::open : this::close);
          });
    }

    boolean isOpen() {
      return shown.stream().anyMatch(ImagePlus::isVisible);
    }

    synchronized List<ImagePlus> open() {
      if (!isOpen()) {
        Windows windows = new Windows(true);
        shown = StatusBar.following(images);
        windows.show(shown);
      }
      return shown;
    }

    synchronized void close() {
      shown.forEach(ImagePlus::close);
    }
  }
}
