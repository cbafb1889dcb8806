package org.epiunwarp.job.apply;

import com.google.gson.JsonElement;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.List;
import java.util.function.UnaryOperator;
import org.epiunwarp.HeadMotion;
import org.epiunwarp.InputException;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.format.CorrectedSeries;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.text.Gradients;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.format.text.Sidecar;
import org.epiunwarp.job.correct.ResultFiles;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesWriter;
import org.epiunwarp.storage.ImageNames;
import org.epiunwarp.storage.StagedOutput;

/**
 * Corrects a series on disk with a known field. The image and its companions appear together, or
 * not at all.
 *
 * <pre>{@code
 * new ApplyJob(bold, resultsFolder, out, new SeriesFacts().as(Role.FIRST)).run(listener)
 * }</pre>
 */
public final class ApplyJob {
  /** Beyond this, a float no longer holds every whole number. */
  private static final float GREATEST_LABEL = 1 << 24;

  private final Path file;
  private final Path field;
  private final Path out;
  private final SeriesFacts facts;
  private boolean overwrite;

  /** What a finished job did. */
  public static final class Result {
    public final Series series;
    public final Remarks remarks = new Remarks();

    Result(Series series) {
      this.series = series;
    }
  }

  /** The field is a results folder or an image in Hz. */
  public ApplyJob(Path series, Path field, Path out, SeriesFacts facts) {
    this.file = series;
    this.field = field;
    this.out = out;
    this.facts = facts;
  }

  public ApplyJob overwrite(boolean on) {
    overwrite = on;
    return this;
  }

  public Result run(ProgressListener listener) {
    Images.checkOutputName(out);
    Series series = Images.open(file);

    List<Path> inputs = ImageNames.withCompanions(file);
    inputs.addAll(KnownField.files(field));
    try (StagedOutput output =
        StagedOutput.forFile(out, CorrectedSeries.companions(out), overwrite, inputs)) {
      VolumeStream.requireMemory(series);
      Result result = new Result(series);
      UnaryOperator<float[]> warp =
          KnownField.read(field).warpFor(series, sidecar(), facts, result.remarks);

      try (SeriesWriter writer = create(output.file(String.valueOf(out.getFileName())), series)) {
        VolumeStream.run(series, warp, writer, result.remarks, listener);
      }
      output.commit();
      return result;
    }
  }

  /** For the pair's own scans, the record already holds any flag that overrode their sidecars. */
  private Sidecar sidecar() {
    boolean described = facts.phaseEncoding != null && facts.readout != null;
    return described || (facts.role != null && isScanOfPair(facts.role))
        ? Sidecar.EMPTY
        : Sidecar.beside(file);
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
          && Files.isSameFile(Paths.get(found.getAsString()), file);
    } catch (IOException | InvalidPathException movedSince) {
      return false;
    }
  }

  private SeriesWriter create(Path staged, Series series) {
    Path bval = Gradients.bvalBeside(file);
    Path bvec = Gradients.bvecBeside(file);
    return new CorrectedSeries(series, Sidecar.beside(file))
        .gradients(
            bval == null ? null : Gradients.readValues(bval, series.volumes()),
            bvec == null
                ? null
                : Gradients.readDirections(bvec, series.volumes(), series.geometry()),
            HeadMotion.NONE)
        .wholeNumbers(facts.labels && holdsWholeNumbers(series))
        .create(staged);
  }

  private static boolean holdsWholeNumbers(Series series) {
    float[] volume = new float[series.geometry().voxels()];
    try (Series.Reader reader = series.open()) {
      for (int done = 0; done < series.volumes(); done++) {
        for (float value : reader.read(volume)) {
          if (Float.isFinite(value) && Math.abs(value) > GREATEST_LABEL) {
            throw InputException.of(
                Refusal.BAD_DESTINATION,
                series.name(),
                "it has labels above 16777216, which would be rounded. Number them from 1 first.");
          }
          if (Float.isFinite(value) && value != (int) value) {
            return false;
          }
        }
      }
    }
    return true;
  }
}
