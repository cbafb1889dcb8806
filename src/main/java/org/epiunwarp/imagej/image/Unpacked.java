package org.epiunwarp.imagej.image;

import ij.ImagePlus;
import ij.ImageStack;
import ij.VirtualStack;
import ij.process.ImageProcessor;
import java.util.stream.IntStream;
import org.epiunwarp.InputException;
import org.epiunwarp.format.tiff.StackSeries;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;

/** Views that put an image's pixels into slices and frames. They copy one plane at a time. */
final class Unpacked {
  private Unpacked() {}

  /** A stack that holds volume after volume. With 0 slices, or if it has frames, the image. */
  static ImagePlus flat(ImagePlus image, int slices) {
    return slices == 0 || image.getNChannels() > 1 || slices == image.getNSlices()
        ? image
        : inOrder(image, slices);
  }

  /** The planes as they come, whatever the image calls its dimensions. */
  static ImagePlus inOrder(ImagePlus image, int slices) {
    int planes = image.getStackSize();
    if (planes % slices != 0) {
      throw InputException.of(
          Refusal.BAD_IMAGE,
          image.getTitle(),
          "its %d planes do not make whole volumes of %d slices. Check %s.",
          planes,
          slices,
          Option.SLICES);
    }
    return reordered(image, slices, IntStream.rangeClosed(1, planes).toArray());
  }

  /** The planes with these numbers, slice by slice and then volume by volume. */
  static ImagePlus reordered(ImagePlus image, int slices, int[] planes) {
    ImageStack source = StackSeries.planesOf(image);
    return view(
        image,
        slices,
        new VirtualStack(image.getWidth(), image.getHeight(), planes.length) {
          @Override
          public ImageProcessor getProcessor(int n) {
            return source.getProcessor(planes[n - 1]);
          }
        });
  }

  /** A mosaic, in which each plane is a volume and its slices are tiles, row by row. */
  static ImagePlus mosaic(ImagePlus image, int slices) {
    int across = (int) Math.ceil(Math.sqrt(slices));
    if (image.getWidth() % across != 0 || image.getHeight() % across != 0) {
      throw InputException.of(
          Refusal.BAD_IMAGE,
          image.getTitle(),
          "this Siemens mosaic cannot be cut into %d slices. Give their number with %s, or convert the series with dcm2niix.",
          slices,
          Option.SLICES);
    }
    ImageStack source = StackSeries.planesOf(image);
    int width = image.getWidth() / across;
    int height = image.getHeight() / across;
    return view(
        image,
        slices,
        new VirtualStack(width, height, slices * source.size()) {
          // A virtual stack would otherwise read its file again for each tile.
          private ImageProcessor mosaic = source.getProcessor(1);
          private int loaded = 1;

          @Override
          public synchronized ImageProcessor getProcessor(int n) {
            int plane = (n - 1) / slices + 1;
            if (plane != loaded) {
              mosaic = source.getProcessor(plane);
              loaded = plane;
            }
            int place = (n - 1) % slices;
            ImageProcessor tile = mosaic.createProcessor(width, height);
            tile.insert(mosaic, -(place % across) * width, -(place / across) * height);
            return tile;
          }
        });
  }

  private static ImagePlus view(ImagePlus image, int slices, VirtualStack planes) {
    ImagePlus view = new ImagePlus(image.getTitle(), planes);
    view.setCalibration(image.getCalibration());
    view.setDimensions(1, slices, planes.size() / slices);
    return view;
  }
}
