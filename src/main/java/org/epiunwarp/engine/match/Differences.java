package org.epiunwarp.engine.match;

import org.epiunwarp.engine.model.Gain;
import org.epiunwarp.engine.warp.RigidMotion;

/** What {@link Matching} found to differ between two scans, besides the field. */
public final class Differences {
  /** The constant that had been added to each image. */
  public final float[] offsets = new float[2];

  /** Whether a mask cuts each image. */
  public final boolean[] masked = new boolean[2];

  public boolean cropped;

  /** The factor that brings the second image to the first's scale. */
  public double gain = 1;

  /** The factor that brings the first image to the robust scale. */
  public double scale;

  /** The highest value that is no fault, on the first image's scale. */
  public float ceiling;

  /** How much the local gain varies, as a root mean square: by position, and by intensity. */
  public double shading;

  public double contrast;

  /** A motion that the column sums suggest, but that no head makes. */
  public RigidMotion absurdMotion = RigidMotion.NONE;

  Differences() {}

  public boolean isMasked() {
    return masked[0] || masked[1];
  }

  /** Takes in the gain that was solved with the field. */
  public void include(Gain solved) {
    gain *= solved.level();
    shading = solved.shading();
    contrast = solved.contrast();
  }
}
