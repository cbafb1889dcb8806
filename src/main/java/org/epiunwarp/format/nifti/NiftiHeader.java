package org.epiunwarp.format.nifti;

import java.io.EOFException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Header;
import org.epiunwarp.scan.Limits;
import org.epiunwarp.storage.Failures;
import org.epiunwarp.storage.ImageNames;

/** The checked header of a NIfTI-1, NIfTI-2 or Analyze image. */
final class NiftiHeader {

  private static final double FURTHEST_OFFSET = 1e12;

  final ByteOrder order;
  final VoxelType type;
  final Geometry geometry;
  final int volumes;
  final double repetitionTime;
  final double slope;
  final double intercept;
  final long dataOffset;

  /** Whether the voxels follow in the same file, rather than in an .img file. */
  final boolean holdsData;

  private final Path file;
  private final ByteBuffer bytes;
  private final boolean analyze;

  /** From the first bytes of a file, as many as the longer header has. */
  NiftiHeader(Path file, byte[] start) {
    this.file = file;
    bytes = inItsByteOrder(file, start);
    order = bytes.order();
    analyze = HeaderSlot.MAGIC.get(bytes) != 'n';
    holdsData = analyze ? !ImageNames.isPair(file) : HeaderSlot.MAGIC.get(bytes, 1) == '+';
    refuseOtherIntents();
    type = VoxelType.of(file, (int) HeaderSlot.DATATYPE.get(bytes));
    long[] dim = dimensions();
    long count = Math.max(Math.max(dim[3], dim[4]), Math.max(dim[5], dim[6]));
    int[] size = Limits.checkedSize(file, dim[0], dim[1], dim[2], dim[3] < 1 ? dim[3] : count);
    volumes = (int) count;
    int units = analyze ? 0 : (int) HeaderSlot.UNITS.get(bytes);
    geometry = geometry(size, units & 7);
    double step = HeaderSlot.PIXDIM.get(bytes, 4) * secondsPer(units & 56);
    repetitionTime = HeaderSlot.DIM.get(bytes) > 3 && step > 0 && step < 1e9 ? step : 0;
    double storedSlope = HeaderSlot.SLOPE.get(bytes);
    double storedIntercept = HeaderSlot.INTERCEPT.get(bytes);
    boolean scaled = storedSlope != 0 && Double.isFinite(storedSlope);
    slope = scaled ? storedSlope : 1;
    intercept = scaled && Double.isFinite(storedIntercept) ? storedIntercept : 0;
    dataOffset = dataOffset();
  }

  /** What outputs keep. It reads the file again for any extensions. */
  Header kept() {
    Header header =
        KeptFields.read(bytes, analyze, secondsPer((int) HeaderSlot.UNITS.get(bytes) & 56));
    long end = holdsData ? dataOffset : Long.MAX_VALUE;
    return analyze
        ? header
        : header.withExtensions(KeptFields.readExtensions(file, bytes.getInt(0), end, order));
  }

  /** The length of a whole, uncompressed data file. */
  long dataEnd() {
    return dataOffset + (long) geometry.voxels() * volumes * type.bytes;
  }

