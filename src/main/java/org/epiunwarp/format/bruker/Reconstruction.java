package org.epiunwarp.format.bruker;

import com.google.gson.JsonObject;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.scan.GradientTable;
import org.epiunwarp.scan.Origin;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.Sidecar;
import org.epiunwarp.storage.ImageNames;

/** One folder such as {@code 7/pdata/1}. It holds a scan for each echo and each complex part. */
final class Reconstruction implements Origin.Converted {
  private static final int LONGEST_NAME = 60;
  private static final int KEY_LETTERS = 8;

  final Path pixels;
  final Parameters visu;
  final Frames frames;
  final Slab slab;
  final Method method;

  private final Path scan;

  /** Its number among the scan's reconstructions. */
  private final String number;

  private final String stem;

  Reconstruction(Path folder) {
    pixels = folder.resolve(ImageNames.PARAVISION_PIXELS);
    visu = Parameters.read(folder.resolve(ImageNames.PARAVISION_HEADER));
    frames = new Frames(visu);
    slab = new Slab(visu, frames);
    Path whole = folder.toAbsolutePath().normalize();
    boolean inPlace = whole.resolveSibling("").endsWith(ParaVision.RECONSTRUCTIONS);
    scan = inPlace ? whole.resolve("../..").normalize() : whole;
    number = inPlace ? String.valueOf(whole.getFileName()) : "1";
    method = new Method(scan, visu);
    String plain = (scan.getFileName() + "_" + method.protocol()).replaceAll("[^A-Za-z0-9-]+", "_");
    stem =
        plain.substring(0, Math.min(plain.length(), LONGEST_NAME)).replaceAll("^_|_$", "")
            + (number.equals("1") ? "" : "_p" + number.replaceAll("\\W", "_"));
  }

  List<Scan> scans(Path named) {
    List<Scan> scans = new ArrayList<>();
    for (int echo = 0; echo < frames.length(Frames.ECHO); echo++) {
      for (int part = 0; part < frames.length(Frames.COMPLEX); part++) {
        scans.add(scan(named, echo, part));
      }
    }
    return scans;
  }

  private Scan scan(Path named, int echo, int part) {
    int[] volumes = frames.volumes(echo, part);
    String type = imageType(volumes[0], part);
    String title =
        stem
            + (frames.length(Frames.ECHO) > 1 ? "_e" + (echo + 1) : "")
            + (frames.length(Frames.COMPLEX) > 1 ? "_" + type.toLowerCase(Locale.ROOT) : "");
    JsonObject json = method.sidecar();
    json.add(
        "ImageType", JsonFiles.array(Arrays.asList(isDerived() ? "DERIVED" : "ORIGINAL", type)));
    double folderNumber = Numbers.parse(String.valueOf(scan.getFileName()));
    Method.put(
        json,
        "SeriesNumber",
        folderNumber > 0 ? folderNumber : visu.number("VisuExperimentNumber", 0, 0));
    Method.put(json, "EchoNumber", frames.length(Frames.ECHO) > 1 ? echo + 1 : 0);
    Method.put(json, "EchoTime", Numbers.parse(frames.word("VisuAcqEchoTime", volumes[0])) / 1000);
    if (isFieldMap()) {
      json.addProperty("Units", "Hz");
    }
    Sidecar sidecar = Sidecar.of(title, json);
    Path table = method.hasGradients() && !isDerived() ? method.file() : null;
    return new Scan(
        new Origin(named, pixels, table, table, title, this),
        () -> new FrameSeries(title, this, volumes),
        () -> sidecar,
        series -> table == null ? GradientTable.NONE : method.gradients(frames, slab, volumes));
  }

  /** Tensors, and the parameters of a fit such as T2. */
  private boolean isDerived() {
    return frames.has("FG_DTI")
        || frames.has("FG_ISA")
        || visu.text("VisuSeriesTypeId").matches("DERIVED_(DTI|ISA)");
  }

  private boolean isFieldMap() {
    return visu.text("VisuCoreFrameType").equals("FIELD_MAP");
  }

  /** In DICOM's words. */
  private String imageType(int frame, int part) {
    if (isDerived() || !slab.isRegular || isFieldMap()) {
      return isDerived() ? "QUANTITY" : slab.isRegular ? "FIELDMAPHZ" : "LOCALIZER";
    }
    if (frames.length(Frames.COMPLEX) > 1) {
      return part == 0 ? "REAL" : "IMAGINARY";
    }
    String stated = frames.word("VisuCoreFrameType", frame).replace("IMAGINERY", "IMAGINARY");
    return stated.matches("(PHASE|REAL|IMAGINARY)_IMAGE")
        ? stated.replace("_IMAGE", "")
        : "MAGNITUDE";
  }

  @Override
  public String series() {
    return study() + "/" + scan.getFileName() + "/" + number;
  }

  @Override
  public String study() {
    String uid = visu.text("VisuStudyUid");
    byte[] key =
        (uid.isEmpty() ? String.valueOf(scan.getParent()) : uid).getBytes(StandardCharsets.UTF_8);
    return UUID.nameUUIDFromBytes(key).toString().substring(0, KEY_LETTERS);
  }

  @Override
  public List<Path> headers() {
    return Stream.of(visu.file, method.file(), scan.resolve("acqp"))
        .filter(Files::exists)
        .collect(Collectors.toList());
  }

  @Override
  public List<Remark> remarks() {
    List<Remark> remarks = new ArrayList<>();
    if (!slab.isRegular) {
      remarks.add(
          BrukerCause.SLICES_IRREGULAR.say(
              "its slices are not parallel and evenly spaced, so it is taken as a plain stack, with no place in the scanner."));
    }
    if (method.phaseAxis() >= 0 && !method.reversal().isEmpty()) {
      remarks.add(
          BrukerCause.TAKEN_AS_REVERSED.say(
              "by %s it is the reversed scan%s. ParaVision does not say which way the other runs, so the sign of a field in Hz is a convention.",
              method.reversal(),
              method.isMirrored() ? ", stored mirrored, and was flipped back" : ""));
    }
    if (isFieldMap()) {
      remarks.add(
          BrukerCause.MAP_SIGN_UNKNOWN.say(
              "ParaVision does not say which way a positive field shifts an image. If the result looks worse than the scan, give the opposite direction with %s.",
              Option.PE));
    }
    remarks.replaceAll(remark -> remark.about(stem));
    return remarks;
  }
}
