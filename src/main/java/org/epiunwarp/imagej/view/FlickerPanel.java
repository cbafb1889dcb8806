package org.epiunwarp.imagej.view;

import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.FlowLayout;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.util.Arrays;
import javax.swing.ButtonGroup;
import javax.swing.JComboBox;
import javax.swing.JPanel;
import javax.swing.JRadioButton;
import javax.swing.JSlider;

/** One large slice that flicks between before and after. */
final class FlickerPanel {
  private static final int SIDE = 380;

  private FlickerPanel() {}

  static JPanel of(Results results) {
    Comparison comparison = results.comparison();
    SliceCanvas canvas = new SliceCanvas(1);
    canvas.setName("picture");
    canvas.setToolTipText(
        "Click to flick between before and after. The wheel moves through the slices.");
    canvas.setPreferredSize(new Dimension(SIDE, SIDE));
    canvas.showComparison(comparison);
    JSlider slice =
        new JSlider(
            1,
            comparison.geometry.size(2),
            results.look(0).sliceAmong(comparison.geometry.size(2)));
    slice.setName("slice");
    slice.addChangeListener(event -> canvas.showSlice(slice.getValue()));
    canvas.showSlice(slice.getValue());
    canvas.addMouseWheelListener(
        event -> slice.setValue(slice.getValue() + event.getWheelRotation()));
    JComboBox<String> scans =
        new JComboBox<>(new String[] {"Both, grey where they agree", "First scan", "Second scan"});
    scans.setName("scans");
    scans.addActionListener(
        event ->
            canvas.showScans(
                scans.getSelectedIndex() == 2 ? 1 : 0, scans.getSelectedIndex() == 1 ? 0 : 1));
    JPanel controls = stages(canvas);
    controls.add(scans);
    JPanel panel = new JPanel(new BorderLayout(0, 4));
    panel.add(controls, BorderLayout.NORTH);
    panel.add(canvas, BorderLayout.CENTER);
    panel.add(slice, BorderLayout.SOUTH);
    return panel;
  }

  private static JPanel stages(SliceCanvas canvas) {
    JRadioButton before = new JRadioButton(Comparison.STAGES[0]);
    JRadioButton after = new JRadioButton(Comparison.STAGES[1], true);
    after.addItemListener(event -> canvas.showStage(after.isSelected() ? 1 : 0));
    ButtonGroup group = new ButtonGroup();
    JPanel panel = new JPanel(new FlowLayout(FlowLayout.LEFT, 4, 0));
    for (JRadioButton button : Arrays.asList(before, after)) {
      group.add(button);
      panel.add(button);
    }
    canvas.addMouseListener(
        new MouseAdapter() {
          @Override
          public void mousePressed(MouseEvent event) {
            (after.isSelected() ? before : after).setSelected(true);
          }
        });
    return panel;
  }
}
