package org.epiunwarp.imagej.image;

import ij.ImagePlus;
import ij.measure.Calibration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epiunwarp.InputException;
import org.epiunwarp.format.dicom.mosaic.PlaneHeader;
import org.epiunwarp.format.tiff.StackSeries;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Sidecar;
import org.epiunwarp.storage.ImageNames;
import org.jspecify.annotations.Nullable;

/** Puts one DICOM series in order from its headers alone: Siemens mosaics, or plain slices. */
public final class DicomStack {
  /** Of the step between slices. */
  private static final double UNEVEN = 0.05;

  private final ImagePlus image;
  private final List<PlaneHeader> headers;

  /** The series' planes in the image, counted from 1. */
  private final List<Integer> planes;

  private final Function<String, InputException> refusal;

  private DicomStack(
      ImagePlus image,
      List<PlaneHeader> headers,
      List<Integer> planes,
      Function<String, InputException> refusal) {
    this.image = image;
    this.headers = headers;
    this.planes = planes;
    this.refusal = refusal;
  }

  /**
   * A view of each series in an image, with its metadata attached.
   *
   * @param headers one for each plane
   * @param tiles of a mosaic, or 0 to go by its header
   * @param refusal is given what keeps the headers from proving the order
   */
  public static List<ImagePlus> scansIn(
      ImagePlus image,
      List<PlaneHeader> headers,
      int tiles,
      Function<String, InputException> refusal) {
    List<Integer> all =
        IntStream.rangeClosed(1, headers.size()).boxed().collect(Collectors.toList());
    List<List<Integer>> series = grouped(all, plane -> headers.get(plane - 1).series());
    List<ImagePlus> scans = new ArrayList<>();
    for (List<Integer> planes : series) {
      String title =
          series.size() == 1
              ? image.getTitle()
              : ImageNames.stem(image.getTitle()) + " " + (scans.size() + 1);
      scans.add(new DicomStack(image, headers, planes, refusal).scan(title, tiles));
    }
    return scans;
  }

  private static List<List<Integer>> grouped(List<Integer> planes, Function<Integer, String> key) {
    return new ArrayList<>(
        planes.stream()
            .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
            .values());
  }

  private PlaneHeader header(int plane) {
    return headers.get(plane - 1);
  }

  private ImagePlus scan(String title, int tiles) {
    PlaneHeader first = header(planes.get(0));
    for (int plane : planes) {
      String doubt = header(plane).doubt();
      if (doubt != null || !header(plane).isLike(first)) {
        throw refusal.apply(
            doubt != null ? doubt : "its pictures differ in echo, kind or orientation");
      }
    }
    return first.isMosaic() ? mosaics(title, tiles > 0 ? tiles : first.tiles()) : slices(title);
  }

  private ImagePlus mosaics(String title, int tiles) {
    PlaneHeader header = header(planes.get(0));
    if (tiles == 0 || !header.hasSize(image.getWidth(), image.getHeight())) {
      throw refusal.apply("it is a Siemens mosaic whose header does not give its tiles");
    }
    int[] numbers = planes.stream().mapToInt(plane -> plane).toArray();
    ImagePlus view = Unpacked.mosaic(Unpacked.reordered(image, 1, numbers), tiles);
    return described(view, title, planes, header.sliceSpacing(), header.mosaicNormal());
  }

  /** Scanners store a series either volume by volume or slice by slice. */
  private ImagePlus slices(String title) {
    List<List<Integer>> places =
        grouped(planes, plane -> Arrays.toString(header(plane).position()));
    int slices = places.size();
    int volumes = places.get(0).size();
    double[] across = step(places.get(0), places.get(slices - 1));
    List<Integer> start = places.get(0);
    places.sort(Comparator.comparingDouble(place -> dot(step(start, place), across)));
    double[] step = step(places.get(0), places.get(Math.min(1, slices - 1)));
    double depth = Math.sqrt(dot(step, step));
    for (int k = 1; k < slices; k++) {
      double uneven =
          Math.abs(dot(step(places.get(k - 1), places.get(k)), step) / (depth * depth) - 1);
      if (places.get(k).size() != volumes || !(uneven < UNEVEN)) {
        throw refusal.apply("its slices are unevenly spaced, or some are missing");
      }
    }
    if (slices == 1 && (volumes > 1 || !header(planes.get(0)).isTooSmallForTiles())) {
      throw refusal.apply("its pictures lie in one place and may be tiled");
    }
    int[] order = new int[planes.size()];
    Arrays.setAll(order, i -> places.get(i % slices).get(i / slices));
    double[] normal = Arrays.stream(step).map(mm -> mm / depth).toArray();
    return described(Unpacked.reordered(image, slices, order), title, places.get(0), depth, normal);
  }

  private double[] step(List<Integer> from, List<Integer> to) {
    double[] a = header(from.get(0)).position();
    double[] b = header(to.get(0)).position();
    return new double[] {b[0] - a[0], b[1] - a[1], b[2] - a[2]};
  }

  private static double dot(double[] a, double[] b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  }

  /** Takes the first plane of each volume, and the slices' spacing and direction. */
  private ImagePlus described(
      ImagePlus view, String title, List<Integer> firstPlanes, double depth, double[] normal) {
    PlaneHeader header = header(firstPlanes.get(0));
    view.setTitle(title);
    Calibration calibration = view.getCalibration();
    // ImageJ takes the depth from the first and the last plane, which is wrong for a series.
    calibration.pixelDepth = depth > 0 ? depth : calibration.pixelWidth;
    calibration.frameInterval = header.repetitionTime();
    Geometry plain = new StackSeries(title, view).geometry();
    // Cropping or scaling outdates the header's place and its readout time.
    boolean resized = !header.hasSize(image.getWidth(), image.getHeight());
    Sidecar sidecar = resized ? Sidecar.EMPTY : Sidecar.of(title, header.sidecar(plain));
    new Metadata(sidecar, bValues(firstPlanes), null, null)
        .attachTo(view, resized ? plain : header.geometry(plain, normal));
    return view;
  }

  private @Nullable String bValues(List<Integer> firstPlanes) {
    double[] values = firstPlanes.stream().mapToDouble(plane -> header(plane).bValue()).toArray();
    return Arrays.stream(values).anyMatch(Double::isNaN)
        ? null
        : Arrays.stream(values)
            .mapToObj(b -> Numbers.text(b, 6))
            .collect(Collectors.joining(" ", "", "\n"));
  }
}
