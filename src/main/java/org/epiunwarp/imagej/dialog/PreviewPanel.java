package org.epiunwarp.imagej.dialog;

import ij.Prefs;
import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import javax.swing.JCheckBox;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JSlider;
import org.epiunwarp.imagej.view.Comparison;
import org.jspecify.annotations.Nullable;

/** One slice of the pair, before and after the preview's correction. */
final class PreviewPanel {
  private static final String PREFERENCE = "epiunwarp.preview";
  private static final int SIDE = 230;

  final JPanel panel = new JPanel(new BorderLayout(0, 4));
  private final JCheckBox wanted = new JCheckBox("Preview", Prefs.get(PREFERENCE, true));
  private final JSlider slice = new JSlider(1, 1, 1);
  private final JLabel status = new JLabel();
  private final Canvas canvas = new Canvas();

  PreviewPanel(Runnable onSwitch) {
    wanted.setToolTipText("A quick, rougher correction. The images are left as they are.");
    wanted.addItemListener(
        event -> {
          Prefs.set(PREFERENCE, wanted.isSelected());
          onSwitch.run();
        });
    slice.setName("slice");
    slice.setToolTipText("The slice to preview. It follows the first image's.");
    slice.addChangeListener(event -> canvas.showSlice(slice.getValue()));
    status.setName("preview status");
    status.setFont(status.getFont().deriveFont(Font.PLAIN));
    JPanel top = new JPanel(new BorderLayout(6, 0));
    top.add(wanted, BorderLayout.WEST);
    top.add(status, BorderLayout.CENTER);
    canvas.setName("preview");
    canvas.setPreferredSize(new Dimension(2 * SIDE, SIDE));
    panel.add(top, BorderLayout.NORTH);
    panel.add(canvas, BorderLayout.CENTER);
    panel.add(slice, BorderLayout.SOUTH);
  }

  boolean isWanted() {
    return wanted.isSelected();
  }

  /** The old picture stays until the new one is ready, so that the two can be compared. */
  void showBusy() {
    status.setText(isWanted() ? "Working..." : "");
  }

  void show(@Nullable Comparison comparison) {
    status.setText(comparison == null ? "" : "Grey where the scans agree, coloured where not.");
    canvas.comparison = comparison;
    if (comparison != null) {
      slice.setMaximum(comparison.geometry.size(2));
    }
    slice.setEnabled(comparison != null);
    canvas.showSlice(slice.getValue());
  }

  void goTo(int number, int slices) {
    slice.setMaximum(slices);
    slice.setValue(number);
  }

  @SuppressWarnings("serial")
  private static final class Canvas extends JComponent {
    @Nullable Comparison comparison;
    private int slice = 1;

    void showSlice(int number) {
      slice = number;
      repaint();
    }

    @Override
    protected void paintComponent(Graphics graphics) {
      Graphics2D pen = (Graphics2D) graphics.create();
      pen.setColor(Color.BLACK);
      pen.fillRect(0, 0, getWidth(), getHeight());
      if (comparison != null) {
        pen.setRenderingHint(
            RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BILINEAR);
        pen.setRenderingHint(
            RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
        pen.setColor(Color.YELLOW);
        for (int stage = 0; stage < Comparison.STAGES.length; stage++) {
          paintStage(pen, comparison, stage);
        }
      }
      pen.dispose();
    }

    private void paintStage(Graphics2D pen, Comparison shown, int stage) {
      int number = Math.min(slice, shown.geometry.size(2));
      BufferedImage picture = shown.picture(stage, number - 1);
      int half = getWidth() / 2;
      double zoom =
          Math.min((double) half / picture.getWidth(), (double) getHeight() / picture.getHeight());
      int width = (int) (zoom * picture.getWidth());
      int height = (int) (zoom * picture.getHeight());
      pen.drawImage(
          picture,
          stage * half + (half - width) / 2,
          (getHeight() - height) / 2,
          width,
          height,
          null);
      pen.drawString(
          Comparison.STAGES[stage] + ", slice " + number,
          stage * half + 4,
          pen.getFontMetrics().getHeight());
    }
  }
}
