package org.epiunwarp.scan;

/** Volumes on one grid, which are read one at a time so that their number costs no memory. */
public interface Series {
  /** What to call it in a message. */
  String name();

  Geometry geometry();

  int volumes();

  /** The seconds between volumes, or 0 where that is unknown. */
  double repetitionTime();

  /** What its outputs keep of its header. */
  default Header header() {
    return Header.EMPTY;
  }

  /** Starts at the first volume. Each reader is independent of the others. */
  Reader open();

  /** Gives the volumes in order. */
  interface Reader extends AutoCloseable {
    /** Fills an array of {@link Geometry#voxels} values with the next volume, and returns it. */
    float[] read(float[] into);

    @Override
    default void close() {}
  }

  default float[] firstVolume() {
    try (Reader reader = open()) {
      return reader.read(new float[geometry().voxels()]);
    }
  }
}
