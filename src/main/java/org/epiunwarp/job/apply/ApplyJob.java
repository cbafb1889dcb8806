package org.epiunwarp.job.apply;

import com.google.gson.JsonElement;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.List;
import org.epiunwarp.InputException;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.ScanFile;
import org.epiunwarp.format.ScanFiles;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.format.text.Sidecar;
import org.epiunwarp.job.ProgressSpan;
import org.epiunwarp.job.correct.ResultFiles;
import org.epiunwarp.job.series.RawSeries;
import org.epiunwarp.job.series.Realigning;
import org.epiunwarp.job.series.SeriesCorrection;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.storage.ImageNames;
import org.epiunwarp.storage.StagedOutput;
import org.jspecify.annotations.Nullable;

/**
 * Corrects a series on disk with a known field. The image and its companions appear together, or
 * not at all.
 *
 * <pre>{@code
 * new ApplyJob(bold, resultsFolder, out, new SeriesFacts().as(Role.FIRST)).run(listener)
 * }</pre>
 */
public final class ApplyJob {

  private final Path named;
  private final Path field;
  private final Path out;
  private final SeriesFacts facts;
  private boolean overwrite;
  private Realigning realigning = Realigning.OFF;
  private @Nullable Path motionFrom;

  /** The field is a results folder or an image in Hz. */
  public ApplyJob(Path series, Path field, Path out, SeriesFacts facts) {
    named = series;
    this.field = field;
    this.out = out;
    this.facts = facts;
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
  public SeriesCorrection run(ProgressListener listener) {
    Images.checkOutputName(out);
    Remarks remarks = new Remarks();
    try (ScanFiles files = new ScanFiles(remarks, new ProgressSpan(listener, 0, 0))) {
      return run(scan(files, named), files, listener);
    }
  }

  /** Of a series that holds both directions, the role tells which half is meant. */
  private ScanFile scan(ScanFiles files, Path path) {
    List<ScanFile> halves = files.ofOneSeries(path);
    if (halves.size() > 1 && (facts.role == null || facts.role.scan >= halves.size())) {
      throw InputException.of(
          Refusal.BAD_OPTION,
          path,
          "it holds both directions. Correct each half by itself, with %s first and %s second.",
          Option.AS,
          Option.AS);
    }
    return halves.get(halves.size() > 1 && facts.role != null ? facts.role.scan : 0);
  }

  private SeriesCorrection run(ScanFile scan, ScanFiles files, ProgressListener listener) {
    Remarks remarks = files.remarks;
    Path file = scan.image;
    RawSeries raw = RawSeries.open(scan, sidecar(scan, remarks));
    Path leader = leader(raw.labels(facts.labels), file, files);
    List<Path> inputs = ImageNames.withCompanions(named);
    inputs.addAll(ImageNames.withCompanions(leader));
    inputs.addAll(KnownField.files(field));
    try (StagedOutput output =
        StagedOutput.forFile(out, SeriesCorrection.companions(out), overwrite, inputs)) {
      // For the pair's own scans, the record already holds any flag that overrode their sidecars.
      facts.ownScan = facts.role != null && isScanOfPair(facts.role);
      facts.sidecar(facts.ownScan ? Sidecar.EMPTY : raw.sidecar);
      KnownField known = KnownField.read(field);
      SeriesCorrection correction = known.correction(raw, facts);
      correction.remarks.addAll(remarks.all());
      ProgressListener fitting = new ProgressSpan(listener, 0, realigning.shareOfFit());
      if (leader.equals(file)) {
        SeriesCorrection.realign(realigning, fitting, correction);
      } else {
        SeriesCorrection first =
            known.correction(RawSeries.open(leader, Sidecar.beside(leader)), facts.labels(false));
        correction.requireRunOf(first);
        SeriesCorrection.realign(realigning, fitting, first);
        correction.follow(first);
      }
      if (realigning == Realigning.OFF && raw.series.volumes() > 1 && raw.showsAnatomy()) {
        correction.remarks.add(Realigning.offer());
      }
      correction.save(
          output.file(String.valueOf(out.getFileName())),
          new ProgressSpan(listener, realigning.shareOfFit(), 1));
      output.commit();
      return correction;
    }
  }

  /** The series in which the motion is found. */
  private Path leader(RawSeries raw, Path file, ScanFiles files) {
    if (realigning == Realigning.OFF) {
      if (motionFrom != null) {
        throw new InputException(
            Refusal.BAD_OPTION.say(
                "%s has no effect by itself. Leave it out, or add %s.",
                Option.MOTION_FROM, Option.REALIGN));
      }
      return file;
    }
    if (motionFrom != null && !facts.labels) {
      return scan(files, motionFrom).image;
    }
    Path sibling = facts.labels ? null : RunNames.leaderOf(file);
    if (sibling != null && SeriesCorrection.isLike(Images.open(sibling), raw.series)) {
      return sibling;
    }
    if (!raw.showsAnatomy() && !facts.labels) {
      throw InputException.of(
          Refusal.BAD_OPTION,
          named,
          "it is %s, in which no motion can be found. Give the magnitude series of its run with %s.",
          raw.kind.words,
          Option.MOTION_FROM);
    }
    return file;
  }

  /** A damaged one can be done without when the options say all that it would. */
  private Sidecar sidecar(ScanFile scan, Remarks remarks) {
    try {
      return scan.sidecar();
    } catch (InputException damaged) {
      if (facts.phaseEncoding == null || facts.readout == null) {
        throw damaged;
      }
      remarks.add(
          ApplyCause.SIDECAR_DROPPED.say(
              "The result's sidecar keeps nothing of the series' own. %s", damaged.remark()));
      return Sidecar.EMPTY;
    }
  }

  private boolean isScanOfPair(Role role) {
    if (!Files.isDirectory(field)) {
      return false;
    }
    JsonElement found = JsonFiles.read(field.resolve(ResultFiles.REPORT));
    for (String key : new String[] {"inputs", role.toString(), "file"}) {
      found = found != null && found.isJsonObject() ? found.getAsJsonObject().get(key) : null;
    }
    try {
      return found instanceof JsonPrimitive
          && Files.isSameFile(Paths.get(found.getAsString()), named);
    } catch (IOException | InvalidPathException movedSince) {
      return false;
    }
  }
}
