package org.epiunwarp.imagej.view;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.GUI;
import ij.gui.ImageCanvas;
import ij.gui.ImageWindow;
import ij.gui.PlotWindow;
import ij.gui.StackWindow;
import ij.text.TextWindow;
import java.awt.Frame;
import java.awt.Rectangle;
import java.awt.Window;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Shows what a job made. Create it before the job, so that it can tell which windows are new. */
public final class Windows {
  /** The most pixels that enlarging gives an image's longer side. */
  private static final int SIDE = 300;

  private static final int TEXT_WIDTH = 660;
  private static final int TEXT_HEIGHT = 170;

  private final boolean arranged;
  private final List<Window> earlier;
  private final @Nullable String earlierLog;

  /** Arranging enlarges and spreads the windows: scans are small, and ImageJ piles them up. */
  public Windows(boolean arranged) {
    this.arranged = arranged;
    earlier = arranged ? showing() : new ArrayList<>();
    earlierLog = arranged ? IJ.getLog() : null;
  }

  /** The last image becomes the active one. */
  public void show(List<ImagePlus> images) {
    List<Window> made = new ArrayList<>();
    for (ImagePlus image : images) {
      image.setTitle(WindowManager.makeUniqueName(image.getTitle()));
      image.show();
      ImageWindow window = image.getWindow();
      if (window instanceof StackWindow) {
        // ImageJ starts the slider at the first slice, whichever is shown.
        ((StackWindow) window).updateSliceSelector();
      }
      if (window != null) {
        made.add(window);
      }
    }
    if (arranged) {
      showing().stream()
          .filter(window -> window instanceof TextWindow && !earlier.contains(window))
          .forEach(made::add);
      arrange(made);
    }
  }

  private void arrange(List<Window> made) {
    FreeSpace space = new FreeSpace(GUI.getMaxWindowBounds(IJ.getInstance()));
    for (Window window : earlier) {
      space.avoid(window.getBounds(), window.equals(IJ.getInstance()));
    }
    for (Window window : made) {
      if (window instanceof TextWindow) {
        window.setSize(TEXT_WIDTH, TEXT_HEIGHT);
      } else if (!(window instanceof PlotWindow)) {
        enlarge((ImageWindow) window);
      }
      Rectangle place = space.take(window.getSize());
      window.setLocation(place.getLocation());
    }
    Window log = WindowManager.getWindow("Log");
    if (log != null && !Objects.equals(earlierLog, IJ.getLog())) {
      log.toFront();
    }
  }

  private static void enlarge(ImageWindow window) {
    ImagePlus image = window.getImagePlus();
    int zoom = SIDE / Math.max(image.getWidth(), image.getHeight());
    if (zoom > 1) {
      ImageCanvas canvas = window.getCanvas();
      canvas.setMagnification(zoom);
      canvas.setSize(zoom * image.getWidth(), zoom * image.getHeight());
      window.pack();
    }
  }

  private static List<Window> showing() {
    List<Window> windows = new ArrayList<>();
    for (Frame frame : Frame.getFrames()) {
      if (frame.isShowing()) {
        windows.add(frame);
      }
    }
    return windows;
  }
}
