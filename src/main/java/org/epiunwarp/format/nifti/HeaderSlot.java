package org.epiunwarp.format.nifti;

import java.nio.ByteBuffer;

/** Where each header field that we use lies, and its type, in NIfTI-1 and in NIfTI-2. */
enum HeaderSlot {
  DIM_INFO(39, Kind.BYTE, 524, Kind.BYTE),
  DIM(40, Kind.SHORT, 16, Kind.LONG),
  INTENT(68, Kind.SHORT, 504, Kind.INT),
  DATATYPE(70, Kind.SHORT, 12, Kind.SHORT),
  BITPIX(72, Kind.SHORT, 14, Kind.SHORT),
  SLICE_START(74, Kind.SHORT, 224, Kind.LONG),
  PIXDIM(76, Kind.FLOAT, 104, Kind.DOUBLE),
  VOX_OFFSET(108, Kind.FLOAT, 168, Kind.LONG),
  SLOPE(112, Kind.FLOAT, 176, Kind.DOUBLE),
  INTERCEPT(116, Kind.FLOAT, 184, Kind.DOUBLE),
  SLICE_END(120, Kind.SHORT, 232, Kind.LONG),
  SLICE_CODE(122, Kind.BYTE, 496, Kind.INT),
  UNITS(123, Kind.BYTE, 500, Kind.INT),
  SLICE_DURATION(132, Kind.FLOAT, 208, Kind.DOUBLE),
  TIME_OFFSET(136, Kind.FLOAT, 216, Kind.DOUBLE),
  DESCRIPTION(148, Kind.BYTE, 240, Kind.BYTE),
  AUX_FILE(228, Kind.BYTE, 320, Kind.BYTE),
  QFORM_CODE(252, Kind.SHORT, 344, Kind.INT),
  SFORM_CODE(254, Kind.SHORT, 348, Kind.INT),
  QFORM(256, Kind.FLOAT, 352, Kind.DOUBLE),
  SFORM(280, Kind.FLOAT, 400, Kind.DOUBLE),
  INTENT_NAME(328, Kind.BYTE, 508, Kind.BYTE),
  MAGIC(344, Kind.BYTE, 4, Kind.BYTE);

  static final int VERSION_1_BYTES = 348;
  static final int VERSION_2_BYTES = 540;

  private enum Kind {
    BYTE(1),
    SHORT(2),
    INT(4),
    LONG(8),
    FLOAT(4),
    DOUBLE(8);

    final int bytes;

    Kind(int bytes) {
      this.bytes = bytes;
    }
  }

  private final int offset1;
  private final Kind kind1;
  private final int offset2;
  private final Kind kind2;

  HeaderSlot(int offset1, Kind kind1, int offset2, Kind kind2) {
    this.offset1 = offset1;
    this.kind1 = kind1;
    this.offset2 = offset2;
    this.kind2 = kind2;
  }

  double get(ByteBuffer header) {
    return get(header, 0);
  }

  double get(ByteBuffer header, int index) {
    boolean version2 = header.getInt(0) == VERSION_2_BYTES;
    Kind kind = version2 ? kind2 : kind1;
    int at = (version2 ? offset2 : offset1) + index * kind.bytes;
    switch (kind) {
      case BYTE:
        return header.get(at) & 0xff;
      case SHORT:
        return header.getShort(at);
      case INT:
        return header.getInt(at);
      case LONG:
        return (double) header.getLong(at);
      case FLOAT:
        return header.getFloat(at);
      default:
        return header.getDouble(at);
    }
  }

  double[] first(ByteBuffer header, int count) {
    double[] values = new double[count];
    for (int index = 0; index < count; index++) {
      values[index] = get(header, index);
    }
    return values;
  }

  byte[] text(ByteBuffer header, int length) {
    byte[] text = new byte[length];
    for (int index = 0; index < length; index++) {
      text[index] = (byte) (int) get(header, index);
    }
    return text;
  }

  void putText(ByteBuffer header, byte[] text) {
    for (int index = 0; index < text.length; index++) {
      header.put(offset1 + index, text[index]);
    }
  }

  /** Sets the field in a NIfTI-1 header. */
  void put(ByteBuffer header, double... values) {
    for (int index = 0; index < values.length; index++) {
      int at = offset1 + index * kind1.bytes;
      if (kind1 == Kind.FLOAT) {
        header.putFloat(at, (float) values[index]);
      } else if (kind1 == Kind.SHORT) {
        header.putShort(at, (short) values[index]);
      } else {
        header.put(at, (byte) values[index]);
      }
    }
  }
}
