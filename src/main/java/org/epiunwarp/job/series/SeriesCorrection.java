package org.epiunwarp.job.series;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.epiunwarp.HeadMotion;
import org.epiunwarp.InputException;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.format.CorrectedSeries;
import org.epiunwarp.format.text.GradientTable;
import org.epiunwarp.format.text.ImageKind;
import org.epiunwarp.format.text.TextFiles;
import org.epiunwarp.job.ProgressSpan;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.report.MotionPage;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Reorientation;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesWriter;
import org.epiunwarp.storage.ImageNames;
import org.jspecify.annotations.Nullable;

/**
 * One series on its way to being corrected. Volumes are streamed, from files or from memory.
 *
 * <pre>{@code
 * SeriesCorrection up = field.correction(RawSeries.open(file, sidecar), facts);
 * SeriesCorrection.realign(how, listener, up, down);
 * secondEcho.follow(up);
 * up.save(output.file(name), listener);       // or up.write(anyWriter, listener)
 * }</pre>
 */
public final class SeriesCorrection {
  /** Beyond this, a float no longer holds every whole number. */
  private static final float GREATEST_LABEL = 1 << 24;

  public final RawSeries raw;

  /** What was assumed, found and doubted. It is complete once the series is written. */
  public final Remarks remarks;

  final Unwarping unwarping;

  private @Nullable Fit fit;
  private boolean follows;
  private @Nullable MotionPage page;

  public SeriesCorrection(RawSeries raw, Unwarping unwarping, Remarks remarks) {
    this.raw = raw;
    this.unwarping = unwarping;
    this.remarks = remarks;
    remarks.addAll(raw.gradients.remarks(raw.series.name()));
    if (CorrectedSeries.isMarked(raw.series, raw.sidecar)) {
      remarks.add(
          CorrectionCause.ALREADY_CORRECTED.say(
              "The series is marked as already corrected by EPI Unwarp. Correcting it twice distorts it the other way. Give the series as it came from the scanner."));
    }
    if (isPhase()) {
      remarks.add(
          CorrectionCause.MOVED_AS_PHASE.say(
              "It is declared a phase image, so it was moved as angles and not scaled."));
    }
  }

  /**
   * Finds the motion of one series, or of the two directions of one protocol on one grid together.
   * It does nothing when realigning is off. A diffusion series without a table is passed over with
   * a warning.
   */
  public static void realign(
      Realigning how, ProgressListener listener, SeriesCorrection... directions) {
    if (how == Realigning.OFF) {
      return;
    }
    ProgressListener cancellable = new ProgressSpan(listener, 0, 1);
    List<SeriesCorrection> fitting = new ArrayList<>();
    List<Survey> surveys = new ArrayList<>();
    for (SeriesCorrection series : directions) {
      series.requireAnatomy();
      Survey survey = new Survey(series.raw, series.remarks, cancellable);
      if (survey.fits()) {
        fitting.add(series);
        surveys.add(survey);
      } else {
        series.remarks.add(
            CorrectionCause.NO_GRADIENT_TABLE.say(
                "The series was unwarped but not realigned: it looks diffusion-weighted, and has no table of b-values and directions. Put its .bval and .bvec beside it, with the image's name."));
      }
    }
    if (fitting.isEmpty()) {
      return;
    }
    List<Fit> fits = Fit.of(fitting, surveys, how, cancellable);
    for (int n = 0; n < fits.size(); n++) {
      fitting.get(n).fit = fits.get(n);
    }
  }

  private void requireAnatomy() {
    if (!raw.showsAnatomy()) {
      throw InputException.of(
          Refusal.BAD_OPTION,
          raw.series.name(),
          "it is %s, in which no motion can be found. Leave out %s.",
          raw.labels ? "a mask or labels" : raw.kind.words,
          Option.REALIGN);
    }
  }

  /** Takes the motion of another echo, or of the magnitude, of its run, if that was realigned. */
  public void follow(SeriesCorrection leader) {
    requireRunOf(leader);
    fit = leader.fit;
    leader
        .remarks
        .of(Severity.WARNING)
        .forEach(warning -> remarks.add(warning.about(leader.raw.series.name())));
    follows = true;
    if (fit != null) {
      remarks.add(
          CorrectionCause.MOTION_SHARED.say(
              "It was realigned by the motion of %s, as part of the same run. No slice of it was replaced.",
              leader.raw.series.name()));
    }
  }

  /** Refuses, before any fit, what {@link #follow} would. */
  public void requireRunOf(SeriesCorrection leader) {
    String key = "PhaseEncodingDirection";
    boolean sameWay =
        raw.sidecar.texts(key).isEmpty()
            || leader.raw.sidecar.texts(key).isEmpty()
            || raw.sidecar.texts(key).equals(leader.raw.sidecar.texts(key));
    if (!sameWay || !isLike(leader.raw.series, raw.series)) {
      throw InputException.of(
          Refusal.GRIDS_DIFFER,
          raw.series.name(),
          "it cannot share the motion of %s, which has another grid, direction or number of volumes. Give two series of one run.",
          leader.raw.series.name());
    }
  }

