package org.epiunwarp.format.dicom;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.epiunwarp.phantom.Phantom;

/**
 * Writes volumes of our phantom as an axial series, a file for each slice. dcm2niix gives back the
 * same arrays, rounded, with the direction and readout time that were set here.
 *
 * <pre>{@code
 * new DicomSeries(phantom, 3, "se_AP").direction("j-").write(folder, scans.second);
 * }</pre>
 */
public final class DicomSeries {
  public static final String PATIENT = "Quillfeather^Zebedee";
  public static final String PATIENT_ID = "QZ90417";
  public static final String BORN = "19710203";

  private final int[] size;
  private final double[] mm;
  private final int number;
  private final String description;
  private final List<Consumer<DicomBytes>> changes = new ArrayList<>();
  private String direction = "j";
  private double readout = 0.05;
  private int study = 1;
  private double[] bValues = {};
  private double[][] gradients = {};
  private boolean alternating;
  private String prefix = "";

  public DicomSeries(Phantom phantom, int number, String description) {
    this(phantom.size(), phantom.voxelSize(), number, description);
  }

  public DicomSeries(int[] size, double[] mm, int number, String description) {
    this.size = size;
    this.mm = mm;
    this.number = number;
    this.description = description;
  }

  /** Skips a test where dcm2niix is not installed. */
  public static void assumeConverter() {
    assumeTrue(Dcm2niix.isInstalled(), "dcm2niix is not installed");
  }

  /** One of i, i-, j and j-; or i? or j? for a header without the polarity. */
  public DicomSeries direction(String bids) {
    direction = bids;
    return this;
  }

  public DicomSeries readout(double seconds) {
    readout = seconds;
    return this;
  }

  /** Another number gives another study. */
  public DicomSeries study(int which) {
    study = which;
    return this;
  }

  /** A b-value and a direction, in the patient's left, posterior and superior, for each volume. */
  public DicomSeries diffusion(double[] values, double[][] directions) {
    bValues = values;
    gradients = directions;
    return this;
  }

  /**
   * GE's epi_pepolar along j: every second volume is reversed, and stored with its rows flipped.
   * Releases of dcm2niix differ on which of the two is j-.
   */
  public DicomSeries alternating() {
    alternating = true;
    return this;
  }

  /** One echo of several, each of which is written in its own call. */
  public DicomSeries echo(int echo, double milliseconds) {
    prefix += "e" + echo;
    return with(file -> file.text(0x00180086, "IS", echo).decimals(0x00180081, milliseconds));
  }

  public DicomSeries phase() {
    prefix += "p";
    return with(file -> file.text(0x00080008, "CS", "ORIGINAL\\PRIMARY\\P\\ND"));
  }

  /** Any other change to each file, such as another patient's name. */
  public DicomSeries with(Consumer<DicomBytes> change) {
    changes.add(change);
    return this;
  }

  /** Returns the files, by volume and then by slice. */
  public List<Path> write(Path folder, float[]... volumes) throws IOException {
    Files.createDirectories(folder);
    List<Path> files = new ArrayList<>();
    for (int volume = 0; volume < volumes.length; volume++) {
      for (int slice = 0; slice < size[2]; slice++) {
        int instance = files.size() + 1;
        DicomBytes file = header(instance, volume);
        place(file, slice);
        if (alternating) {
          ge(file, volume);
        } else {
          siemens(file, volume);
        }
        file.shorts(
            0x7fe00010, "OW", pixels(volumes[volume], slice, alternating && volume % 2 > 0));
        changes.forEach(change -> change.accept(file));
        String name = "%d-%d%s-%04d.dcm".formatted(study, number, prefix, instance);
        files.add(Files.write(folder.resolve(name), file.file()));
      }
    }
    return files;
  }

