package org.epiunwarp.scan;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/** A series that is derived from another as it is read. */
public abstract class SeriesView implements Series {
  private final Series base;
  private final Geometry geometry;
  private final int volumes;

  SeriesView(Series base, Geometry geometry, int volumes) {
    this.base = base;
    this.geometry = geometry;
    this.volumes = volumes;
  }

  /** Some of the volumes of a series, in their order. */
  public static Series select(Series base, BitSet chosen) {
    return new SeriesView(base, base.geometry(), chosen.cardinality()) {
      @Override
      public Reader open() {
        int[] next = {0};
        return reading(
            (reader, into) -> {
              for (int wanted = chosen.nextSetBit(next[0]); next[0] <= wanted; next[0]++) {
                reader.read(into);
              }
              return into;
            });
      }
    };
  }

  /** With each volume changed in place as it is read. */
  static Series changing(Series base, Consumer<float[]> change) {
    return new SeriesView(base, base.geometry(), base.volumes()) {
      @Override
      public Reader open() {
        return reading(
            (reader, into) -> {
              change.accept(reader.read(into));
              return into;
            });
      }
    };
  }

  static Series mirrored(Series base, int axis) {
    int[] size = base.geometry().size();
    int stride = Arrays.stream(size).limit(axis).reduce(1, (a, b) -> a * b);
    return changing(
        base,
        volume -> {
          float[] stored = volume.clone();
          for (int i = 0; i < volume.length; i++) {
            volume[i] = stored[i + (size[axis] - 1 - 2 * (i / stride % size[axis])) * stride];
          }
        });
  }

  /** One volume, whose slices are those of several in turn. */
  static Series cut(Series stack, int slices) {
    Geometry whole = stack.geometry();
    Geometry one =
        Geometry.unoriented(new int[] {whole.size(0), whole.size(1), slices}, whole.spacing());
    return new SeriesView(stack, one, whole.size(2) / slices) {
      @Override
      public Reader open() {
        FloatBuffer all = FloatBuffer.wrap(stack.firstVolume());
        return into -> {
          all.get(into);
          return into;
        };
      }
    };
  }

  /** The same series, for messages to call by another name. */
  public static Series named(Series base, String name) {
    return new SeriesView(base, base.geometry(), base.volumes()) {
      @Override
      public String name() {
        return name;
      }

      @Override
      public Reader open() {
        return base.open();
      }
    };
  }

  /** For a series of one volume that has been read, so that it is not read again. */
  public static Series holding(Series base, float[] volume) {
    return new SeriesView(base, base.geometry(), 1) {
      @Override
      public Reader open() {
        return Series.of(name(), geometry(), volume).open();
      }
    };
  }

  /** A reader that makes each of its volumes from a reader of the base. */
  final Reader reading(BiFunction<Reader, float[], float[]> step) {
    Reader reader = base.open();
    return new Reader() {
      @Override
      public float[] read(float[] into) {
        return step.apply(reader, into);
      }

      @Override
      public void close() {
        reader.close();
      }
    };
  }

  @Override
  public String name() {
    return base.name();
  }

  @Override
  public Geometry geometry() {
    return geometry;
  }

  @Override
  public int volumes() {
    return volumes;
  }

  @Override
  public double repetitionTime() {
    return base.repetitionTime();
  }

  @Override
  public Header header() {
    return base.header();
  }
}
