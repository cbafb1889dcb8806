package org.epiunwarp.scan;

/** Takes the volumes of one file in order. */
public interface SeriesWriter extends AutoCloseable {
  /** The array is free for other use as soon as this returns. */
  void write(float[] volume);

  /** Finishes the file, and fails if it has not had all its volumes. */
  @Override
  void close();

  /** A writer to this file and another. */
  default SeriesWriter and(SeriesWriter other) {
    SeriesWriter one = this;
    return new SeriesWriter() {
      @Override
      public void write(float[] volume) {
        one.write(volume);
        other.write(volume);
      }

      @Override
      public void close() {
        try {
          one.close();
        } finally {
          other.close();
        }
      }
    };
  }
}
