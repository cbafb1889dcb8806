package org.epiunwarp.imagej.image;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.gui.ImageCanvas;
import ij.gui.ImageWindow;
import ij.gui.StackWindow;
import java.awt.EventQueue;
import java.awt.GraphicsEnvironment;
import java.util.concurrent.CompletableFuture;

/** An image that opens at a readable size and with true sliders, whoever shows it. */
public final class FittedImage extends ImagePlus {
  /** The most pixels that enlarging gives an image's longer side. */
  private static final int SIDE = 390;

  FittedImage(String title, ImageStack planes) {
    super(title, planes);
  }

  /** The same for an image whose channels are shown together. */
  public static CompositeImage composite(ImagePlus channels) {
    return new CompositeImage(channels, IJ.COMPOSITE) {
      @Override
      public void show(String status) {
        fitted(this, () -> super.show(status));
      }
    };
  }

  @Override
  public void show(String status) {
    fitted(this, () -> super.show(status));
  }

  private static void fitted(ImagePlus image, Runnable show) {
    boolean wasShown = image.getWindow() != null;
    show.run();
    ImageWindow window = image.getWindow();
    if (wasShown || window == null || GraphicsEnvironment.isHeadless()) {
      return;
    }
    if (window instanceof StackWindow) {
      // ImageJ starts the slider at the first slice, whichever is shown.
      ((StackWindow) window).updateSliceSelector();
    }
    int zoom = SIDE / Math.max(image.getWidth(), image.getHeight());
    if (zoom > 1) {
      Runnable enlarge =
          () -> {
            ImageCanvas canvas = window.getCanvas();
            canvas.setMagnification(zoom);
            canvas.setSize(zoom * image.getWidth(), zoom * image.getHeight());
            window.pack();
          };
      // Between these steps, the canvas must not be laid out or painted.
      CompletableFuture.runAsync(
              enlarge, EventQueue.isDispatchThread() ? Runnable::run : EventQueue::invokeLater)
          .join();
    }
  }
}
