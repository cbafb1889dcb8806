package org.epiunwarp.format.bruker;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epiunwarp.job.PairFiles;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.scan.Geometry;

/** Writes volumes of the phantom as ParaVision would, with another slope for each frame. */
public final class BrukerScan {
  public final Map<String, String> visu = new LinkedHashMap<>();
  public final Map<String, String> method = new LinkedHashMap<>();
  public final Map<String, String> acqp = new LinkedHashMap<>();

  private final Geometry grid = PairFiles.GEOMETRY;
  private final int slices = grid.size(2);
  private final float[][] volumes;
  private boolean slicesFirst = true;
  private boolean mirrored;

  /** Of version 360, in the group that is named, such as FG_CYCLE. */
  public BrukerScan(String protocol, String group, float[]... volumes) {
    this.volumes = volumes;
    double[] mm = grid.spacing();
    visu.put("VisuCoreFrameCount", "" + slices * volumes.length);
    visu.put("VisuCoreDim", "2");
    visu.put("VisuCoreSize", array(grid.size(0), grid.size(1)));
    visu.put("VisuCoreDimDesc", "( 2 )\nspatial spatial");
    visu.put("VisuCoreExtent", array(grid.size(0) * mm[0], grid.size(1) * mm[1]));
    visu.put("VisuCoreFrameThickness", array(0.8 * mm[2]));
    visu.put(
        "VisuCoreOrientation",
        array(9 * slices, n -> sign(n % 3) * grid.affine().get(n % 3, n % 9 / 3) / mm[n % 9 / 3]));
    visu.put(
        "VisuCorePosition",
        array(3 * slices, n -> sign(n % 3) * grid.affine().apply(0, 0, n / 3)[n % 3]));
    visu.put("VisuCoreWordType", "_16BIT_SGN_INT");
    visu.put("VisuCoreByteOrder", "littleEndian");
    visu.put("VisuCoreDataSlope", array(slices * volumes.length, BrukerScan::slope));
    visu.put(
        "VisuCoreDataOffs",
        "( " + slices * volumes.length + " )\n@" + slices * volumes.length + "*(-7)");
    visu.put(
        "VisuFGOrderDesc",
        "( 2 )\n("
            + slices
            + ", <FG_SLICE>, <>, 0, 2) ("
            + volumes.length
            + ", <"
            + group
            + ">, <a, (long)\n comment>, 2, 1)");
    visu.put(
        "VisuGroupDepVals",
        "( 3 )\n(<VisuCoreOrientation>, 0) (<VisuCorePosition>, 0) (<VisuAcqEchoTime>, 0)");
    visu.put("VisuStudyUid", "( 65 )\n<2.25.77>");
    visu.put("VisuAcqGradEncoding", "( 2 )\nread_enc phase_enc");
    visu.put("VisuAcqRepetitionTime", array(2500));
    method.put("Method", "<Bruker:EPI>");
    method.put("PVM_EpiNShots", "2");
    method.put("PVM_EncPpi", array(1, 2));
    method.put("PVM_EpiEchoSpacing", "" + 4 * 50.0 / (grid.size(1) - 1));
    method.put("ReversePE", "NoRevPhase");
    acqp.put("ACQ_scan_name", "( 64 )\n<" + protocol + " (E7)>");
    acqp.put("ACQ_scaling_phase", "1");
  }

  private static int sign(int coordinate) {
    return coordinate < 2 ? -1 : 1;
  }

  private static double slope(int frame) {
    return 0.25 + frame % 5 / 16.0;
  }

  public static String array(double... values) {
    return array(values.length, n -> values[n]);
  }

  private static String array(int length, IntToDoubleFunction value) {
    return IntStream.range(0, length)
        .mapToObj(n -> Numbers.text(value.applyAsDouble(n), 12) + (n % 4 == 3 ? " \n" : " "))
        .collect(Collectors.joining("", "( " + length + " )\n", ""));
  }

  /** With the volumes' group within that of the slices, as echoes are. */
  public BrukerScan slicesLast(String group) {
    slicesFirst = false;
    visu.put(
        "VisuFGOrderDesc",
        "( 2 )\n("
            + volumes.length
            + ", <"
            + group
            + ">, <>, 2, 1) ("
            + slices
            + ", <FG_SLICE>, <>, 0, 2)");
    return this;
  }

  /** As version 5 leaves a scan whose phase gradient was negated. */
  public BrukerScan mirrored() {
    mirrored = true;
    acqp.put("ACQ_scaling_phase", "-1");
    method.remove("ReversePE");
    visu.remove("VisuAcqGradEncoding");
    visu.put("VisuAcqImagePhaseEncDir", "( " + slices + " )\n" + "col_dir ".repeat(slices));
    visu.put("VisuCoreByteOrder", "bigEndian");
    return this;
  }

  public Path write(Path scan) throws IOException {
    Path images = Files.createDirectories(scan.resolve("pdata/1"));
    ByteBuffer bytes =
        ByteBuffer.allocate(2 * grid.voxels() * volumes.length)
            .order(mirrored ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    int width = grid.size(0);
    int height = grid.size(1);
    for (int frame = 0; frame < slices * volumes.length; frame++) {
      float[] volume = volumes[slicesFirst ? frame / slices : frame % volumes.length];
      int k = slicesFirst ? frame % slices : frame / volumes.length;
      for (int n = 0; n < width * height; n++) {
        int j = mirrored ? height - 1 - n / width : n / width;
        bytes.putShort(
            (short) Math.round((volume[(k * height + j) * width + n % width] + 7) / slope(frame)));
      }
    }
    Files.write(images.resolve("2dseq"), bytes.array());
    Files.writeString(images.resolve("visu_pars"), text(visu));
    Files.writeString(scan.resolve("method"), text(method));
    Files.writeString(scan.resolve("acqp"), text(acqp));
    return scan;
  }

  private static String text(Map<String, String> parameters) {
    return parameters.entrySet().stream()
        .map(
            entry ->
                "##$"
                    + entry.getKey()
                    + "="
                    + entry.getValue()
                    + "\n$$ @vis= "
                    + entry.getKey()
                    + "\n")
        .collect(Collectors.joining("", "##TITLE=Parameter List\n##JCAMPDX=4.24\n", "##END=\n"));
  }
}
