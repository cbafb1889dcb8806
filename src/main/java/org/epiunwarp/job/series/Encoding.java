package org.epiunwarp.job.series;

import org.epiunwarp.InputException;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Severity;
import org.jspecify.annotations.Nullable;

/** How a field displaced one series. */
final class Encoding {
  /** The series' phase-encoding axis. */
  final int axis;

  /** The displacement in the series' voxels, along its index, for a field value of 1. */
  final double factor;

  /** In the frame of the field's grid. */
  final RigidMotion motion;

  /** A constant in the values that is no signal. */
  final float background;

  final Scale scale;

  Encoding(int axis, double factor, RigidMotion motion, double background, Scale scale) {
    this.background = (float) background;
    this.axis = axis;
    this.factor = factor;
    this.motion = motion;
    this.scale = scale;
  }

  Encoding withFactor(double other) {
    return new Encoding(axis, other, motion, background, scale);
  }

  /** What the size of the factor rests on. */
  static final class Scale {
    /**
     * Whether the readout times are all known, and likely. Only then does it outweigh the images.
     */
    boolean stated;

    /** Whether nothing gives the polarity, so that the factor is positive for now. */
    boolean polarityOpen;

    /** A factor of a likely size, whatever the times say. */
    double usual;

    /** The series' readout time for a factor of 1, or NaN. */
    double seconds = Double.NaN;

    /** What to say, or to refuse with, unless the images give the factor. */
    @Nullable Remark doubt;

    void tellOfDoubt(Remarks remarks) {
      if (doubt != null && doubt.severity() == Severity.REFUSAL) {
        throw new InputException(doubt);
      }
      if (doubt != null) {
        remarks.add(doubt);
      }
    }
  }
}
