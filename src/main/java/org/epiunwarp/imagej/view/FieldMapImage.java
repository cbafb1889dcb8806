package org.epiunwarp.imagej.view;

import com.google.gson.JsonObject;
import ij.ImagePlus;
import ij.gui.ImageRoi;
import ij.gui.Overlay;
import ij.gui.Roi;
import ij.gui.TextRoi;
import ij.plugin.filter.ThresholdToSelection;
import ij.process.ByteProcessor;
import ij.process.FloatProcessor;
import ij.process.FloodFiller;
import ij.process.ImageProcessor;
import ij.process.LUT;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics;
import java.awt.font.FontRenderContext;
import java.util.Arrays;
import java.util.Objects;
import org.epiunwarp.imagej.image.Anatomy;
import org.epiunwarp.imagej.image.Appearance;
import org.epiunwarp.imagej.image.Metadata;
import org.epiunwarp.imagej.image.NewStack;
import org.epiunwarp.job.source.Acquisition;
import org.epiunwarp.job.source.Field;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.report.ColourMap;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Sidecar;
import org.jspecify.annotations.Nullable;

/** The field in colour, under an overlay with its scale and the head's outline. */
public final class FieldMapImage {
  private static final String ANATOMY = "epiunwarp.anatomy";

  /** Of the level that is shown as white. */
  private static final double HEAD = 0.08;

  private static final int SHADES = 256;
  private static final Color PAPER = new Color(255, 255, 255, 170);

  private FieldMapImage() {}

  public static ImagePlus of(String title, Field field, Appearance look) {
    Geometry grid = field.geometry;
    Acquisition acquisition = field.acquisition;
    float[] values =
        acquisition != null && acquisition.hasReadouts()
            ? acquisition.toHz(field.values)
            : field.values;
    String unit = acquisition == null || acquisition.hasReadouts() ? "Hz" : "voxels";
    JsonObject sidecar = new JsonObject();
    sidecar.addProperty("Units", unit);
    Metadata metadata = new Metadata(Sidecar.of(title, sidecar), null, null, acquisition);
    ImagePlus image = look.givenTo(NewStack.of(grid, values).image(title, metadata, 0), look);
    image.getCalibration().setValueUnit(unit);
    double limit = Double.parseDouble(Numbers.text(NewStack.bright(values), 2));
    image.setLut(new LUT(ColourMap.DIVERGING.colorModel(), -limit, limit));
    image.setDisplayRange(-limit, limit);
    Overlay overlay = Anatomy.overlay(grid, Color.BLACK);
    overlay.setFillColor(PAPER);
    float[] head = Objects.requireNonNull(field.anatomy());
    image.setProperty(ANATOMY, head);
    addOutlines(overlay, head, grid);
    addScale(overlay, image, Anatomy.font(grid));
    image.setOverlay(overlay);
    return image;
  }

  /** The combined image of the pair that a field map came from, or null. A copy has none. */
  public static float @Nullable [] anatomyOf(ImagePlus map) {
    return (float[]) map.getProperty(ANATOMY);
  }

  private static void addOutlines(Overlay overlay, float[] head, Geometry grid) {
    int width = grid.size(0);
    int height = grid.size(1);
    double threshold = HEAD * NewStack.bright(head);
    for (int slice = 0; slice < grid.size(2); slice++) {
      ImageProcessor plane =
          new FloatProcessor(
              width,
              height,
              Arrays.copyOfRange(head, slice * width * height, (slice + 1) * width * height));
      plane.blurGaussian(Math.min(width, height) / 60.0);
      plane.setThreshold(threshold, Float.MAX_VALUE, ImageProcessor.NO_LUT_UPDATE);
      // What a flood from around the picture does not reach is the head, holes and all.
      ByteProcessor mask = new ByteProcessor(width + 2, height + 2);
      mask.insert(plane.createMask(), 1, 1);
      mask.setValue(1);
      new FloodFiller(mask).fill(0, 0);
      for (int i = 0; i < mask.getPixelCount(); i++) {
        mask.set(i, mask.get(i) == 1 ? 0 : 1);
      }
      mask.setThreshold(1, 1, ImageProcessor.NO_LUT_UPDATE);
      Roi outline = new ThresholdToSelection().convert(mask);
      if (outline != null) {
        outline.setLocation(outline.getBounds().x - 1, outline.getBounds().y - 1);
        outline.setStrokeColor(Color.BLACK);
        outline.setPosition(slice + 1);
        overlay.add(outline, "head");
      }
    }
  }

  /** A bar in the lower right corner. It follows Brightness/Contrast and the lookup table. */
  @SuppressWarnings("serial")
  private static void addScale(Overlay overlay, ImagePlus image, Font font) {
    int letter = font.getSize();
    int width = Math.max(1, letter * 2 / 3);
    int height = 4 * letter;
    int left = image.getWidth() - width - Math.max(1, letter / 4);
    int top = image.getHeight() - height - letter;
    double labels = (0.5 * image.getCalibration().getValueUnit().length() + 2.2) * letter;
    Roi paper =
        new Roi(
            left - labels,
            top - 0.7 * letter,
            image.getWidth() - left + labels,
            height + 1.7 * letter);
    paper.setFillColor(PAPER);
    overlay.add(paper, "colour bar paper");
    ByteProcessor ramp = new ByteProcessor(width, height);
    for (int i = 0; i < width * height; i++) {
      ramp.set(i, (SHADES - 1) * (height - 1 - i / width) / (height - 1));
    }
    ramp.setLut(new LUT(ColourMap.DIVERGING.colorModel(), 0, SHADES - 1));
    overlay.add(
        new ImageRoi(left, top, ramp) {
          @Override
          public void draw(Graphics graphics) {
            if (getImage() != null && getImage().getProcessor() != null) {
              ramp.setColorModel(getImage().getProcessor().getColorModel());
              setProcessor(ramp);
            }
            super.draw(graphics);
          }
        },
        "colour bar");
    Roi frame = new Roi(left, top, width, height);
    frame.setStrokeColor(Color.BLACK);
    overlay.add(frame, "colour bar frame");
    for (int tick = 0; tick <= 2; tick++) {
      double share = tick / 2.0;
      TextRoi label =
          new Tick(
              image,
              share,
              left - letter / 4.0,
              top + (1 - share) * height - 0.5 * letter,
              font.deriveFont(0.8f * letter));
      overlay.add(label, "colour bar label");
    }
  }

  /** The value at a place on the bar, set flush right. */
  @SuppressWarnings("serial")
  private static final class Tick extends TextRoi {
    private final double share;
    private final double right;

    Tick(ImagePlus image, double share, double right, double top, Font font) {
      super(0, top, "0", font);
      this.share = share;
      this.right = right;
      setStrokeColor(Color.BLACK);

      follow(image);
    }

    private void follow(ImagePlus image) {
      double value = (1 - share) * image.getDisplayRangeMin() + share * image.getDisplayRangeMax();
      String text =
          Numbers.text(value, 3) + (share == 1 ? " " + image.getCalibration().getValueUnit() : "");
      setText(text);
      setLocation(
          right
              - getCurrentFont()
                  .getStringBounds(text, new FontRenderContext(null, true, true))
                  .getWidth(),
          getYBase());
    }

    @Override
    public void drawOverlay(Graphics graphics) {
      if (getImage() != null && getImage().getProcessor() != null) {
        follow(getImage());
      }
      super.drawOverlay(graphics);
    }
  }
}
