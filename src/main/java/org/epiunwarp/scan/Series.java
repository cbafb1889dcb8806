package org.epiunwarp.scan;

import java.util.function.Consumer;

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

  /** One volume as a series. */
  static Series of(String name, Geometry geometry, float[] values) {
    return new Series() {
      @Override
      public String name() {
        return name;
      }

      @Override
      public Geometry geometry() {
        return geometry;
      }

      @Override
      public int volumes() {
        return 1;
      }

      @Override
      public double repetitionTime() {
        return 0;
      }

      @Override
      public Reader open() {
        return into -> {
          System.arraycopy(values, 0, into, 0, into.length);
          return into;
        };
      }
    };
  }

  /** Gives the volumes in order. */
  interface Reader extends AutoCloseable {
    /** Fills an array of {@link Geometry#voxels} values with the next volume, and returns it. */
    float[] read(float[] into);

    @Override
    default void close() {}
  }

  /** Hands on every volume in order, each in one and the same array. */
  default void forEach(Consumer<float[]> step) {
    float[] volume = new float[geometry().voxels()];
    try (Reader reader = open()) {
      for (int done = 0; done < volumes(); done++) {
        step.accept(reader.read(volume));
      }
    }
  }

  default float[] firstVolume() {
    try (Reader reader = open()) {
      return reader.read(new float[geometry().voxels()]);
    }
  }
}
