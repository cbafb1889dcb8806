package org.epiunwarp.imagej.image;

import ij.ImagePlus;
import ij.ImageStack;
import ij.VirtualStack;
import ij.plugin.DICOM;
import ij.process.ImageProcessor;
import java.io.File;
import java.lang.ref.SoftReference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.epiunwarp.InputException;
import org.epiunwarp.format.dicom.Conversion;
import org.epiunwarp.format.dicom.Dcm2niix;
import org.epiunwarp.format.dicom.ScannerFiles;
import org.epiunwarp.format.dicom.mosaic.PlaneHeader;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Refusal;
import org.jspecify.annotations.Nullable;

/**
 * The DICOM files behind an image that ImageJ or SCIFIO opened. Those readers know no vendor's way
 * of storing EPI, so the files go through dcm2niix wherever they can.
 */
final class DicomSource {
  private static final String CONVERTED = "epiunwarp.converted";

  /** How ImageJ labels a plane from a folder of files with several frames. */
  private static final Pattern FRAME = Pattern.compile("(.*):(\\d{1,9})");

  private static final Pattern SCIFIO_INFO =
      Pattern.compile("(?m)^(File format: DICOM|0028,0010 )");

  private final ImagePlus image;

  /** For each file, its frames' numbers with those of the image's planes that show them. */
  private final Map<Path, Map<Integer, Integer>> files = new LinkedHashMap<>();

  DicomSource(ImagePlus image) {
    this.image = image;
    File source = FileImages.sourceOf(image);
    for (int plane = 1; source != null && plane <= image.getStackSize(); plane++) {
      File file = source.isFile() ? source : new File(source, fileName(plane));
      int frame = source.isFile() ? plane : 1;
      Matcher framed = FRAME.matcher(file.getPath());
      if (!file.isFile() && framed.matches()) {
        file = new File(framed.group(1));
        frame = Integer.parseInt(framed.group(2));
      }
      if (!file.isFile() || (files.isEmpty() && !ScannerFiles.needsConverting(file.toPath()))) {
        files.clear();
        return;
      }
      files.computeIfAbsent(file.toPath(), unused -> new HashMap<>()).put(frame, plane);
    }
  }

  private String fileName(int plane) {
    ImageStack stack = image.getStack();
    String name =
        stack.getClass() == VirtualStack.class
            ? ((VirtualStack) stack).getFileName(plane)
            : stack.getSliceLabel(plane);
    return name == null ? "" : name.split("\n", 2)[0];
  }

  boolean isDicom() {
    // A copy of SCIFIO's image, or of a folder's frames, keeps nothing else that tells its kind.
    return !files.isEmpty()
        || headerText(1) != null
        || SCIFIO_INFO.matcher(String.valueOf(image.getInfoProperty())).find()
        || fileName(1).matches("(?i).*\\.(dcm|ima):\\d+");
  }

  /**
   * Each scan in the image, with its metadata attached.
   *
   * @param slices of a mosaic whose header does not say, or 0
   */
  List<ImagePlus> scans(int slices, Progress listener) {
    if (files.isEmpty()) {
      return unpacked(
          slices,
          "its files are not known",
          "Open them with Plugins > EPI Unwarp > Open and Save > Open DICOM.");
    }
    if (!Dcm2niix.isInstalled()) {
      try {
        return unpacked(slices, "dcm2niix was not found", "");
      } catch (InputException notPlain) {
        // Its own refusal says how to get it.
        Dcm2niix.find();
      }
    }
    Object kept = image.getProperty(CONVERTED);
    Converted earlier =
        kept instanceof Converted && ((Converted) kept).pixels == checksum()
            ? (Converted) kept
            : null;
    List<ImagePlus> scans = earlier == null ? null : earlier.scans.get();
    if (scans == null) {
      if (isEdited()) {
        return unpacked(
            slices,
            "its pixels are no longer those of its files",
            "Open them with Plugins > EPI Unwarp > Open and Save > Open DICOM, and edit that image.");
      }
      scans = convert(listener);
      image.setProperty(CONVERTED, new Converted(checksum(), scans));
    }
    return scans;
  }

  /** Spares a dialog from converting again at each change. */
  private static final class Converted {
    final int pixels;
    final SoftReference<List<ImagePlus>> scans;

