package org.epiunwarp.imagej.view;

import java.awt.Color;
import java.awt.FontMetrics;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import javax.swing.JComponent;
import org.epiunwarp.imagej.image.Anatomy;
import org.epiunwarp.scan.Geometry;
import org.jspecify.annotations.Nullable;

/** Paints one slice of a comparison, at one stage or at several side by side. */
@SuppressWarnings("serial")
public final class SliceCanvas extends JComponent {
  private @Nullable Comparison comparison;
  private int[] stages;
  private int slice = 1;
  private int green;
  private int magenta = 1;

  public SliceCanvas(int... stages) {
    this.stages = stages.clone();
  }

  public void showComparison(@Nullable Comparison shown) {
    comparison = shown;
    repaint();
  }

  /** Counted from 1. */
  public void showSlice(int number) {
    slice = number;
    repaint();
  }

  void showStage(int stage) {
    stages = new int[] {stage};
    repaint();
  }

  void showScans(int inGreen, int inMagenta) {
    green = inGreen;
    magenta = inMagenta;
    repaint();
  }

  @Override
  protected void paintComponent(Graphics graphics) {
    Graphics2D pen = (Graphics2D) graphics.create();
    pen.setColor(Color.BLACK);
    pen.fillRect(0, 0, getWidth(), getHeight());
    pen.setRenderingHint(
        RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BILINEAR);
    pen.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    pen.setColor(Color.YELLOW);
    for (int i = 0; comparison != null && i < stages.length; i++) {
      int width = getWidth() / stages.length;
      paintStage(pen, comparison, stages[i], new Rectangle(i * width, 0, width, getHeight()));
    }
    pen.dispose();
  }

  private void paintStage(Graphics2D pen, Comparison shown, int stage, Rectangle room) {
    Geometry grid = shown.geometry;
    int number = Math.min(slice, grid.size(2));
    double across = grid.size(0) * grid.spacing()[0];
    double down = grid.size(1) * grid.spacing()[1];
    double zoom = Math.min(room.width / across, room.height / down);
    Rectangle place = new Rectangle((int) (zoom * across), (int) (zoom * down));
    place.setLocation(room.x + (room.width - place.width) / 2, (room.height - place.height) / 2);
    pen.drawImage(
        shown.picture(stage, number - 1, green, magenta),
        place.x,
        place.y,
        place.width,
        place.height,
        null);
    FontMetrics font = pen.getFontMetrics();
    pen.drawString(Comparison.STAGES[stage] + ", slice " + number, room.x + 4, font.getHeight());
    Anatomy.markEdges(
        grid,
        place,
        font.getHeight(),
        (letter, x, y) ->
            pen.drawString(
                letter,
                (float) x - font.stringWidth(letter) / 2f,
                (float) y + font.getAscent() / 2f));
  }
}
