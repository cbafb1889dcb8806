package org.epiunwarp.engine.grid;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CropTest {
  private final Grid grid = Dense.grid(3, 42, 30);

  private Crop around(int left, int right, int bottom, int top, int margin) {
    float[] amounts = new float[grid.columns()];
    amounts[bottom * 42 + left] = 1;
    amounts[top * 42 + right] = 1;
    return Crop.around(grid, grid, amounts, 0, margin);
  }

  /** Each cell holds its own column's number. */
  private Volume numbered() {
    Volume volume = Volume.onCells(grid);
    for (int c = 0; c < grid.columns(); c++) {
      volume.planes[1][c] = c;
    }
    return volume;
  }

  @Test
  void holdsWhatMattersWithItsMarginAndLittleMore() {
    Random random = new Random(3);
    for (int trial = 0; trial < 200; trial++) {
      int left = random.nextInt(42);
      int right = left + random.nextInt(42 - left);
      int margin = random.nextInt(5);
      float[] part = around(left, right, 9, 12, margin).cut(numbered()).planes[1];
      int first = (int) part[0] % 42;
      int last = (int) part[part.length - 1] % 42;
      assertTrue(first <= Math.max(0, left - margin) && first > left - margin - 4);
      assertTrue(last >= Math.min(41, right + margin) && last < right + margin + 4);
    }
  }

  @Test
  void aMirrorImageGetsTheMirroredBox() {
    float[] part = around(7, 20, 9, 12, 2).cut(numbered()).planes[1];
    float[] mirrored = around(41 - 20, 41 - 7, 9, 12, 2).cut(numbered()).planes[1];
    assertEquals(part.length, mirrored.length);
    assertEquals(41 - part[0] % 42, mirrored[mirrored.length - 1] % 42);
  }

  @Test
  void pastingFadesInFromEachCutButNotFromTheGridsOwnSide() {
    Crop box = around(0, 20, 9, 20, 4);
    Volume whole = Volume.onCells(grid);
    box.paste(Volume.onCells(box.grid).plus(1), whole, 4);
    float[] row = Arrays.copyOfRange(whole.planes[0], 15 * 42, 16 * 42);
    assertEquals(1, row[0]);
    assertEquals(1, row[20]);
    assertEquals(0, row[box.grid.width.cells - 1]);
    for (int i = 1; i < row.length; i++) {
      assertTrue(row[i] <= row[i - 1] && row[i - 1] - row[i] < 0.4);
    }
  }

  @Test
  void aPartIsResampledToWhereItLay() {
    Crop box = around(12, 25, 9, 20, 0);
    Volume back = Resampling.toCells(box.cut(numbered()), grid, Kernel.LINEAR);
    assertEquals(14 * 42 + 17, back.planes[1][14 * 42 + 17], 1e-3);
    // Beyond the box, its edge goes on.
    assertEquals(14 * 42 + 12, back.planes[1][14 * 42], 1e-3);
  }
}
