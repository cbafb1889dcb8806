package org.epiunwarp.imagej.image;

import ij.ImagePlus;
import ij.gui.PointRoi;
import ij.gui.PolygonRoi;
import ij.gui.Roi;
import ij.gui.ShapeRoi;
import ij.process.FloatPolygon;
import java.awt.Shape;
import java.awt.geom.Path2D;
import java.awt.geom.PathIterator;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.epiunwarp.job.series.PointMap;
import org.jspecify.annotations.Nullable;

/** Moves ImageJ's selections between a distorted image and its corrected one. */
public final class Selections {
  private static final String POINTS = "epiunwarp.points";

  /** In pixels. An outline is cut into steps of this length, since a straight one bends. */
  private static final double STEP = 0.5;

  private final PointMap points;
  private final boolean toCorrected;

  public Selections(PointMap points, boolean toCorrected) {
    this.points = points;
    this.toCorrected = toCorrected;
  }

  static void attach(ImagePlus corrected, PointMap points) {
    corrected.setProperty(POINTS, points);
  }

  /** Null unless the image was corrected since ImageJ started, and is no copy. */
  public static @Nullable PointMap of(ImagePlus corrected) {
    return (PointMap) corrected.getProperty(POINTS);
  }

  /** Takes a selection that lies in a slice, counted from 1. */
  public Moved move(Roi selection, int slice) {
    return new Moved(selection, slice);
  }

  /** A selection at its new place. It has its source's name and colours. */
  public final class Moved {
    public final Roi selection;

    /** Counted from 1. */
    public final int slice;

    private final int from;
    private final DoubleSummaryStatistics depths = new DoubleSummaryStatistics();

    private Moved(Roi source, int from) {
      this.from = from;
      if (source.isArea()) {
        selection = area(source);
      } else if (source.getType() == Roi.POINT) {
        selection = new PointRoi(moved(source.getFloatPolygon(), 0));
      } else {
        selection =
            new PolygonRoi(moved(source.getInterpolatedPolygon(STEP, false), 0), Roi.FREELINE);
      }
      selection.copyAttributes(source);
      selection.setName(source.getName());
      int slices = (toCorrected ? points.corrected : points.distorted).size(2);
      slice = (int) Math.max(1, Math.min(slices, Math.round(depths.getAverage()) + 1));
    }

    /** Whether parts of it belong in other slices than the one that it was put in. */
    public boolean straddles() {
      return Math.max(depths.getMax() + 1 - slice, slice - 1 - depths.getMin()) > 1;
    }

    public void setOn(ImagePlus image) {
      // A plain stack of several volumes stays at the volume that it shows.
      int slices = (toCorrected ? points.corrected : points.distorted).size(2);
      image.setPosition(0, (image.getZ() - 1) / slices * slices + slice, 0);
      Roi shown = (Roi) selection.clone();
      shown.setPosition(0);
      image.setRoi(shown);
    }

    private Roi area(Roi source) {
      ShapeRoi shape = new ShapeRoi(source);
      List<FloatPolygon> outlines =
          source.getType() == Roi.COMPOSITE
              ? outlines(shape.getShape(), shape.getXBase(), shape.getYBase())
              : Collections.singletonList(source.getFloatPolygon());
      Path2D.Float path = new Path2D.Float(Path2D.WIND_EVEN_ODD);
      FloatPolygon last = new FloatPolygon();
      for (FloatPolygon outline : outlines) {
        // An area's corners lie between pixels, where a line's points lie on them.
        last = moved(inSteps(outline), 0.5);
        path.moveTo(last.xpoints[0], last.ypoints[0]);
        for (int n = 1; n < last.npoints; n++) {
          path.lineTo(last.xpoints[n], last.ypoints[n]);
        }
        path.closePath();
      }
      return outlines.size() == 1 ? new PolygonRoi(last, Roi.FREEROI) : new ShapeRoi(path);
    }

    private FloatPolygon moved(FloatPolygon line, double centre) {
      FloatPolygon moved = new FloatPolygon();
      for (int n = 0; n < line.npoints; n++) {
        double[] at = {line.xpoints[n] - centre, line.ypoints[n] - centre, from - 1};
        double[] there = toCorrected ? points.toCorrected(at) : points.toDistorted(at);
        moved.addPoint(there[0] + centre, there[1] + centre);
        depths.accept(there[2]);
      }
      return moved;
    }
  }

  private static List<FloatPolygon> outlines(Shape shape, double left, double top) {
    List<FloatPolygon> outlines = new ArrayList<>();
    double[] at = new double[6];
    for (PathIterator step = shape.getPathIterator(null, STEP / 4); !step.isDone(); step.next()) {
      int kind = step.currentSegment(at);
      if (kind == PathIterator.SEG_MOVETO) {
        outlines.add(new FloatPolygon());
      }
      if (kind != PathIterator.SEG_CLOSE) {
        outlines.get(outlines.size() - 1).addPoint(left + at[0], top + at[1]);
      }
    }
    return outlines;
  }

  private static FloatPolygon inSteps(FloatPolygon closed) {
    FloatPolygon steps = new FloatPolygon();
    for (int n = 0; n < closed.npoints; n++) {
      double dx = closed.xpoints[(n + 1) % closed.npoints] - closed.xpoints[n];
      double dy = closed.ypoints[(n + 1) % closed.npoints] - closed.ypoints[n];
      int count = Math.max(1, (int) Math.round(Math.hypot(dx, dy) / STEP));
      for (int part = 0; part < count; part++) {
        steps.addPoint(
            closed.xpoints[n] + dx * part / count, closed.ypoints[n] + dy * part / count);
      }
    }
    return steps;
  }
}
