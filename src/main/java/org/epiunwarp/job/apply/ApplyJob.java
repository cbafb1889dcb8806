package org.epiunwarp.job.apply;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.epiunwarp.InputException;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.ScanFiles;
import org.epiunwarp.job.series.CorrectionCause;
import org.epiunwarp.job.series.OutputType;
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
import org.epiunwarp.scan.PlainStacks;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.Sidecar;
import org.epiunwarp.storage.ImageNames;
import org.epiunwarp.storage.StagedOutput;
import org.jspecify.annotations.Nullable;

/**
 * Corrects a series on disk with a known field, or realigns it, or both. The image and its
 * companions appear together, or not at all.
 *
 * <pre>{@code
 * new ApplyJob(bold, resultsFolder, out, Overrides.NONE.role(0)).run(listener)
 * }</pre>
 */
public final class ApplyJob {

  private final Path named;
  private final @Nullable Path field;
  private final Path out;
  private final Overrides overrides;
  private boolean overwrite;
  private Realigning realigning = Realigning.OFF;
  private OutputType outputType = OutputType.FLOAT32;
  private @Nullable Path motionFrom;

  /** The field is a results folder or an image in Hz. Without one, the series is only realigned. */
  public ApplyJob(Path series, @Nullable Path field, Path out, Overrides overrides) {
    named = series;
    this.field = field;
    this.out = out;
    this.overrides = overrides;
  }

  public ApplyJob overwrite(boolean on) {
    overwrite = on;
    return this;
  }

  public ApplyJob outputType(OutputType type) {
    outputType = type;
    return this;
  }

  public ApplyJob realigning(Realigning how) {
    realigning = how;
    return this;
  }

  /**
   * Another echo or part of the same run, in which to find where the head lay. By default, its name
   * tells.
   */
  public ApplyJob motionFrom(@Nullable Path series) {
    motionFrom = series;
    return this;
  }

  /** Gives the finished correction, with its remarks. */
  public SeriesCorrection run(Progress listener) {
    if (field == null && realigning == Realigning.OFF) {
      throw new InputException(
          Refusal.BAD_OPTION.say(
              "There is nothing to do. Give a field with %s, or undo the motion alone with %s.",
              Option.FIELD, Option.REALIGN));
    }
    Images.checkOutputName(out);
    if (outputType != OutputType.FLOAT32 && ImageNames.isTiff(out)) {
      throw InputException.of(
          Refusal.BAD_OPTION,
          out,
          "TIFF has no place for the slope that int16 needs. End the name with .nii.gz, or set %s to float32.",
          Option.OUTPUT_TYPE);
    }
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
    if (field != null) {
      inputs.addAll(ImageNames.withCompanions(field));
      for (String name : StoredField.FILES) {
        inputs.add(field.resolve(name));
      }
    }
    try (StagedOutput output =
        StagedOutput.forFile(out, SeriesFiles.companions(out), overwrite, inputs)) {
      SeriesCorrection correction =
          prepared(scan, leader, files.remarks, listener.part(0, realigning.shareOfFit()));
      correction.remarks.addAll(files.remarks.all());
      if (realigning == Realigning.OFF && correction.scan.volumes() > 1 && scan.showsAnatomy()) {
        correction.remarks.add(Realigning.offer());
      }
      if (!ImageNames.isTiff(out)) {
        outputType.offer(Stream.of(correction.scan)).ifPresent(correction.remarks::add);
      }
      new SeriesFiles(correction)
          .storedAs(outputType)
          .save(
              output.file(String.valueOf(out.getFileName())),
              listener.part(realigning.shareOfFit(), 1));
      output.commit();
      correction.remarks.addAll(correction.warningsOfField());
      return correction;
    }
  }

  private SeriesCorrection prepared(
      Scan stored, Scan storedLeader, Remarks remarks, Progress listener) {
    Findings given = field == null ? null : FieldSource.at(field).find(listener);
    Scan scan = PlainStacks.cut(stored, given == null ? null : given.field.geometry, remarks);
    Findings found = given == null ? Findings.none(scan.geometry()) : given;
    Integer role = overrides.role();
    boolean own =
        role != null
            && field != null
            && Files.isDirectory(field)
            && new StoredField(field).cameFrom(named, role);
    Overrides said = own ? overrides.own() : overrides;
    boolean leads = storedLeader.origin.isSameAs(scan.origin);
    Scan leader = leads ? scan : PlainStacks.cut(storedLeader, scan.geometry(), remarks);
    // The leader may have no sidecar of its own.
    SeriesCorrection first =
        SeriesCorrection.of(
            found,
            leads
                ? scan.with(said)
                : leader
                    .with(scan.sidecar().encodingAlone().overriddenBy(leader.sidecar()))
                    .with(said.values(null)));
    realigning.fit(listener, first);
    return leads ? first : first.follower(found, scan.with(said), listener.part(1, 1));
  }

  /** The series in which the head is found. */
  private Scan leader(Scan scan, ScanFiles files) {
    boolean realigns = realigning != Realigning.OFF;
    if (realigns && overrides.isLabels()) {
      return scan;
    }
    if (motionFrom != null) {
      Scan leader = scan(files, motionFrom);
      if (!SeriesCorrection.canFollow(scan, leader) || (realigns && !leader.hasShapeOf(scan))) {
        throw InputException.of(
            Refusal.GRIDS_DIFFER,
            scan.name(),
            "it cannot share the motion of %s, which has another grid, direction or number of volumes. Give two series of one run.",
            leader.name());
      }
      return leader;
    }
    Path sibling = overrides.isLabels() ? null : RunNames.leaderOf(scan.origin.image);
    Scan opened = sibling == null ? null : ScanFiles.open(sibling);
    if (opened != null && isOfItsRun(opened, scan)) {
      return opened;
    }
    if (realigns && !scan.showsAnatomy()) {
      throw InputException.of(
          Refusal.BAD_OPTION,
          named,
          "it is %s, in which no motion can be found. Give the magnitude series of its run with %s.",
          scan.nature(),
          Option.MOTION_FROM);
    }
    return scan;
  }

  /** A damaged neighbour must not stop a series that needs no motion from it. */
  private boolean isOfItsRun(Scan sibling, Scan scan) {
    try {
      return sibling.hasShapeOf(scan) && SeriesCorrection.canFollow(scan, sibling);
    } catch (InputException damaged) {
      if (realigning != Realigning.OFF) {
        throw damaged;
      }
      return false;
    }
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