  private DicomBytes header(int instance, int volume) {
    String uid = "2.25.1" + study;
    String image = uid + "." + number + "." + Math.abs(prefix.hashCode()) + "." + instance;
    return new DicomBytes()
        .text(0x00020002, "UI", "1.2.840.10008.5.1.4.1.1.4")
        .text(0x00020003, "UI", image)
        .text(0x00020010, "UI", "1.2.840.10008.1.2.1")
        .text(0x00080008, "CS", "ORIGINAL\\PRIMARY\\M\\ND")
        .text(0x00080016, "UI", "1.2.840.10008.5.1.4.1.1.4")
        .text(0x00080018, "UI", image)
        .text(0x00080020, "DA", "20240506")
        .text(0x00080022, "DA", "20240506")
        .text(0x00080030, "TM", "090000")
        .text(
            0x00080032, "TM", "%02d%02d%02d".formatted(10 + number / 60, number % 60, volume % 60))
        .text(0x00080060, "CS", "MR")
        .text(0x0008103e, "LO", description)
        .text(0x00100010, "PN", PATIENT)
        .text(0x00100020, "LO", PATIENT_ID)
        .text(0x00100030, "DA", BORN)
        .text(0x00180020, "CS", "EP")
        .text(0x00180023, "CS", "2D")
        .decimals(0x00180080, 1000)
        .decimals(0x00180081, 60)
        .decimals(0x00180084, 123.25)
        .decimals(0x00180087, 3)
        .text(0x00181030, "LO", description)
        .text(0x00185100, "CS", "HFS")
        .text(0x0020000d, "UI", uid)
        .text(0x0020000e, "UI", uid + "." + number)
        .text(0x00200011, "IS", number)
        .text(0x00200012, "IS", volume + 1)
        .text(0x00200013, "IS", instance)
        .text(0x00204000, "LT", "Scan of " + PATIENT)
        .shorts(0x00280002, "US", 1)
        .text(0x00280004, "CS", "MONOCHROME2")
        .shorts(0x00280100, "US", 16)
        .shorts(0x00280101, "US", 16)
        .shorts(0x00280102, "US", 15)
        .shorts(0x00280103, "US", 1);
  }

  private void place(DicomBytes file, int slice) {
    boolean alongRows = direction.startsWith("i");
    int[] matrix =
        alongRows ? new int[] {0, size[1], size[0], 0} : new int[] {size[0], 0, 0, size[1]};
    file.decimals(0x00180050, mm[2])
        .decimals(0x00180088, mm[2])
        .shorts(0x00181310, "US", matrix)
        .text(0x00181312, "CS", alongRows ? "ROW" : "COL")
        .decimals(
            0x00200032, -mm[0] * size[0] / 2, -mm[1] * size[1] / 2, mm[2] * (slice - size[2] / 2.0))
        .decimals(0x00200037, 1, 0, 0, 0, 1, 0)
        .shorts(0x00280010, "US", size[1])
        .shorts(0x00280011, "US", size[0])
        .decimals(0x00280030, mm[1], mm[0]);
  }

  private void siemens(DicomBytes file, int volume) {
    int lines = size[direction.startsWith("i") ? 0 : 1];
    Map<String, double[]> header = new LinkedHashMap<>();
    header.put("BandwidthPerPixelPhaseEncode", new double[] {(lines - 1) / (readout * lines)});
    if (!direction.endsWith("?")) {
      // dcm2niix stores the rows in reverse, which reverses j.
      boolean positive = direction.equals("i") || direction.equals("j-");
      header.put("PhaseEncodingDirectionPositive", new double[] {positive ? 1 : 0});
    }
    if (bValues.length > 0) {
      header.put("B_value", new double[] {bValues[volume]});
      header.put("DiffusionGradientDirection", gradients[volume]);
    }
    file.text(0x00080070, "LO", "SIEMENS")
        .text(0x00180024, "SH", bValues.length > 0 ? "ep_b0" : "epse2d1_32")
        .text(0x00290010, "LO", "SIEMENS CSA HEADER")
        .siemensHeader(0x00291010, header);
  }

  private void ge(DicomBytes file, int volume) {
    file.text(0x00080070, "LO", "GE MEDICAL SYSTEMS")
        .text(0x00189034, "CS", direction.equals("j") ? "REVERSE_LINEAR" : "LINEAR")
        .text(0x00190010, "LO", "GEMS_ACQU_01")
        .text(0x0019109c, "LO", "epi_pepolar")
        .text(0x001910b3, "DS", 3)
        .text(0x00200100, "IS", volume + 1)
        .text(0x00430010, "LO", "GEMS_PARM_01")
        .shorts(0x0043102c, "SS", (int) Math.round(1e6 * readout / (size[1] - 1)))
        .text(0x00431083, "DS", "1\\1");
  }

  private int[] pixels(float[] volume, int slice, boolean flipped) {
    int[] pixels = new int[size[0] * size[1]];
    for (int i = 0; i < pixels.length; i++) {
      int row = flipped ? i / size[0] : size[1] - 1 - i / size[0];
      pixels[i] = Math.round(volume[(slice * size[1] + row) * size[0] + i % size[0]]);
    }
    return pixels;
  }
}
