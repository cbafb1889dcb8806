package org.epiunwarp.report;

import org.epiunwarp.engine.map.MapEstimate;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.Geometry;
import org.jspecify.annotations.Nullable;

/** The page by which to judge the field from a gradient-echo map. */
public final class MapPage {
  private final Html html;

  /** Starts with the verdict, which needs all remarks. */
  public MapPage(String names, Remarks remarks) {
    html = new Html("EPI Unwarp: " + names);
    html.element("h1", "EPI Unwarp report").element("p", names);
    SeriesPage.addVerdict(html, "A field from a gradient-echo map", remarks);
  }

  public MapPage field(Geometry grid, MapEstimate estimate, float @Nullable [] magnitude) {
    Planes planes = Planes.throughMiddle(grid);
    float[] measured = planes.cut(estimate.measured);
    double limit = Pictures.nearLargest(measured);
    html.element("h2", "Field")
        .element(
            "p",
            "It should be smooth, and strongest near the sinuses and the ears. A sharp step within the head is a wrap that was left. The map's noise is "
                + Numbers.text(estimate.noise, 2)
                + " Hz.");
    planes.show(html, "As measured, unwrapped", measured, ColourMap.DIVERGING, -limit, limit);
    planes.show(
        html,
        "As fitted, and carried on past the head",
        planes.cut(estimate.field),
        ColourMap.DIVERGING,
        -limit,
        limit);
    Pictures.addColourBar(html, limit, " Hz");
    if (magnitude != null) {
      float[] pixels = planes.cut(magnitude);
      planes.show(
          html, "The map's magnitude", pixels, ColourMap.GREY, 0, Pictures.nearLargest(pixels));
    }
    return this;
  }

  /** Takes one volume before and after, and the undistorted image on its grid. */
  public MapPage run(Geometry grid, float[] before, float[] after, float @Nullable [] anatomy) {
    Planes planes = Planes.throughMiddle(grid);
    double white = Pictures.nearLargest(planes.cut(after));
    html.element("h2", "Before and after")
        .element("p", "After correction, the scan should have the shape of the map's magnitude.");
    planes.show(html, "Before", planes.cut(before), ColourMap.GREY, 0, white);
    planes.show(html, "After", planes.cut(after), ColourMap.GREY, 0, white);
    if (anatomy != null) {
      float[] pixels = planes.cut(anatomy);
      planes.show(
          html,
          "The magnitude, in the same planes",
          pixels,
          ColourMap.GREY,
          0,
          Pictures.nearLargest(pixels));
    }
    return this;
  }

  public String html() {
    return html.end();
  }
}
