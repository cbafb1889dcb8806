package org.epiunwarp.report;

import org.epiunwarp.engine.structural.StructuralEstimate;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.Geometry;

/** The page by which to judge the field from a structural scan. */
public final class StructuralPage {

  private StructuralPage() {}

  /** Takes the scan before and after. */
  public static String html(
      String names,
      Geometry grid,
      float[] before,
      float[] after,
      StructuralEstimate estimate,
      Remarks remarks) {
    Html html = new Html("EPI Unwarp: " + names);
    html.element("h1", "EPI Unwarp report").element("p", names);
    SeriesPage.addVerdict(html, "A field from a structural scan", remarks);
    Planes planes = Planes.through(grid, mostMoved(grid, after, estimate.displacement));
    float[] structural = planes.cut(estimate.structural);
    double white = Pictures.nearLargest(planes.cut(after));
    html.element("h2", "Before and after")
        .element(
            "p",
            "The red lines are the structural scan's edges. After correction, the brain and its ventricles should follow them. The scalp need not. The two scans' detail has a correlation of "
                + Numbers.text(estimate.likeness, 2)
                + ".");
    planes.showUnderEdges(html, "Before", planes.cut(before), white, structural);
    planes.showUnderEdges(html, "After", planes.cut(after), white, structural);
    planes.show(
        html,
        "The structural scan",
        structural,
        ColourMap.GREY,
        0,
        Pictures.nearLargest(structural));
    float[] displacement = planes.cut(estimate.displacement);
    double limit = Pictures.nearLargest(displacement);
    html.element("h2", "Field")
        .element(
            "p",
            "It should be smooth, and strongest near the sinuses and the ears. Outside the brain it is only carried on.");
    planes.show(html, "Displacement", displacement, ColourMap.DIVERGING, -limit, limit);
    Pictures.addColourBar(html, limit, " voxels");
    return html.end();
  }

  /**
   * The centre of the signal, weighted by how far it moved, so that the slices cut through the
   * trouble.
   */
  private static int[] mostMoved(Geometry grid, float[] image, float[] displacement) {
    float[] moved = new float[image.length];
    for (int voxel = 0; voxel < moved.length; voxel++) {
      moved[voxel] = image[voxel] * (1 + Math.abs(displacement[voxel]));
    }
    return Pictures.focus(grid.size(), moved, image, 1);
  }
}
