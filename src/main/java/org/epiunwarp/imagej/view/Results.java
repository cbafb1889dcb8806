package org.epiunwarp.imagej.view;

import ij.ImagePlus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epiunwarp.engine.field.Solution;
import org.epiunwarp.imagej.image.Appearance;
import org.epiunwarp.imagej.image.FileImages;
import org.epiunwarp.job.ResultFiles;
import org.epiunwarp.job.series.SeriesCorrection;
import org.epiunwarp.job.source.reversed.PairFindings;
import org.epiunwarp.job.source.reversed.ReversedScans;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.ScanNames;
import org.epiunwarp.storage.Failures;
import org.epiunwarp.storage.StagedOutput;
import org.epiunwarp.storage.TemporaryFolder;
import org.jspecify.annotations.Nullable;

/**
 * A finished correction. Its images are made when they are asked for, from its results folder, so
 * they need none of the inputs' windows. Closing it removes a folder that was only temporary.
 */
public final class Results implements AutoCloseable {
  private static final String MARK = "epiunwarp.result";

  public final ReversedScans pair;
  public final Solution solution;
  public final Path folder;
  private final PairFindings found;

  /** Of each scan. */
  private final List<Appearance> looks;

  private final @Nullable TemporaryFolder temporary;

  public Results(
      PairFindings result,
      Path folder,
      @Nullable TemporaryFolder temporary,
      Function<Scan, Appearance> look) {
    found = result;
    pair = result.pair;
    solution = result.solution;
    this.folder = folder;
    this.temporary = temporary;
    looks =
        IntStream.range(0, pair.scans.size())
            .mapToObj(pair::onGrid)
            .map(look)
            .collect(Collectors.toList());
  }

  /** What the titles start with. */
  public String stem() {
    return looks.get(0).stem;
  }

  /** Scans of one name, as from one image, are told apart by their places. */
  private String stem(int scan) {
    String stem = looks.get(scan).stem;
    return looks.subList(0, scan).stream().anyMatch(look -> look.stem.equals(stem))
        ? stem + " " + ScanNames.of(scan)
        : stem;
  }

  /** A plot for each series that was realigned. */
  public List<ImagePlus> motion() {
    List<ImagePlus> plots = new ArrayList<>();
    for (int scan = 0; scan < looks.size(); scan++) {
      plots.addAll(MotionPlot.beside(folder.resolve(ResultFiles.corrected(scan)), stem(scan)));
    }
    return plots;
  }

  /** The pages on the series that were realigned. */
  public List<Path> motionPages() {
    return IntStream.range(0, looks.size())
        .mapToObj(scan -> folder.resolve(ResultFiles.motionPage(scan)))
        .filter(Files::exists)
        .collect(Collectors.toList());
  }

  boolean isSaved() {
    return temporary == null;
  }

  /** What a macro gets, in order. The last becomes the active image. */
  public List<ImagePlus> all(Progress listener) {
    List<ImagePlus> all = corrected(listener);
    all.addAll(combined(listener));
    all.addAll(motion());
    Collections.addAll(all, fieldMap(), convergence(), beforeAndAfter());
    return all;
  }

  /** Every volume of each scan. */
  public List<ImagePlus> corrected(Progress listener) {
    List<ImagePlus> images = new ArrayList<>();
    for (int scan = 0; scan < looks.size(); scan++) {
      images.add(
          withSelection(
              scan,
              read(
                  ResultFiles.corrected(scan),
                  stem(scan) + " corrected",
                  looks.get(scan),
                  listener)));
    }
    return images;
  }

  /** The one image from all scans and then, if it was asked for, the combined series. */
  public List<ImagePlus> combined(Progress listener) {
    List<ImagePlus> images = new ArrayList<>();
    images.add(
        withSelection(0, read(ResultFiles.COMBINED, stem() + " combined", looks.get(0), listener)));
    if (Files.exists(folder.resolve(ResultFiles.COMBINED_SERIES))) {
      images.add(
          read(ResultFiles.COMBINED_SERIES, stem() + " combined series", looks.get(0), listener));
    }
    return images;
  }

  private ImagePlus withSelection(int scan, ImagePlus result) {
    SeriesCorrection own = SeriesCorrection.ofOwn(found.field, pair.scans.get(scan), scan);
    return looks.get(scan).selectionGivenTo(result, own.points(0, pair.geometry));
  }

  private ImagePlus read(String file, String title, Appearance values, Progress listener) {
    return mark(
        looks.get(0).givenTo(FileImages.read(folder.resolve(file), title, listener), values));
  }

  public ImagePlus fieldMap() {
    return mark(FieldMapImage.of(stem() + " field map", found.field, looks.get(0)));
  }

  public ImagePlus convergence() {
    return mark(LivePlot.of(stem() + " convergence", solution.history));
  }

  public ImagePlus beforeAndAfter() {
    return mark(comparison().image(stem() + " before and after", looks.get(0)));
  }

  Comparison comparison() {
    return new Comparison(pair, solution.corrected(0), solution.corrected(1), solution.facts.gain);
  }

  Appearance look(int scan) {
    return looks.get(scan);
  }

  /** Copies the results folder, whole or not at all. */
  public void saveIn(Path destination, boolean overwrite) {
    try (StagedOutput output =
        StagedOutput.inFolder(destination, ResultFiles.all(), overwrite, Collections.emptyList())) {
      for (String name : ResultFiles.all()) {
        if (Files.exists(folder.resolve(name))) {
          Files.copy(folder.resolve(name), output.file(name));
        }
      }
      output.commit();
    } catch (IOException e) {
      throw Failures.writing(destination, e);
    }
  }

  @Override
  public void close() {
    if (temporary != null) {
      temporary.close();
    }
  }

  /** Keeps an image from being preselected as an input. */
  public static ImagePlus mark(ImagePlus image) {
    image.setProperty(MARK, true);
    return image;
  }

  public static boolean isResult(ImagePlus image) {
    return image.getProperty(MARK) != null;
  }
}
