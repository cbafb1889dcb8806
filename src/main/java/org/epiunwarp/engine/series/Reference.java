package org.epiunwarp.engine.series;

import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;
import org.jspecify.annotations.Nullable;

/** A field's undistorted image, made ready once for all the volumes that are registered to it. */
public final class Reference {
  final Volume head;
  final Slices slices;
  private @Nullable Registration registration;

  /** Takes a flat array, and the image's axis across its slices. */
  public Reference(Layout layout, float[] image, int sliceAxis) {
    head = layout.toVolume(Rows.finite(image));
    slices = Slices.of(layout, sliceAxis);
  }

  Registration registration() {
    if (registration == null) {
      registration = new Registration(head, Probes.of(head), slices);
    }
    return registration;
  }
}
