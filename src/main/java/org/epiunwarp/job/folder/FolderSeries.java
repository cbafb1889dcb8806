package org.epiunwarp.job.folder;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.epiunwarp.InputException;
import org.epiunwarp.format.CorrectedSeries;
import org.epiunwarp.job.plan.Candidate;
import org.epiunwarp.scan.ImageKind;
import org.epiunwarp.scan.Purpose;
import org.epiunwarp.scan.Scan;
import org.jspecify.annotations.Nullable;

/** An image in a scanner's folder, as it lay there or as it was converted. */
final class FolderSeries extends Candidate {
  /** The names that Siemens, GE, Philips, UIH, Canon and Bruker give the sequences. */
  private static final Pattern ECHO_PLANAR =
      Pattern.compile(
          "(?i)\\bEP\\b|ep(se|fid|_b\\d|[23]d)|epi(?![a-z]{3})|DwiSE|\\b(FMRI|DIFFUSION)\\b");

  /** In pixels. Philips calls EPI plain SE or GR, but no other sequence shifts fat this far. */
  private static final double LEAST_FAT_SHIFT = 5;

  private static final Pattern STRUCTURAL =
      Pattern.compile(
          "(?i)(?<![a-z])(s|3d)?T[12]w?(?![a-z\\d*]|[_ -]?(star|map))|MP2?[_ -]?RAGE|SPGR|BRAVO|anat|struct");
  private static final int FEWEST_STRUCTURAL_SLICES = 20;

  private static final int LEAST_TENSOR_VOLUMES = 7;

  private static final Pattern MAP_NAME =
      Pattern.compile(
          "(?i).*[_-](ADC|FA|ColFA|TRACEW?|TENSOR)|.*(Apparent.Diffusion|Fractional.Aniso).*");

  /** The suffixes by which the parts of one run differ. */
  private static final Pattern PART =
      Pattern.compile(
          "(?i)[_ -](sbref|e\\d+|echo-\\d+|part-\\w+?|ph|pha|real|imaginary|bold|dwi)(?=_|$)");

  /** The file's name without its extension, or the converted series' name. */
  final String stem;

  /** Its number on the scanner, or NaN. */
  final double number;

  FolderSeries(Scan scan, String name) {
    super(scan, name);
    stem = scan.origin.stem();

    number = sidecar().seriesNumber();
  }

  /** Whether it could be an image of a gradient-echo map. Its neighbours decide. */
  boolean mayBeOfMap() {
    List<String> types = sidecar().texts("ImageType");
    boolean declared =
        scan.kind() == ImageKind.FIELD_MAP
            || stem.matches("sub-.*_(magnitude[12]?|phasediff|phase[12]|fieldmap)");
    return (declared || !mayBeEchoPlanar(types))
        && Objects.equals(true, Scan.unlessBroken(() -> scan.volumes() <= 2));
  }

  /** Whether it is a T1- or T2-weighted volume that is not echo-planar, by what it is called. */
  boolean isStructuralScan() {
    return STRUCTURAL.matcher(String.join(" ", stem, description(), protocol.sequence)).find()
        && scan.origin.bval == null
        && (protocol.sequence.isEmpty()
            ? sidecar().texts("PhaseEncodingDirection").isEmpty()
                && !NamedDirections.mayGiveOne(this)
            : !mayBeEchoPlanar(sidecar().texts("ImageType")))
        && scan.showsAnatomy()
        && !isLocaliser()
        && Objects.equals(
            true,
            Scan.unlessBroken(
                () ->
                    scan.volumes() == 1
                        && Arrays.stream(geometry().size())
                            .allMatch(size -> size >= FEWEST_STRUCTURAL_SLICES)));
  }

  private boolean isLocaliser() {
    // A functional localiser is a run like any other.
    boolean echoPlanar =
        protocol.sequence.isEmpty()
            ? scan.purpose() == Purpose.FUNCTION
            : mayBeEchoPlanar(sidecar().texts("ImageType"));
    return sidecar().texts("ImageType").contains("LOCALIZER")
        || (!echoPlanar && description().matches("(?i).*(locali[sz]er|scout|survey).*"));
  }

