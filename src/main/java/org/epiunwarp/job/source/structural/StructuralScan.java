package org.epiunwarp.job.source.structural;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.epiunwarp.InputException;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.structural.Placed;
import org.epiunwarp.engine.structural.StructuralCause;
import org.epiunwarp.engine.structural.StructuralEstimate;
import org.epiunwarp.engine.warp.Resampler;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.job.Memory;
import org.epiunwarp.job.source.Acquisition;
import org.epiunwarp.job.source.Field;
import org.epiunwarp.job.source.FieldSource;
import org.epiunwarp.job.source.reversed.Encodings;
import org.epiunwarp.job.source.reversed.Means;
import org.epiunwarp.job.source.reversed.SidecarChecks;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Refused;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.PhaseEncoding;
import org.epiunwarp.scan.ReadoutTime;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;
import org.epiunwarp.storage.ImageNames;

/** One echo-planar scan, and an undistorted scan of the same head in another contrast. */
public final class StructuralScan implements FieldSource {
  private final Scan scan;
  private final Scan structural;
  private final Settings settings;

  public StructuralScan(Scan scan, Scan structural, Settings settings) {
    this.scan = scan;
    this.structural = structural;
    this.settings = settings;
  }

  public List<Path> files() {
    return ImageNames.withCompanions(structural.origin.named);
  }

  @Override
  public StructuralFindings find(Progress progress) {
    progress.progress(0, "Reading");
    Remarks remarks = new Remarks();
    remarks.add(StructuralCause.caveat());
    Acquisition acquisition = acquisition(remarks);
    check();
    SidecarChecks.checkAlone(scan, remarks);
    Geometry grid = scan.geometry();
    Geometry own = structural.geometry();
    Memory.require(
        StructuralEstimate.bytesNeeded(grid.voxels(), own.voxels()),
        "Correcting " + scan.name() + " by " + structural.name());
    float[] mean = Means.ofOne(scan.mended(remarks), remarks);
    Layout layout = grid.layout(acquisition.direction(0).axis);
    boolean placed = grid.isOriented() && own.isOriented();
    try {
      StructuralEstimate estimate =
          new StructuralEstimate(
              layout,
              mean,
              Placed.of(
                  structural.mended(remarks).volume(0),
                  own.size(),
                  rows(own, placed),
                  layout,
                  rows(grid, placed)),
              settings.get(Setting.SMOOTHNESS),
              progress.part(0.1, 1));
      remarks.addAll(estimate.remarks.all());
      float[] corrected =
          Resampler.of(layout, estimate.displacement, 1, RigidMotion.NONE).apply(mean);
      return new StructuralFindings(
          new Field("the field", grid, estimate.displacement, acquisition, () -> corrected),
          scan,
          structural,
          mean,
          estimate,
          remarks);
    } catch (Refused e) {
      throw new InputException(e.remark.about(scan.name())).causedBy(e);
    }
  }

  /** Unless both say where they lie, they are taken to share their axes and their middle. */
  private static double[] rows(Geometry grid, boolean placed) {
    Affine affine = placed ? grid.affine() : Geometry.centred(grid.size(), grid.spacing());
    return IntStream.range(0, 12).mapToDouble(n -> affine.get(n / 4, n % 4)).toArray();
  }

  private Acquisition acquisition(Remarks remarks) {
    PhaseEncoding stated = scan.direction();
    if (stated == null) {
      throw InputException.of(
          Refusal.BAD_ENCODING,
          scan.name(),
          "no sidecar gives its phase-encoding axis, and a structural scan cannot show it. Give it with %s.",
          Option.PE);
    }
    ReadoutTime readout = scan.readout(stated.axis);
    if (readout != null) {
      readout.tell(scan.name(), remarks);
    }
    Acquisition acquisition =
        Acquisition.withStructural(
            stated, stated.polarity == 0, readout == null ? Double.NaN : readout.seconds);
    Encodings.tellOfHertz(acquisition, stated.polarity == 0, remarks);
    return acquisition;
  }

  private void check() {
    String fault =
        structural.origin.isSameAs(scan.origin)
            ? "it is the scan that is to be corrected"
            : !structural.showsAnatomy()
                ? "it is " + structural.kind().words
                : structural.volumes() > 1 && structural.gradients().hasWeighted()
                    ? "it is a diffusion series, which is distorted itself"
                    : null;
    if (fault != null) {
      throw InputException.of(
          Refusal.BAD_IMAGE,
          structural.name(),
          "%s. Give a T1- or T2-weighted scan that is not echo-planar.",
          fault);
    }
  }
}
