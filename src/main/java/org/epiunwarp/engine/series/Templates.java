package org.epiunwarp.engine.series;

import org.epiunwarp.engine.grid.Histogram;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.warp.Distortion;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.engine.warp.VolumeMap;

/** A coarse {@link Template} that draws a volume in, and a fine one that places it. */
final class Templates {
  /** As multiples of the typical bright value. */
  private static final double[] CEILINGS = {8, 1.1, 0.7, 0.4};

  private final Template coarse;
  private final Template fine;

  Templates(Template coarse, Template fine) {
    this.coarse = coarse;
    this.fine = fine;
  }

  /**
   * From an image with no distortion, for the volumes of a scan that has one and may have another
   * contrast. A blurred edge passes through every intensity, so tissues are told apart before the
   * blur: by cutting the image off at several levels.
   */
  static Templates of(Volume head, Probes probes, Distortion distortion, Slices slices) {
    double typical = Histogram.of(head).typical(Float.MAX_VALUE);
    FitImage[] fine = new FitImage[CEILINGS.length];
    FitImage[] coarse = new FitImage[CEILINGS.length];
    for (int n = 0; n < fine.length; n++) {
      float ceiling = (float) (CEILINGS[n] * typical);
      Volume cut = head.map(plane -> Rows.clamp(plane, 0, ceiling));
      fine[n] = FitImage.fine(cut, slices.axis);
      coarse[n] = fine[n].coarse();
    }
    return new Templates(
        template(coarse, probes.thinned(), distortion, slices),
        template(fine, probes, distortion, slices));
  }

  private static Template template(
      FitImage[] images, Probes probes, Distortion distortion, Slices slices) {
    Viewpoint plain = Viewpoint.plain(probes, images[0].volume.grid);
    float[][] channels = new float[images.length][];
    Parallel.forEach(
        images.length,
        n -> {
          Observation seen = plain.look(images[n], VolumeMap.of(RigidMotion.NONE, probes.radius));
          seen.normalise();
          channels[n] = seen.values;
        });
    return new Template(
        channels, new Viewpoint(probes, distortion.field, distortion.share), slices.frozen());
  }

  Template.Fit fit(FitImage image, VolumeMap start) {
    return fine.fit(image, coarse.fit(image.coarse(), start).map);
  }
}
