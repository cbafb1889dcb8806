package org.epiunwarp.engine.estimate;

import org.epiunwarp.engine.grid.Flood;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.model.CurvatureProfile;

/** Where the object is, and how deep inside it each cell lies. */
public final class ObjectMask {
  /** Low enough to keep dark tissue in. */
  private static final float THRESHOLD = 36;

  /** A magnitude image's background lies at 1.25 times its noise, and must stay out. */
  private static final float NOISE_MARGIN = 1.6f;

  /** 1 in the object, and 0 outside. */
  private final Volume mask;

  /** Takes the corrected image on the robust scale, slightly blurred, and its noise. */
  public ObjectMask(Volume image, double noise) {
    float threshold = (float) Math.hypot(THRESHOLD, NOISE_MARGIN * noise);
    mask = Flood.filled(image.above(threshold));
  }

  /** The object's mean length along the columns that meet it, in the grid's unit. */
  public double thickness() {
    float[] lengths = new float[mask.grid.columns()];
    for (float[] plane : mask.planes) {
      Rows.add(lengths, 1, plane);
    }
    int met = 0;
    for (float length : lengths) {
      met += length > 0 ? 1 : 0;
    }
    return mask.grid.along.spacing * Rows.total(lengths) / Math.max(1, met);
  }

  public Volume interior(double depth) {
    return CurvatureProfile.interior(mask, depth);
  }
}
