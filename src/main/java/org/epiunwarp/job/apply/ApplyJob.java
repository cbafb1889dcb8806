package org.epiunwarp.job.apply;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.epiunwarp.InputException;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.ScanFiles;
import org.epiunwarp.job.series.CorrectionCause;
import org.epiunwarp.job.series.Realigning;
import org.epiunwarp.job.series.SeriesCorrection;
import org.epiunwarp.job.series.SeriesFiles;
import org.epiunwarp.job.source.FieldSource;
import org.epiunwarp.job.source.Findings;
import org.epiunwarp.job.source.StoredField;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.Overrides;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.Sidecar;
import org.epiunwarp.storage.ImageNames;
import org.epiunwarp.storage.StagedOutput;
import org.jspecify.annotations.Nullable;

/**
 * Corrects a series on disk with a known field. The image and its companions appear together, or
 * not at all.
 *
 * <pre>{@code
 * new ApplyJob(bold, resultsFolder, out, Overrides.NONE.role(0)).run(listener)
 * }</pre>
 */
public final class ApplyJob {

  private final Path named;
  private final Path field;
  private final Path out;
  private final Overrides overrides;
  private boolean overwrite;
  private Realigning realigning = Realigning.OFF;
  private @Nullable Path motionFrom;

  /** The field is a results folder or an image in Hz. */
  public ApplyJob(Path series, Path field, Path out, Overrides overrides) {
    named = series;
    this.field = field;
    this.out = out;
    this.overrides = overrides;
  }

  public ApplyJob overwrite(boolean on) {
    overwrite = on;
    return this;
  }

  public ApplyJob realigning(Realigning how) {
    realigning = how;
    return this;
  }

  /**
   * Another echo or part of the same run, in which to find the motion. By default, its name tells.
   */
  public ApplyJob motionFrom(@Nullable Path series) {
    motionFrom = series;
    return this;
  }

  /** Gives the finished correction, with its remarks. */
  public SeriesCorrection run(Progress listener) {
    Images.checkOutputName(out);
    Remarks remarks = new Remarks();
    try (ScanFiles files = new ScanFiles(remarks, listener.part(0, 0))) {
      return run(scan(files, named), files, listener);
    }
  }

  /** Of a series that holds both directions, the role tells which half is meant. */
  private Scan scan(ScanFiles files, Path path) {
    List<Scan> halves = files.ofOneSeries(path);
    Integer role = overrides.role();
    if (halves.size() > 1 && (role == null || role >= halves.size())) {
      throw InputException.of(
          Refusal.BAD_OPTION,
          path,
          "it holds both directions. Correct each half by itself, with %s first and %s second.",
          Option.AS,
          Option.AS);
    }
    return halves.get(halves.size() > 1 && role != null ? role : 0).with(overrides);
  }

  private SeriesCorrection run(Scan given, ScanFiles files, Progress listener) {
    Scan scan = withUsableSidecar(given, files.remarks);
    Scan leader = leader(scan, files);
    List<Path> inputs = ImageNames.withCompanions(named);
    inputs.addAll(ImageNames.withCompanions(leader.origin.image));
    inputs.addAll(ImageNames.withCompanions(field));
    StoredField.FILES.forEach(name -> inputs.add(field.resolve(name)));
    try (StagedOutput output =
        StagedOutput.forFile(out, SeriesFiles.companions(out), overwrite, inputs)) {
      Findings found = FieldSource.at(field).find(listener);
      Integer role = overrides.role();
      Overrides said =
          role != null && Files.isDirectory(field) && new StoredField(field).cameFrom(named, role)
              ? overrides.own()
              : overrides;
      SeriesCorrection correction = SeriesCorrection.of(found, scan.with(said));
      correction.remarks.addAll(files.remarks.all());
      Progress fitting = listener.part(0, realigning.shareOfFit());
      if (leader.origin.isSameAs(scan.origin)) {
        realigning.fit(fitting, correction);
      } else {
        // The leader may have no sidecar of its own.
        SeriesCorrection first =
            SeriesCorrection.of(
                found,
                leader
                    .with(scan.sidecar().encodingAlone().overriddenBy(leader.sidecar()))
                    .with(said));
        correction.requireRunOf(first);
        realigning.fit(fitting, first);
        correction.follow(first);
      }
      if (realigning == Realigning.OFF && scan.volumes() > 1 && scan.showsAnatomy()) {
        correction.remarks.add(Realigning.offer());
      }
      new SeriesFiles(correction)
          .save(
              output.file(String.valueOf(out.getFileName())),
              listener.part(realigning.shareOfFit(), 1));
      output.commit();
      return correction;
    }
  }

  /** The series in which the motion is found. */
  private Scan leader(Scan scan, ScanFiles files) {
    if (realigning == Realigning.OFF) {
      if (motionFrom != null) {
        throw new InputException(
            Refusal.BAD_OPTION.say(
                "%s has no effect by itself. Leave it out, or add %s.",
                Option.MOTION_FROM, Option.REALIGN));
      }
      return scan;
    }
    if (motionFrom != null && !overrides.isLabels()) {
      return scan(files, motionFrom);
    }
    Path sibling = overrides.isLabels() ? null : RunNames.leaderOf(scan.origin.image);
    if (sibling != null && ScanFiles.open(sibling).hasShapeOf(scan)) {
      return ScanFiles.open(sibling);
    }
    if (!scan.showsAnatomy() && !overrides.isLabels()) {
      throw InputException.of(
          Refusal.BAD_OPTION,
          named,
          "it is %s, in which no motion can be found. Give the magnitude series of its run with %s.",
          scan.kind().words,
          Option.MOTION_FROM);
    }
    return scan;
  }

  /** A damaged one can be done without when the options say all that it would. */
  private Scan withUsableSidecar(Scan scan, Remarks remarks) {
    try {
      return scan.with(scan.sidecar());
    } catch (InputException damaged) {
      if (!overrides.givesDirection() || overrides.readout() == null) {
        throw damaged;
      }
      remarks.add(
          CorrectionCause.SIDECAR_DROPPED.say(
              "The result's sidecar keeps nothing of the series' own. %s", damaged.remark()));
      return scan.with(Sidecar.EMPTY);
    }
  }
}
