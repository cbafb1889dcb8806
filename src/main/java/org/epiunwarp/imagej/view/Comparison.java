package org.epiunwarp.imagej.view;

import ij.CompositeImage;
import ij.ImagePlus;
import ij.ImageStack;
import ij.gui.Overlay;
import ij.gui.TextRoi;
import ij.process.LUT;
import java.awt.Color;
import java.awt.Font;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import org.epiunwarp.imagej.image.Anatomy;
import org.epiunwarp.imagej.image.Appearance;
import org.epiunwarp.imagej.image.FittedImage;
import org.epiunwarp.imagej.image.NewStack;
import org.epiunwarp.job.source.reversed.ReversedScans;
import org.epiunwarp.scan.Geometry;

/** A pair before and after correction, in green and magenta, which add to grey where they agree. */
public final class Comparison {
  static final String[] STAGES = {"Before", "After"};

  public final Geometry geometry;

  /** By stage, and then by scan. */
  private final float[][][] volumes;

  /** The value that each scan shows at full brightness. */
  private final double[] bright;

  public Comparison(ReversedScans pair, float[] firstAfter, float[] secondAfter, double gain) {
    geometry = pair.geometry;
    volumes = new float[][][] {{pair.mean(0), pair.mean(1)}, {firstAfter, secondAfter}};
    double level = NewStack.bright(firstAfter);
    bright = new double[] {level, level / gain};
  }

  /** One slice, counted from 0, at one of the {@link #STAGES}. */
  public BufferedImage picture(int stage, int slice) {
    return picture(stage, slice, 0, 1);
  }

  /** The same with one scan in green and one in magenta, which makes a single scan grey. */
  BufferedImage picture(int stage, int slice, int green, int magenta) {
    int width = geometry.size(0);
    int pixels = width * geometry.size(1);
    BufferedImage picture = new BufferedImage(width, geometry.size(1), BufferedImage.TYPE_INT_RGB);
    for (int i = 0; i < pixels; i++) {
      int at = slice * pixels + i;
      picture.setRGB(
          i % width,
          i / width,
          0x000100 * level(stage, green, at) + 0x010001 * level(stage, magenta, at));
    }
    return picture;
  }

  private int level(int stage, int scan, int voxel) {
    return (int) Math.max(0, Math.min(255, 255 * volumes[stage][scan][voxel] / bright[scan]));
  }

  /** A hyperstack with a channel for each scan and a frame for each stage. */
  ImagePlus image(String title, Appearance look) {
    int pixels = geometry.size(0) * geometry.size(1);
    ImageStack planes = new ImageStack(geometry.size(0), geometry.size(1));
    for (int stage = 0; stage < STAGES.length; stage++) {
      for (int start = 0; start < geometry.voxels(); start += pixels) {
        for (float[] volume : volumes[stage]) {
          planes.addSlice(STAGES[stage], Arrays.copyOfRange(volume, start, start + pixels));
        }
      }
    }
    ImagePlus plain = new ImagePlus(title, planes);
    plain.setDimensions(2, geometry.size(2), STAGES.length);
    CompositeImage image = FittedImage.composite(plain);
    image.setLuts(new LUT[] {lut(Color.GREEN, bright[0]), lut(Color.MAGENTA, bright[1])});

    image.setOverlay(captions());
    image.setPosition(1, 1, STAGES.length);
    return look.givenTo(image, look);
  }

  private static LUT lut(Color colour, double bright) {
    LUT lut = LUT.createLutFromColor(colour);
    lut.min = 0;
    lut.max = bright;
    return lut;
  }

  private Overlay captions() {
    Overlay overlay = Anatomy.overlay(geometry, Color.YELLOW);
    Font font = Anatomy.font(geometry);
    for (int stage = 0; stage < STAGES.length; stage++) {
      TextRoi caption = new TextRoi(1, 0, STAGES[stage], font);
      caption.setStrokeColor(Color.YELLOW);
      caption.setPosition(0, 0, stage + 1);
      overlay.add(caption);
    }
    overlay.selectable(false);
    return overlay;
  }
}
