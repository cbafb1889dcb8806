package org.epiunwarp.job.series;

import org.epiunwarp.HeadMotion;
import org.epiunwarp.Warp;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Volumes;
import org.jspecify.annotations.Nullable;

/** A known field, brought to one series. Everything is on that series' grid and along its axes. */
public interface Unwarping {
  Warp warp();

  /** What the warp undoes of the head's motion since the pair's first scan. */
  HeadMotion motion();

  /** The pair's combined image, if there is one. */
  float @Nullable [] anatomy();

  /** Gives a new array, and may be called from several threads. */
  float[] apply(float[] volume);

  /** For a scan of the pair itself. */
  static Unwarping of(Warp warp, HeadMotion motion, Geometry grid, float[] anatomy) {
    return new Unwarping() {
      @Override
      public Warp warp() {
        return warp;
      }

      @Override
      public HeadMotion motion() {
        return motion;
      }

      @Override
      public float[] anatomy() {
        return anatomy;
      }

      @Override
      public float[] apply(float[] volume) {
        return Volumes.values(warp.apply(Volumes.image(volume, grid)));
      }
    };
  }
}
