package org.epiunwarp.report;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.epiunwarp.job.series.CorrectionCause;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.Geometry;
import org.junit.jupiter.api.Test;

class SeriesPageTest {
  private static String page(int[] size, List<int[]> lost, boolean replaced) {
    Geometry grid = Geometry.unoriented(size, new double[] {2, 2, 2});
    SeriesPage page = new SeriesPage(grid, lost);
    float[] volume = new float[grid.voxels()];
    Arrays.fill(volume, 1, volume.length, 5);
    volume[0] = Float.NaN;
    for (int v = 0; v < lost.size(); v++) {
      page.see(v, volume, volume);
    }
    Remarks remarks = new Remarks();
    remarks.add(CorrectionCause.SERIES_INCOMPLETE.say("%s", "<b>mine</b>"));
    BitSet repaired = new BitSet();
    repaired.set(0, replaced ? lost.size() : 0);
    page.motion(new double[7][lost.size()], repaired);
    return page.html("<script>x</script>", remarks);
  }

  @Test
  void saysWhichSlicesAreInventedAndKeepsNamesAsText() {
    List<int[]> lost = List.of(new int[] {2}, new int[] {1, 3}, new int[0]);
    String html = page(new int[] {6, 7, 5}, lost, true);
    for (String phrase :
        List.of("3 slices were", "<td>1, 3</td>", "no measurement", "Volume 1<", "1 warning")) {
      assertTrue(html.contains(phrase), phrase);
    }
    assertFalse(html.contains("<script") || html.contains("<b>"));
    assertTrue(page(new int[] {6, 7, 5}, lost, false).contains("left as they are"));
  }

  @Test
  void oneSliceOfOneVolumeHasAPageToo() {
    String html = page(new int[] {6, 7, 1}, List.of(new int[0]), true);
    assertTrue(html.contains("None was found") && html.contains("Shift, turn"));
  }
}
