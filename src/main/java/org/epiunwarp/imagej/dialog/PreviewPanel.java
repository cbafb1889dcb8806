package org.epiunwarp.imagej.dialog;

import ij.Prefs;
import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.Font;
import javax.swing.JCheckBox;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JSlider;
import org.epiunwarp.imagej.view.Comparison;
import org.epiunwarp.imagej.view.SliceCanvas;
import org.jspecify.annotations.Nullable;

/** One slice of the pair, before and after the preview's correction. */
final class PreviewPanel {
  private static final String PREFERENCE = "epiunwarp.preview";
  private static final int SIDE = 210;

  final JPanel panel = new JPanel(new BorderLayout(0, 4));
  private final JCheckBox wanted = new JCheckBox("Preview", Prefs.get(PREFERENCE, true));
  private final JSlider slice = new JSlider(1, 1, 1);
  private final JLabel status = new JLabel();
  private final SliceCanvas canvas = new SliceCanvas(0, 1);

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
    canvas.showComparison(comparison);
    if (comparison != null) {
      // A plain stack may have been cut into volumes.
      goTo((slice.getValue() - 1) % comparison.geometry.size(2) + 1, comparison.geometry.size(2));
    }
    slice.setEnabled(comparison != null);
    canvas.showSlice(slice.getValue());
  }

  void goTo(int number, int slices) {
    slice.setMaximum(slices);
    slice.setValue(number);
  }
}
