package org.epiunwarp.job.source.map;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epiunwarp.InputException;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.map.MapEstimate;
import org.epiunwarp.format.ScanFiles;
import org.epiunwarp.job.Memory;
import org.epiunwarp.job.source.FieldSource;
import org.epiunwarp.job.source.MapPart;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Refused;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.storage.ImageNames;

/**
 * The images of one gradient-echo map: a phase difference, two phases or a frequency, and any
 * magnitudes.
 */
public final class GradientEchoMap implements FieldSource {
  /** What the estimate holds at a time. */
  private static final long BYTES_PER_VOXEL = 110;

  private static final Pattern BIDS_ENDING =
      Pattern.compile("(?i)(^|_)(magnitude[12]?|phasediff|phase[12]|fieldmap)$");
  private static final Pattern CONVERTERS_ENDING =
      Pattern.compile("(?i)(_e\\d+)?(_ph|_fieldmaphz|_real)?$");

  private final List<Scan> images;

  /** Takes them in any order. */
  public GradientEchoMap(List<Scan> images) {
    this.images = new ArrayList<>(images);
    this.images.sort(
        Comparator.<Scan>comparingDouble(image -> image.sidecar().number("EchoTime", 0))
            .thenComparing(image -> image.origin.stem()));
  }

  /** What a user named, with the images that lie beside each under the same name. */
  public static GradientEchoMap named(List<Path> paths, ScanFiles files) {
    Map<Path, Scan> found = new LinkedHashMap<>();
    for (Path path : paths) {
      List<Scan> held = files.everything(path);
      held.forEach(
          image ->
              found.putIfAbsent(
                  image.origin.image.toAbsolutePath().normalize().resolve(image.origin.stem()),
                  image));
      if (held.get(0).origin.converted == null) {
        held.get(0).series();
        beside(held.get(0))
            .forEach(
                image ->
                    found.putIfAbsent(
                        image
                            .origin
                            .image
                            .toAbsolutePath()
                            .normalize()
                            .resolve(image.origin.stem()),
                        image));
      }
    }
    List<Scan> all = new ArrayList<>(found.values());
    // A scanner's whole export may have been named.
    all.removeIf(image -> image.origin.converted != null && isEchoPlanar(image));
    return new GradientEchoMap(all.isEmpty() ? new ArrayList<>(found.values()) : all);
  }

  private static boolean isEchoPlanar(Scan image) {
    return image.sidecar().texts("ScanningSequence").stream().anyMatch(text -> text.contains("EP"));
  }

  private static List<Scan> beside(Scan image) {
    File[] files = image.origin.image.toAbsolutePath().resolveSibling("").toFile().listFiles();
    return Stream.of(files == null ? new File[0] : files)
        .map(File::toPath)
        .filter(file -> ImageNames.endsWith(file, ".nii", ".nii.gz"))
        .sorted()
        .map(ScanFiles::open)
        .filter(
            other ->
                Objects.equals(
                    true,
                    Scan.unlessBroken(() -> belongTogether(image, other) && !isEchoPlanar(other))))
        .collect(Collectors.toList());
  }

  /**
   * By their names, or as Siemens numbers a map: its magnitudes, and in the next series its phase.
   */
  public static boolean belongTogether(Scan one, Scan other) {
    boolean named = base(one).equals(base(other));
    double later = other.sidecar().seriesNumber() - one.sidecar().seriesNumber();
    int phases =
        (MapPart.of(other) == MapPart.PHASE ? 1 : 0) - (MapPart.of(one) == MapPart.PHASE ? 1 : 0);
    boolean numbered =
        (later == 0 || later == phases)
            && one.sidecar()
                .texts("SeriesDescription")
                .equals(other.sidecar().texts("SeriesDescription"))
            && !one.origin.stem().startsWith("sub-");
    return (named || numbered) && one.geometry().isSameAs(other.geometry());
  }

  /** What the names of one map's images share, with their folder. */
  private static String base(Scan image) {
    String stem = image.origin.stem();
    String base = BIDS_ENDING.matcher(stem).replaceFirst("_bids");
    return image.origin.image.toAbsolutePath().normalize().resolveSibling("")
        + "/"
        + CONVERTERS_ENDING.matcher(base).replaceFirst("");
  }

  /** The files that it reads. */
  public List<Path> files() {
    return images.stream()
        .flatMap(image -> ImageNames.withCompanions(image.origin.named).stream())
        .collect(Collectors.toList());
  }

  private List<Scan> of(MapPart part) {
    return images.stream().filter(image -> MapPart.of(image) == part).collect(Collectors.toList());
  }

  /** Two phases of one echo time are those of two maps. */
  private boolean hasTwoEchoes() {
    double[] times = Reading.echoTimes(of(MapPart.PHASE));
    return times.length == 2 && times[0] != times[1];
  }

  /** Whether its headers alone promise a field. A scan with one phase, or with many, is no map. */
  public boolean isWhole() {
    List<Scan> phases = of(MapPart.PHASE);
    return of(MapPart.FREQUENCY).size() == 1
        || hasTwoEchoes()
        || (phases.size() == 1
            && (of(MapPart.MAGNITUDE).size() == 2
                || !phases.get(0).sidecar().texts("EchoTime2").isEmpty()));
  }

  @Override
  public MapFindings find(Progress progress) {
    progress.progress(0, "Reading");
    List<Scan> magnitudes = of(MapPart.MAGNITUDE);
    List<Scan> measured = of(MapPart.PHASE).isEmpty() ? of(MapPart.FREQUENCY) : of(MapPart.PHASE);
    if (measured.isEmpty()) {
      // Where nothing is declared, only a magnitude is never negative.
      magnitudes.stream()
          .filter(image -> Rows.hasNegative(image.series().firstVolume()))
          .forEach(measured::add);
      magnitudes.removeAll(measured);
    }
    int most = hasTwoEchoes() ? 2 : 1;
    if (measured.isEmpty() || measured.size() > most) {
      throw InputException.of(
          Refusal.BAD_FIELD,
          images.stream()
              .map(image -> image.origin.title)
              .limit(6)
              .collect(Collectors.joining(", ")),
          "%s. Give one map: a phase difference, two phases or a field in Hz, with its magnitude.",
          measured.isEmpty()
              ? "there is no phase or field here"
              : "here are the images of several maps");
    }
    Scan first = measured.get(0);
    Memory.require(BYTES_PER_VOXEL * first.geometry().voxels(), "Fitting " + first.name());
    if (first.geometry().size(1) < 2) {
      throw InputException.of(
          Refusal.BAD_IMAGE, first.name(), "it has a single row of voxels. Give the whole map.");
    }
    Remarks remarks = new Remarks();
    Reading reading = new Reading(measured, magnitudes, remarks);
    if (reading.magnitude == null) {
      remarks.add(
          MapSourceCause.NO_MAGNITUDE.say(
              "The map has no magnitude image, so no run can be aligned to it or checked against it. Add that image."));
    }
    try {
      MapEstimate estimate =
          new MapEstimate(
              reading.grid.layout(1),
              reading.hertz,
              reading.period,
              reading.magnitude,
              progress.part(0.1, 1));
      remarks.addAll(estimate.remarks.all());
      return new MapFindings(images, reading, estimate, remarks);
    } catch (Refused e) {
      throw new InputException(e.remark.about(first.name())).causedBy(e);
    }
  }
}