  /** Whether two series could be echoes or parts of one run. */
  public static boolean isLike(Series one, Series other) {
    Reorientation match = Reorientation.find(one.geometry(), other.geometry());
    return one.volumes() == other.volumes() && match != null && match.isIdentity();
  }

  /** The names of the files that {@link #save} may write beside an image. */
  public static List<String> companions(Path image) {
    List<String> names = new ArrayList<>(Arrays.asList(tableName(image), pageName(image)));
    names.addAll(CorrectedSeries.companions(image));
    return names;
  }

  private static String tableName(Path image) {
    return ImageNames.stem(image) + "_motion.tsv";
  }

  public static String pageName(Path image) {
    return ImageNames.stem(image) + "_motion.html";
  }

  /** Writes the image with its {@link #companions}. */
  public void save(Path image, ProgressListener listener) {
    try (SeriesWriter writer = files().create(image)) {
      write(writer, listener);
    }
    motion().ifPresent(table -> table.write(image.resolveSibling(tableName(image))));
    page().ifPresent(html -> TextFiles.write(image.resolveSibling(pageName(image)), html));
  }

  /** The image, sidecar and gradient table, for a job that names or extends them itself. */
  public CorrectedSeries files() {
    CorrectedSeries files =
        new CorrectedSeries(raw.series, raw.sidecar)
            .broughtFrom(raw.stored)
            .gradients(gradients())
            .wholeNumbers(raw.labels && holdsWholeNumbers(raw.series));
    if (fit != null) {
      files.sidecar().addProperty("EpiUnwarpRealigned", true);
      if (!follows) {
        files
            .sidecar()
            .add(
                fit.replacesSlices ? "EpiUnwarpReplacedSlices" : "EpiUnwarpLostSlices",
                pairs(fit.lostSlices));
      }
    }
    return files;
  }

  private static JsonArray pairs(List<int[]> slices) {
    JsonArray pairs = new JsonArray();
    for (int volume = 0; volume < slices.size(); volume++) {
      for (int slice : slices.get(volume)) {
        JsonObject pair = new JsonObject();
        pair.addProperty("Volume", volume);
        pair.addProperty("Slice", slice);
        pairs.add(pair);
      }
    }
    return pairs;
  }

  /** The gradients as the head felt them. Each vector keeps its length. */
  public GradientTable gradients() {
    Fit found = fit;
    if (found == null) {
      return raw.gradients.turned(vector -> turnedBack(vector, unwarping.motion()));
    }
    double[] values = raw.gradients.writtenValues();
    double[][] vectors = raw.gradients.directions();
    if (values != null) {
      found.survey.relabelled.stream().forEach(volume -> values[volume] = 0);
    }
    if (vectors != null) {
      Arrays.setAll(vectors, volume -> turnedBack(vectors[volume], found.poses.get(volume)));
    }
    return new GradientTable(values, vectors);
  }

  private static double[] turnedBack(double[] vector, HeadMotion motion) {
    return Affine.rigid(motion.rotationDegrees(), new double[3])
        .inverse()
        .apply(vector[0], vector[1], vector[2]);
  }

  /** Passes every corrected volume to a writer, which it leaves open. */
  public void write(SeriesWriter writer, ProgressListener listener) {
    Fit found = fit;
    VolumeStream.Mapping linear =
        (volume, values) ->
            found == null ? unwarping.apply(values) : found.apply(volume, values, follows);
    Geometry grid = raw.series.geometry();
    MotionPage watching = fit == null || isPhase() ? null : new MotionPage(grid, fit.lostSlices);
    VolumeStream.Mapping mapping =
        (volume, values) -> {
          float[] corrected =
              isPhase()
                  ? Phase.move(values, grid, part -> linear.apply(volume, part))
                  : linear.apply(volume, values);
          if (watching != null) {
            watching.see(volume, values, corrected);
          }
          return corrected;
        };
    VolumeStream.run(raw.series, mapping, writer, remarks, listener);
    page = watching;
  }

  private boolean isPhase() {
    return raw.kind == ImageKind.PHASE && !raw.labels;
  }

  /** Empty unless the series was realigned. */
  public Optional<MotionTable> motion() {
    return Optional.ofNullable(fit)
        .map(found -> new MotionTable(found.poses, raw.series.geometry()));
  }

  public boolean hasPage() {
    return page != null;
  }

  /** The page by which to judge a realigned series, once that is written. A phase has none. */
  public Optional<String> page() {
    MotionPage seen = page;
    Fit found = fit;
    if (seen == null || found == null) {
      return Optional.empty();
    }
    MotionPage.LostSlices treatment =
        found.replacesSlices && !follows
            ? MotionPage.LostSlices.REPLACED
            : MotionPage.LostSlices.KEPT;
    return motion().map(table -> seen.html(raw.stem, table.columns(), treatment, remarks));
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
