package org.epiunwarp.report;

import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A table as a picture. The first row names the columns, and the first column names the rows. */
public final class TablePicture {
  private static final int MARGIN = 16;
  private static final int GAP = 26;
  private static final int ROW_HEIGHT = 24;

  private final String title;
  private final List<String[]> rows = new ArrayList<>();

  public TablePicture(String title) {
    this.title = title;
  }

  public TablePicture row(String... cells) {
    rows.add(cells);
    return this;
  }

  public BufferedImage draw() {
    Pen ruler = new Pen(new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB));
    int[] widths = new int[rows.get(0).length];
    for (String[] row : rows) {
      for (int c = 0; c < widths.length; c++) {
        widths[c] = Math.max(widths[c], ruler.textWidth(row[c]) + GAP);
      }
    }
    int right = MARGIN + Arrays.stream(widths).sum();
    BufferedImage image =
        new BufferedImage(
            right + MARGIN,
            (rows.size() + 1) * ROW_HEIGHT + 2 * MARGIN,
            BufferedImage.TYPE_INT_RGB);
    Pen pen = new Pen(image);
    pen.heading(title, MARGIN, ROW_HEIGHT);
    for (int r = 0; r < rows.size(); r++) {
      int line = MARGIN + (r + 2) * ROW_HEIGHT;
      int baseline = line - ROW_HEIGHT / 3;
      pen.box(MARGIN, line, right, line, r == 0 ? Pen.FRAME : Pen.GRID);
      pen.text(rows.get(r)[0], MARGIN, baseline, 0);
      int end = MARGIN + widths[0];
      for (int c = 1; c < widths.length; c++) {
        end += widths[c];
        pen.text(rows.get(r)[c], end, baseline, 1);
      }
    }
    return image;
  }
}
