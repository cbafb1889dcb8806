package org.epiunwarp.imagej;

import ij.ImagePlus;
import ij.process.ImageProcessor;

/** Reads images with ImageJ alone, so that it also works where our jar is only a plugin. */
public final class Stacks {
  private Stacks() {}

  public static float[] pixels(ImagePlus image) {
    int plane = image.getWidth() * image.getHeight();
    float[] values = new float[plane * image.getStackSize()];
    for (int n = 0; n < image.getStackSize(); n++) {
      ImageProcessor slice = image.getStack().getProcessor(n + 1);
      for (int i = 0; i < plane; i++) {
        values[n * plane + i] = slice.getf(i);
      }
    }
    return values;
  }

  /** With the calibration's function applied, which undoes the shift of signed pixels. */
  public static float[] calibrated(ImagePlus image) {
    float[] values = pixels(image);
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) image.getCalibration().getCValue(values[i]);
    }
    return values;
  }
}
