package org.epiunwarp.phantom;

/** A phantom's two scans and the truth behind them, as flat arrays with the first index fastest. */
public final class SimulatedPair {
  public final float[] first;
  public final float[] second;

  /** The head as it lay for the first scan, without distortion or noise. */
  public final float[] object;

  /** The off-resonance field during the first scan, at the object's voxel centres. */
  public final float[] fieldHz;

  /** 1 in the object's brain and the fluid around it, 0 elsewhere. */
  public final float[] mask;

  SimulatedPair(float[] first, float[] second, float[] object, float[] fieldHz, float[] mask) {
    this.first = first;
    this.second = second;
    this.object = object;
    this.fieldHz = fieldHz;
    this.mask = mask;
  }
}
