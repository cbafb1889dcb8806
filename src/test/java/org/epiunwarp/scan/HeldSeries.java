package org.epiunwarp.scan;

import java.util.Iterator;
import java.util.List;

/** A series in memory, as ImageJ has them. */
record HeldSeries(Geometry geometry, List<float[]> held) implements Series {
  @Override
  public String name() {
    return "held";
  }

  @Override
  public int volumes() {
    return held.size();
  }

  @Override
  public double repetitionTime() {
    return 0;
  }

  @Override
  public Reader open() {
    Iterator<float[]> next = held.iterator();
    return into -> {
      System.arraycopy(next.next(), 0, into, 0, into.length);
      return into;
    };
  }
}
