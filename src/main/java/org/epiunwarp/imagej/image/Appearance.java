package org.epiunwarp.imagej.image;

import ij.ImagePlus;
import ij.gui.Roi;
import ij.measure.Calibration;
import org.epiunwarp.job.series.PointMap;
import org.epiunwarp.scan.Series;
import org.jspecify.annotations.Nullable;

/** How a scan looks in its window, for its results to follow. It outlasts the window. */
public final class Appearance {
  /** The title without its extension. */
  public final String stem;

  private final int slice;

  private final @Nullable Roi selection;
  private final Calibration calibration;
  private final double @Nullable [] range;

  /** That of a file which is not open. */
  public Appearance(String stem, Series series) {
    this(
        stem,
        series.geometry().size(2) / 2 + 1,
        NewStack.calibration(series.geometry(), series.repetitionTime()),
        null,
        null);
  }

  Appearance(
      String stem,
      int slice,
      Calibration calibration,
      double @Nullable [] range,
      @Nullable Roi selection) {
    this.selection = selection == null ? null : (Roi) selection.clone();
    this.stem = stem;
    this.slice = slice;
    this.calibration = calibration.copy();
    this.range = range;
    // Floats hold their values themselves, so the function that gave an input's is left out.
    this.calibration.disableDensityCalibration();
    this.calibration.setValueUnit(calibration.getValueUnit());
  }

  /** Gives an image this scan's voxel size and slice, and another's intensity scale and timing. */
  public ImagePlus givenTo(ImagePlus image, Appearance values) {
    Calibration both = calibration.copy();
    both.setValueUnit(values.calibration.getValueUnit());
    both.frameInterval = values.calibration.frameInterval;
    both.setTimeUnit(values.calibration.getTimeUnit());
    image.setCalibration(both);
    image.setPosition(0, sliceAmong(image.getNSlices()), 0);
    if (values.range != null && !image.isComposite()) {
      image.setDisplayRange(values.range[0], values.range[1]);
    }
    return image;
  }

  /** Counted from 1. A plain stack may have been cut into volumes since. */
  public int sliceAmong(int slices) {
    return (slice - 1) % slices + 1;
  }

  /** Gives a result of this scan its selection, moved, and the means to move others. */
  public ImagePlus selectionGivenTo(ImagePlus result, PointMap points) {
    Selections.attach(result, points);
    if (selection != null) {
      new Selections(points, true)
          .move(selection, sliceAmong(points.distorted.size(2)))
          .setOn(result);
    }
    return result;
  }
}
