package org.epiunwarp.format.bruker;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.epiunwarp.engine.grid.Vectors;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.scan.GradientTable;
import org.epiunwarp.scan.PhaseEncoding;

/** How a scan was taken, from its {@code method} and {@code acqp} and a reconstruction's header. */
final class Method {
  private static final String B_VALUES = "PVM_DwEffBval";
  private static final Pattern CLOCK = Pattern.compile("\\d\\d?:\\d\\d:\\d\\d");

  private final Parameters visu;
  private final Parameters method;
  private final Parameters acqp;

  /** Either file may be missing, as when a reconstruction was copied alone. */
  Method(Path scan, Parameters visu) {
    this.visu = visu;
    method = Parameters.readIfThere(scan.resolve("method"));
    acqp = Parameters.readIfThere(scan.resolve("acqp"));
  }

  private String sequence() {
    String named = method.text("Method");
    return named.isEmpty() ? visu.text("VisuAcqSequenceName") : named;
  }

  String protocol() {
    String named = acqp.text("ACQ_scan_name").replaceFirst("\\s*\\(E\\d+\\)$", "");
    return named.isEmpty() ? visu.text("VisuAcquisitionProtocol") : named;
  }

  private boolean isEchoPlanar() {
    return visu.text("VisuAcqIsEpiSequence").equals("Yes")
        || !method.text("PVM_EpiEchoSpacing").isEmpty()
        || sequence().toLowerCase(Locale.ROOT).contains("epi");
  }

  /** 0 or 1, or -1 for a scan that does not say or is not echo-planar. */
  int phaseAxis() {
    int listed = visu.words("VisuAcqGradEncoding").indexOf("phase_enc");
    int axis =
        listed >= 0
            ? listed
            : Arrays.asList("row_dir", "col_dir").indexOf(visu.text("VisuAcqImagePhaseEncDir"));
    return isEchoPlanar() && axis < 2 ? axis : -1;
  }

  /** A negative gradient that the reconstruction knows nothing of turns the image over. */
  boolean isMirrored() {
    return phaseAxis() >= 0 && acqp.number("ACQ_scaling_phase", 0, 1) < 0;
  }

  /** The parameter that says that the phase encoding was reversed, or the empty text. */
  String reversal() {
    if (isMirrored()) {
      return "ACQ_scaling_phase";
    }
    if (method.text("ReversePE").equals("WholeExp")) {
      return "ReversePE";
    }
    return method.number("PVM_EpiBlipOddGrad", 0, 1) < 0 ? "PVM_EpiBlipOddGrad" : "";
  }

  /** In seconds, or 0. */
  double repetitionTime() {
    return visu.number("VisuAcqRepetitionTime", 0, 0) / 1000;
  }

  /** Under BIDS's keys. */
  JsonObject sidecar() {
    JsonObject json = new JsonObject();
    json.addProperty("Modality", "MR");
    json.addProperty("Manufacturer", "Bruker");
    put(json, "SoftwareVersions", visu.text("VisuCreatorVersion"));
    put(json, "SeriesDescription", protocol());
    put(json, "PulseSequenceName", sequence());
    if (isEchoPlanar()) {
      String signal = method.text("PVM_SignalType", "SignalType").toLowerCase(Locale.ROOT);
      put(
          json,
          "ScanningSequence",
          signal.contains("fid")
              ? "EP\\GR"
              : signal.contains("echo") || hasGradients() ? "EP\\SE" : "EP");
    }
    Matcher clock = CLOCK.matcher(visu.text("VisuAcqDate"));
    put(json, "AcquisitionTime", clock.find() ? clock.group() : "");
    put(json, "RepetitionTime", repetitionTime());
    put(json, "FlipAngle", visu.number("VisuAcqFlipAngle", 0, 0));
    int axis = phaseAxis();
    if (axis >= 0) {
      put(
          json,
          "PhaseEncodingDirection",
          new PhaseEncoding(axis, reversal().isEmpty() ? 1 : -1).toString());
      double skipped =
          method.number("PVM_EpiNShots", 0, 1)
              * method.number("PVM_EncPpi", 1, method.number("PVM_EncPpiAccel1", 0, 1));
      double spacing = method.number("PVM_EpiEchoSpacing", 0, 0) / 1000 / skipped;
      // An oversampled image was cropped from that many more lines.
      spacing *= method.number("PVM_AntiAlias", 1, 1);
      put(json, "EstimatedEffectiveEchoSpacing", spacing);
      put(json, "EstimatedTotalReadoutTime", spacing * (visu.number("VisuCoreSize", axis, 1) - 1));
    }
    return json;
  }

  private static void put(JsonObject json, String key, String text) {
    if (!text.isEmpty()) {
      json.addProperty(key, text);
    }
  }

  static void put(JsonObject json, String key, double positive) {
    if (positive > 0 && Double.isFinite(positive)) {
      json.addProperty(key, Numbers.parse(Numbers.text(positive, 9)));
    }
  }

  boolean hasGradients() {
    return !method.words(B_VALUES).isEmpty();
  }

  Path file() {
    return method.file;
  }

  /** For the volumes that start at these frames, with unit directions along the stored axes. */
  GradientTable gradients(Frames frames, Slab slab, int[] volumes) {
    double[] bValues = method.numbers(B_VALUES);
    double[] vectors = method.numbers("PVM_DwGradVec");
    IntUnaryOperator row = frames.entryOf(B_VALUES, bValues.length);
    if (row == null
        || vectors.length != 3 * bValues.length
        || Arrays.stream(bValues).anyMatch(b -> b < 0)) {
      throw method.damaged(
          "its b-values and gradients do not fit the " + volumes.length + " volumes");
    }
    double[] logical = logicalAxes(slab);
    return new GradientTable(
        Arrays.stream(volumes).map(row).mapToDouble(n -> bValues[n]).toArray(),
        Arrays.stream(volumes)
            .map(row)
            .mapToObj(n -> alongImage(Arrays.copyOfRange(vectors, 3 * n, 3 * n + 3), logical, slab))
            .toArray(double[][]::new));
  }

  /** The directions of read, phase and slice. Where the method has none, they are the image's. */
  private double[] logicalAxes(Slab slab) {
    double[] stated = method.numbers("PVM_SPackArrGradOrient");
    boolean swapped = phaseAxis() == 0;
    return stated.length >= 9
        ? stated
        : IntStream.range(0, 9)
            .mapToDouble(n -> (n % 3 < 2 ? -1 : 1) * slab.axes[swapped && n < 6 ? (n + 3) % 6 : n])
            .toArray();
  }

  /** From read, phase and slice to the subject, whose x and y the image's header negates. */
  private static double[] alongImage(double[] gradient, double[] logical, Slab slab) {
    double[] along = new double[3];
    for (int subject = 0; subject < 3; subject++) {
      double component = 0;
      for (int n = 0; n < 3; n++) {
        component += (subject < 2 ? -1 : 1) * logical[3 * n + subject] * gradient[n];
      }
      for (int axis = 0; axis < 3; axis++) {
        along[axis] += slab.axes[3 * axis + subject] * component;
      }
    }
    double length = Vectors.length(along);
    return length > 0 ? Arrays.stream(along).map(value -> value / length).toArray() : along;
  }
}
