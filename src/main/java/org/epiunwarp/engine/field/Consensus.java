package org.epiunwarp.engine.field;

import java.util.List;
import java.util.function.Consumer;
import org.epiunwarp.engine.estimate.Corrected;
import org.epiunwarp.engine.estimate.Fusion;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.series.RigidAlignment;
import org.epiunwarp.engine.verdict.FitCause;
import org.epiunwarp.engine.warp.Distortion;
import org.epiunwarp.engine.warp.MotionWarp;
import org.epiunwarp.engine.warp.Resampler;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.remark.Remark;
import org.jspecify.annotations.Nullable;

/**
 * What several pairs agree on. Each is solved along its own axis and brought to where the head lay
 * in the reference, which is the first scan's pair, and a {@link Fusion} weighs them.
 */
final class Consensus {
  /** In voxels, at the median: fields that differ by enough to say so, and that cannot be one. */
  private static final double DIFFERENT = 0.25;

  private static final double FOREIGN = 0.6;

  private final SolvedPair reference;
  private final boolean mayHaveMoved;
  private @Nullable Fusion fields;

  Consensus(SolvedPair reference, boolean mayHaveMoved) {
    this.reference = reference;
    this.mayHaveMoved = mayHaveMoved;
  }

  /** Takes a pair whose first scan has that factor. Gives false if its field is another. */
  boolean add(SolvedPair pair, double factor, Consumer<Remark> remarks) {
    Layout layout = pair.layout;
    Volume head = layout.from(reference.layout, reference.corrected.combined);
    Volume known = layout.from(reference.layout, reference.corrected.displacement);
    Distortion none = Distortion.of(head.zerosLike(), 0, RigidMotion.NONE);
    RigidMotion moved = motion(head, pair.corrected.combined, none);
    Volume field =
        MotionWarp.of(pair.corrected.displacement.copy().scale(1 / factor), moved, none.field, 0);
    // A drift in frequency, or a shift along the columns, adds a constant to a pair's field.
    double[] apart = Fusion.offsetAndScatter(field, known, head);
    double reversed = Fusion.offsetAndScatter(field.copy().scale(-1), known, head)[1];
    if (apart[1] > FOREIGN || reversed < apart[1] / 2) {
      remarks.accept(
          FitCause.FIELDS_DISAGREE.say(
              "Their field lies %.1f voxels from that of the first two scans, so it was left out, and their correction is wrong. Check their polarity and readout times. If the shim changed, correct each pair on its own.",
              apart[1]));
      return false;
    }
    if (apart[1] > DIFFERENT) {
      remarks.accept(
          FitCause.FIELDS_DIFFER.say(
              "Their field lies %.1f voxels from that of the first two scans, as when a gradient echo loses signal or the object has no texture. Their mean was taken, and is no surer than that. Spin-echo scans give a truer field.",
              apart[1]));
    }
    if (fields == null) {
      fields = Fusion.ofFields(reference.layout);
      Corrected own = reference.corrected;
      fields.add(
          reference.layout,
          own.displacement,
          own.displacement,
          reference.longerShare(),
          own.seen());
    }
    Volume seen = MotionWarp.inView(layout.grid, moved).multiply(pair.corrected.seen());
    fields.add(
        layout, field.plus((float) -apart[0]), field, Math.abs(factor) * pair.longerShare(), seen);
    return true;
  }

  /** The reference, corrected with the field of all that were added. */
  Corrected corrected() {
    return fields == null
        ? reference.corrected
        : new Corrected(reference.raw, reference.estimate.facts, fields.mean());
  }

  /** How a scan outside the reference was displaced and moved. */
  Distortion distortion(EncodedImage scan, Corrected common) {
    Distortion still =
        Distortion.of(
            scan.layout.from(reference.layout, common.displacement), scan.factor, RigidMotion.NONE);
    return still.sibling(
        scan.factor,
        motion(scan.layout.from(reference.layout, common.combined), scan.volume(), still));
  }

  private RigidMotion motion(Volume head, Volume image, Distortion distortion) {
    return mayHaveMoved ? RigidAlignment.motion(head, image, distortion) : RigidMotion.NONE;
  }

  /** One image from the reference's and from those of other pairs of the scans. */
  Volume combined(
      Corrected common, List<int[]> pairs, List<EncodedImage> scans, List<Resampler> resamplers) {
    if (pairs.isEmpty()) {
      return common.combined;
    }
    Fusion fusion = Fusion.ofImages(reference.layout);
    fusion.add(
        reference.layout,
        common.combined,
        common.displacement,
        reference.longerShare(),
        common.seen());
    for (int[] pair : pairs) {
      Layout layout = scans.get(pair[0]).layout;
      Distortion one = resamplers.get(pair[0]).distortion;
      Distortion other = resamplers.get(pair[1]).distortion;
      Volume first = scans.get(pair[0]).volume();
      Volume second = scans.get(pair[1]).volume();
      Volume image =
          Corrected.combine(
              first,
              one,
              second,
              other,
              first.sum() / second.sum(),
              0,
              reference.estimate.facts.noisiness);
      Volume head = layout.from(reference.layout, common.combined);
      fusion.add(
          layout,
          image.scale(head.dot(image) / image.dot(image)),
          layout.from(reference.layout, common.displacement),
          Math.max(Math.abs(one.share), Math.abs(other.share)),
          MotionWarp.inView(layout.grid, one.motion));
    }
    return fusion.mean();
  }
}
