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
import org.epiunwarp.Correction;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.imagej.image.Appearance;
import org.epiunwarp.imagej.image.FileImages;
import org.epiunwarp.job.correct.CorrectJob;
import org.epiunwarp.job.correct.ResultFiles;
import org.epiunwarp.job.pair.Scan;
import org.epiunwarp.job.pair.ScanPair;
import org.epiunwarp.scan.ScanNames;
import org.epiunwarp.scan.Volumes;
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

  public final ScanPair pair;
  public final Correction correction;
  public final Path folder;

  /** Of each scan. */
  private final List<Appearance> looks;

  private final @Nullable TemporaryFolder temporary;

  public Results(
      CorrectJob.Result result,
      Path folder,
      @Nullable TemporaryFolder temporary,
      Function<Scan, Appearance> look) {
    pair = result.pair;
    correction = result.correction;
    this.folder = folder;
    this.temporary = temporary;
    looks = pair.scans.all.stream().map(look).collect(Collectors.toList());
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
  public List<ImagePlus> all(ProgressListener listener) {
    List<ImagePlus> all = corrected(listener);
    all.addAll(combined(listener));
    all.addAll(motion());
    Collections.addAll(all, fieldMap(), convergence(), beforeAndAfter());
    return all;
  }

  /** Every volume of each scan. */
  public List<ImagePlus> corrected(ProgressListener listener) {
    List<ImagePlus> images = new ArrayList<>();
    for (int scan = 0; scan < looks.size(); scan++) {
      images.add(
          read(ResultFiles.corrected(scan), stem(scan) + " corrected", looks.get(scan), listener));
    }
    return images;
  }

  /** The one image from all scans and then, if it was asked for, the combined series. */
  public List<ImagePlus> combined(ProgressListener listener) {
    List<ImagePlus> images = new ArrayList<>();
    images.add(read(ResultFiles.COMBINED, stem() + " combined", looks.get(0), listener));
    if (Files.exists(folder.resolve(ResultFiles.COMBINED_SERIES))) {
      images.add(
          read(ResultFiles.COMBINED_SERIES, stem() + " combined series", looks.get(0), listener));
    }
    return images;
  }

  private ImagePlus read(String file, String title, Appearance values, ProgressListener listener) {
    return mark(
        looks.get(0).givenTo(FileImages.read(folder.resolve(file), title, listener), values));
  }

  public ImagePlus fieldMap() {
    return mark(FieldMapImage.of(stem() + " field map", pair, correction, looks.get(0)));
  }

  public ImagePlus convergence() {
    return mark(LivePlot.of(stem() + " convergence", correction.history()));
  }

  public ImagePlus beforeAndAfter() {
    return mark(comparison().image(stem() + " before and after", looks.get(0)));
  }

  Comparison comparison() {
    return new Comparison(
        pair,
        Volumes.values(correction.firstCorrected()),
        Volumes.values(correction.secondCorrected()),
        correction.gain());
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