  private static ByteBuffer inItsByteOrder(Path file, byte[] start) {
    for (ByteOrder order : Arrays.asList(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
      ByteBuffer bytes = ByteBuffer.wrap(start).order(order);
      int length = start.length < Integer.BYTES ? 0 : bytes.getInt(0);
      if (length == HeaderSlot.VERSION_1_BYTES || length == HeaderSlot.VERSION_2_BYTES) {
        if (start.length < length) {
          throw Failures.reading(file, new EOFException());
        }
        return bytes;
      }
    }
    throw InputException.of(Refusal.BAD_FILE, file, OtherFormats.explain(start));
  }

  private void refuseOtherIntents() {
    int intent = analyze ? 0 : (int) HeaderSlot.INTENT.get(bytes);
    if (intent >= 3000 && intent < 3100) {
      throw InputException.of(
          Refusal.BAD_FILE,
          file,
          "this is a CIFTI file, a table of brain locations and not an image. Give the NIfTI scan that it came from.");
    }
    boolean vectors = intent == 1006 || intent == NiftiWriter.VECTOR_INTENT;
    if (vectors && HeaderSlot.DIM.get(bytes) > 4 && HeaderSlot.DIM.get(bytes, 5) > 1) {
      throw InputException.of(
          Refusal.BAD_FILE,
          file,
          "this is a field of vectors, such as a warp. Give an image with one value per voxel.");
    }
  }

  /** All seven. Volumes may lie along any one of the last four: AFNI uses the fifth. */
  private long[] dimensions() {
    int rank = (int) HeaderSlot.DIM.get(bytes);
    if (rank < 1 || rank > 7) {
      throw damaged(rank + " dimensions");
    }
    long[] dim = new long[7];
    int beyondSpace = 0;
    for (int axis = 0; axis < dim.length; axis++) {
      dim[axis] = axis < rank ? (long) HeaderSlot.DIM.get(bytes, axis + 1) : 1;
      // Some writers give an unused dimension the size 0.
      dim[axis] = axis >= 3 && dim[axis] == 0 ? 1 : dim[axis];
      beyondSpace += axis >= 3 && dim[axis] > 1 ? 1 : 0;
    }
    if (beyondSpace > 1) {
      throw InputException.of(
          Refusal.BAD_FILE,
          file,
          "it has the dimensions "
              + Arrays.toString(Arrays.copyOf(dim, rank))
              + ". Split it into 3D or 4D files, one for each echo or channel.");
    }
    return dim;
  }

  private Geometry geometry(int[] size, int unitCode) {
    double[] steps = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      double step = Math.abs(HeaderSlot.PIXDIM.get(bytes, axis + 1));
      steps[axis] = Limits.isVoxelEdge(step) ? step : 1;
    }
    Affine fallback = Geometry.centred(size, steps);
    steps[2] *= HeaderSlot.PIXDIM.get(bytes) < 0 ? -1 : 1;
    Affine qform = Qform.toAffine(HeaderSlot.QFORM.first(bytes, 6), steps);
    Affine sform = new Affine(HeaderSlot.SFORM.first(bytes, 12));
    int qformCode = codeIfUsable(HeaderSlot.QFORM_CODE, qform);
    int sformCode = codeIfUsable(HeaderSlot.SFORM_CODE, sform);
    if (qformCode == 0) {
      qform = sformCode == 0 ? fallback : sform;
    }
    double mm = Geometry.millimetresPer(unitCode);
    return new Geometry(
        size,
        qform.scaled(mm),
        qformCode,
        (sformCode == 0 ? qform : sform).scaled(mm),
        sformCode,
        unitCode > 3 ? 0 : unitCode);
  }

  private int codeIfUsable(HeaderSlot field, Affine affine) {
    int code = (int) field.get(bytes);
    return !analyze && code > 0 && code <= 5 && affine.isUsable() ? code : 0;
  }

  private static double secondsPer(int unitCode) {
    return unitCode == 16 ? 1e-3 : unitCode == 24 ? 1e-6 : 1;
  }

  private long dataOffset() {
    double offset = HeaderSlot.VOX_OFFSET.get(bytes);
    if (!(offset >= 0 && offset < FURTHEST_OFFSET)) {
      throw damaged("a data offset of " + offset);
    }
    int headerBytes = bytes.getInt(0);
    // Some writers leave the offset at 0 in a single file.
    return holdsData && offset < headerBytes
        ? headerBytes + KeptFields.EXTENSION_FLAG_BYTES
        : (long) offset;
  }

  private RuntimeException damaged(String what) {
    return InputException.of(
        Refusal.BAD_FILE,
        file,
        "its NIfTI header is damaged: it gives " + what + ". Copy or convert the scan again.");
  }
}
