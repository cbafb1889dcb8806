package org.epiunwarp.job.series;

import java.util.AbstractCollection;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import net.imglib2.img.array.ArrayImg;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.type.numeric.real.FloatType;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.Volumes;

/** Lets the fit go over series as often as it likes, and closes what it leaves open. */
final class Passes implements AutoCloseable {
  private final List<Series.Reader> open = Collections.synchronizedList(new ArrayList<>());

  /** Each pass reads every volume into one and the same array. */
  Collection<ArrayImg<FloatType, FloatArray>> over(Series series) {
    return new AbstractCollection<ArrayImg<FloatType, FloatArray>>() {
      @Override
      public Iterator<ArrayImg<FloatType, FloatArray>> iterator() {
        return new Pass(series);
      }

      @Override
      public int size() {
        return series.volumes();
      }
    };
  }

  @Override
  public void close() {
    open.forEach(Series.Reader::close);
  }

  private final class Pass implements Iterator<ArrayImg<FloatType, FloatArray>> {
    private final Series series;
    private final Series.Reader reader;
    private float[] volume = {};
    private int done;

    Pass(Series series) {
      this.series = series;
      reader = series.open();
      open.add(reader);
    }

    @Override
    public boolean hasNext() {
      return done < series.volumes();
    }

    @Override
    public ArrayImg<FloatType, FloatArray> next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      volume = reader.read(done++ == 0 ? new float[series.geometry().voxels()] : volume);
      if (!hasNext() && open.remove(reader)) {
        reader.close();
      }
      return Volumes.image(volume, series.geometry());
    }
  }
}