  /** Why it is no series to correct, or null if it is one. */
  @Nullable String unfitness() {
    List<String> types = sidecar().texts("ImageType");
    if (isLocaliser()) {
      return "it is a localiser";
    }
    if (!sidecar().texts("Modality").stream().allMatch("MR"::equalsIgnoreCase)) {
      return "it is no MR image";
    }
    if (scan.kind() == ImageKind.FIELD_MAP) {
      return "it is " + scan.kind().words;
    }
    // Some exports call everything derived, but no map has a tensor's worth of gradients.
    boolean gradients = scan.origin.bvec != null && scan.volumes() >= LEAST_TENSOR_VOLUMES;
    if (!gradients
        && (scan.kind() == ImageKind.DERIVED
            || (isNamedAsMap() && scan.volumes() < LEAST_TENSOR_VOLUMES))) {
      return "it is " + ImageKind.DERIVED.words;
    }
    if (!mayBeEchoPlanar(types)) {
      return "it is not echo-planar";
    }
    try {
      return CorrectedSeries.isMarked(scan) ? "it is corrected already" : null;
    } catch (InputException unreadable) {
      if (isKnownEchoPlanar() || NamedDirections.mayGiveOne(this)) {
        throw unreadable;
      }
      return "it cannot be read, and nothing says that it is an echo-planar scan";
    }
  }

  private boolean isNamedAsMap() {
    return MAP_NAME.matcher(stem).matches();
  }

  /** A sidecar that was written by hand names no sequence, and leaves it to the direction. */
  private boolean mayBeEchoPlanar(List<String> types) {
    return protocol.sequence.isEmpty()
        || scan.origin.bval != null
        || ECHO_PLANAR.matcher(protocol.sequence + " " + String.join(" ", types)).find()
        || sidecar().number("WaterFatShift", 0) >= LEAST_FAT_SHIFT;
  }

  /**
   * Whether anything shows that it needs correcting, so that having no field is worth a warning.
   */
  boolean isKnownEchoPlanar() {
    return !protocol.sequence.isEmpty()
        || scan.origin.bval != null
        || direction() != null
        || !sidecar().texts("PhaseEncodingAxis").isEmpty();
  }

  /** What the operator called it. */
  String description() {
    List<String> texts = sidecar().texts("SeriesDescription");
    return texts.isEmpty() ? stem : texts.get(0);
  }

  /** The names that may tell its direction, the most telling first. */
  List<String> labels() {
    List<String> labels = new ArrayList<>(Arrays.asList(description(), stem));
    labels.addAll(sidecar().texts("ProtocolName"));
    if (scan.origin.converted == null && name.contains("/")) {
      labels.add(String.valueOf(scan.origin.image.resolveSibling("").getFileName()));
    }
    return labels;
  }

  /** Whether the two are echoes, phase and magnitude, or a run and its single-band reference. */
  boolean isPartOfRunWith(FolderSeries other) {
    boolean otherPart =
        scan.kind() != other.scan.kind()
            || isReference() != other.isReference()
            || Math.abs(protocol.echoTime - other.protocol.echoTime) > 0;
    if (!otherPart || !sharesGrid(other) || opposes(other) || crosses(other)) {
      return false;
    }
    if (number == other.number || whole(stem).equals(whole(other.stem))) {
      return true;
    }
    if (!whole(description()).equals(whole(other.description()))) {
      return false;
    }
    // Siemens numbers a reference, a run and each of their phase images in turn.
    double later = isReference() ? other.number - number : number - other.number;
    return isReference() != other.isReference()
        ? later > 0 && later <= 2
        : Math.abs(protocol.minutesUntil(other.protocol)) < 1.0 / 60;
  }

  private static String whole(String name) {
    return PART.matcher(name).replaceAll("");
  }
}
