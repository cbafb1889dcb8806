package org.epiunwarp.format.nifti;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import org.epiunwarp.scan.Header;

/** Reads and writes the parts of a NIfTI header that a {@link Header} carries to an output. */
final class KeptFields {
  /** Whether extensions follow is said in the first of these, after the header. */
  static final int EXTENSION_FLAG_BYTES = 4;

  private static final int EXTENSION_HEAD_BYTES = 8;
  private static final int EXTENSION_MULTIPLE = 16;
  private static final int MOST_EXTENSION_BYTES = 64 << 20;
  private static final int DESCRIPTION_BYTES = 80;
  private static final int INTENT_NAME_BYTES = 16;
  private static final int LAST_SLICE_ORDER = 6;
  private static final int LABEL_INTENT = 1002;
  private static final int NEURONAME_INTENT = 1003;
  private static final byte[] MARK = Header.CORRECTED_MARK.getBytes(StandardCharsets.US_ASCII);

  private KeptFields() {}

  /** All but the extensions. Analyze gives other meanings to all but the description. */
  static Header read(ByteBuffer bytes, boolean analyze, double secondsPerUnit) {
    Header header =
        Header.EMPTY.withDescription(HeaderSlot.DESCRIPTION.text(bytes, DESCRIPTION_BYTES));
    if (Arrays.equals(MARK, HeaderSlot.AUX_FILE.text(bytes, MARK.length))) {
      header = header.markedCorrected();
    }
    if (analyze) {
      return header;
    }
    if (HeaderSlot.DIM.get(bytes) > 3) {
      header = header.withTimeAxis();
    }
    int intent = (int) HeaderSlot.INTENT.get(bytes);
    if (intent == LABEL_INTENT || intent == NEURONAME_INTENT) {
      header =
          header.withLabelIntent(intent, HeaderSlot.INTENT_NAME.text(bytes, INTENT_NAME_BYTES));
    }
    int axes = (int) HeaderSlot.DIM_INFO.get(bytes);
    int order = (int) HeaderSlot.SLICE_CODE.get(bytes);
    return header
        .withAxes((axes & 3) - 1, (axes >> 2 & 3) - 1, (axes >> 4 & 3) - 1)
        .withTiming(
            new Header.SliceTiming(
                order < 0 || order > LAST_SLICE_ORDER ? 0 : order,
                (int) HeaderSlot.SLICE_START.get(bytes),
                (int) HeaderSlot.SLICE_END.get(bytes),
                HeaderSlot.SLICE_DURATION.get(bytes) * secondsPerUnit),
            HeaderSlot.TIME_OFFSET.get(bytes) * secondsPerUnit);
  }

  /**
   * The extensions that lie between a header and the end of its room, up to the first that is
   * damaged. No voxel depends on them, so damage is no reason to refuse the image.
   */
  static byte[] readExtensions(Path file, int headerBytes, long end, ByteOrder order) {
    long room = Math.min(end - headerBytes - EXTENSION_FLAG_BYTES, MOST_EXTENSION_BYTES);
    if (room < EXTENSION_MULTIPLE) {
      return new byte[0];
    }
    ByteArrayOutputStream whole = new ByteArrayOutputStream();
    try (ByteSource source = new ByteSource(file)) {
      source.skip(headerBytes);
      boolean any = source.read(EXTENSION_FLAG_BYTES)[0] != 0;
      while (any && room >= EXTENSION_MULTIPLE) {
        ByteBuffer head = ByteBuffer.wrap(source.read(EXTENSION_HEAD_BYTES)).order(order);
        int size = head.getInt();
        if (size < EXTENSION_HEAD_BYTES || size > room) {
          break;
        }
        byte[] content = source.read(size - EXTENSION_HEAD_BYTES);
        int padded = size + Math.floorMod(-size, EXTENSION_MULTIPLE);
        ByteBuffer record = ByteBuffer.allocate(padded).order(ByteOrder.LITTLE_ENDIAN);
        whole.write(record.putInt(padded).putInt(head.getInt()).put(content).array());
        room -= size;
      }
    } catch (IOException endOfAHeaderFile) {
      return whole.toByteArray();
    }
    return whole.toByteArray();
  }

  /** Fills in a NIfTI-1 header whose unit of time is the second. */
  static void write(Header header, ByteBuffer bytes) {
    HeaderSlot.DIM_INFO.put(
        bytes,
        (header.frequencyAxis() + 1)
            | (header.phaseAxis() + 1) << 2
            | (header.sliceAxis() + 1) << 4);
    Header.SliceTiming slices = header.sliceTiming();
    HeaderSlot.SLICE_CODE.put(bytes, slices.order);
    HeaderSlot.SLICE_START.put(bytes, slices.first);
    HeaderSlot.SLICE_END.put(bytes, slices.last);
    HeaderSlot.SLICE_DURATION.put(bytes, slices.seconds);
    HeaderSlot.TIME_OFFSET.put(bytes, header.timeOffset());
    HeaderSlot.DESCRIPTION.putText(bytes, header.description());
    HeaderSlot.INTENT.put(bytes, header.labelIntent());
    HeaderSlot.INTENT_NAME.putText(bytes, header.intentName());
    if (header.isCorrected()) {
      HeaderSlot.AUX_FILE.putText(bytes, MARK);
    }
  }
}