    Converted(int pixels, List<ImagePlus> scans) {
      this.pixels = pixels;
      this.scans = new SoftReference<>(scans);
    }
  }

  private int checksum() {
    ImageStack stack = image.getStack();
    return stack.isVirtual()
        ? Objects.hash(files, image.changes)
        : Arrays.deepHashCode(stack.getImageArray());
  }

  private List<ImagePlus> convert(Progress listener) {
    List<Path> all = new ArrayList<>(files.keySet());
    // SCIFIO opens a whole series by one of its files.
    boolean series = all.size() == 1 && image.getStackSize() > fileHeader(all.get(0)).frames();
    return FileImages.converted(
        () -> series ? Conversion.ofScan(all.get(0), listener) : Conversion.ofFiles(all, listener),
        listener);
  }

  private boolean isEdited() {
    if (image.getStack().isVirtual()) {
      return image.changes;
    }
    for (Map.Entry<Path, Map<Integer, Integer>> file : files.entrySet()) {
      DICOM stored = new DICOM();
      stored.open(file.getKey().toString());
      if (stored.getWidth() == 0 || stored.getStackSize() < file.getValue().size()) {
        // Another reader opened it, so there is nothing to compare with.
        return image.changes;
      }
      for (int frame = 1; frame <= stored.getStackSize(); frame++) {
        Integer plane = file.getValue().get(frame);
        if (plane == null
            || stored.getWidth() != image.getWidth()
            || !Arrays.equals(values(stored, frame), values(image, plane))) {
          return image.changes || headerText(1) != null || plane == null;
        }
      }
    }
    return false;
  }

  private static float[] values(ImagePlus image, int plane) {
    ImageProcessor pixels = image.getStack().getProcessor(plane);
    pixels.setCalibrationTable(image.getCalibration().getCTable());
    return (float[]) pixels.convertToFloat().getPixels();
  }

  private List<ImagePlus> unpacked(int slices, String obstacle, String cure) {
    List<PlaneHeader> headers =
        new ArrayList<>(Collections.nCopies(image.getStackSize(), new PlaneHeader("")));
    for (int plane = 1; files.isEmpty() && plane <= headers.size(); plane++) {
      headers.set(plane - 1, new PlaneHeader(String.valueOf(headerText(plane))));
    }
    files.forEach(
        (file, planes) -> {
          PlaneHeader header = fileHeader(file);
          planes.values().forEach(plane -> headers.set(plane - 1, header));
        });
    return DicomStack.scansIn(
        image,
        headers,
        slices,
        doubt ->
            InputException.of(
                Refusal.BAD_IMAGE,
                image.getTitle(),
                "%s, so only dcm2niix can put it in order, but %s. %s",
                doubt,
                obstacle,
                cure));
  }

  private static PlaneHeader fileHeader(Path file) {
    return new PlaneHeader(String.valueOf(new DICOM().getInfo(file.toString())))
        .completedFrom(file);
  }

  /** Scanners name their folders after the patient, and ImageJ its windows after folders. */
  String anonymous(String title) {
    return (files.isEmpty()
            ? new PlaneHeader(String.valueOf(headerText(1)))
            : fileHeader(files.keySet().iterator().next()))
        .anonymous(title);
  }

  /** The place in the scanner of the plane that the window shows, or NaNs. */
  double[] shownPosition() {
    PlaneHeader header = new PlaneHeader(String.valueOf(headerText(image.getCurrentSlice())));
    return header.holdsManySlices() ? new double[] {Double.NaN, 0, 0} : header.position();
  }

  /** A stack from a folder has a header in each label, and a single file has one in its Info. */
  private @Nullable String headerText(int plane) {
    ImageStack stack = image.getStack();
    if (stack.isVirtual()
        && isHeader(image.getInfoProperty())
        && !isHeader(stack.getSliceLabel(plane))) {
      stack.getProcessor(plane);
    }
    String label = stack.getSliceLabel(plane);
    return isHeader(label)
        ? label
        : isHeader(image.getInfoProperty()) ? image.getInfoProperty() : null;
  }

  private static boolean isHeader(@Nullable String text) {
    return text != null && text.contains("\n0028,0010  ");
  }
}
