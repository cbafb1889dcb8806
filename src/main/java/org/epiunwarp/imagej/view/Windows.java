package org.epiunwarp.imagej.view;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.GUI;
import ij.gui.ImageWindow;
import ij.text.TextWindow;
import java.awt.Frame;
import java.awt.Rectangle;
import java.awt.Window;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import javax.swing.JFrame;
import org.epiunwarp.storage.ImageNames;
import org.jspecify.annotations.Nullable;

/** Shows what a job made. Create it before the job, so that it can tell which windows are new. */
public final class Windows {
  private static final int TEXT_WIDTH = 660;
  private static final int TEXT_HEIGHT = 170;

  private final boolean arranged;
  private final List<Window> earlier;
  private final @Nullable String earlierLog;

  /** Arranging spreads the windows, which ImageJ piles up. */
  public Windows(boolean arranged) {
    this.arranged = arranged;
    earlier = arranged ? showing() : new ArrayList<>();
    earlierLog = arranged ? IJ.getLog() : null;
  }

  /** The last image becomes the active one. */
  public void show(List<ImagePlus> images) {
    List<Window> made = new ArrayList<>();
    for (ImagePlus image : images) {
      image.setTitle(unique(image.getTitle()));
      image.show();
      MotionPlot.showTableOf(image);
      ImageWindow window = image.getWindow();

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

  /** Moves a window to where it hides least. */
  void place(Window window) {
    window.setLocation(freeSpace().take(window.getSize()).getLocation());
  }

  private FreeSpace freeSpace() {
    FreeSpace space = new FreeSpace(GUI.getMaxWindowBounds(IJ.getInstance()));
    for (Window window : earlier) {
      space.avoid(window.getBounds(), window.equals(IJ.getInstance()) || window instanceof JFrame);
    }
    return space;
  }

  private void arrange(List<Window> made) {
    FreeSpace space = freeSpace();
    for (Window window : made) {
      if (window instanceof TextWindow) {
        window.setSize(TEXT_WIDTH, TEXT_HEIGHT);
      }
      Rectangle place = space.take(window.getSize());
      window.setLocation(place.getLocation());
    }
    Window log = WindowManager.getWindow("Log");
    if (log != null && !Objects.equals(earlierLog, IJ.getLog())) {
      log.toFront();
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

  /** ImageJ would put its number between .nii and .gz. */
  private static String unique(String title) {
    String stem = ImageNames.stem(title);
    String unique = title;
    for (int copy = 1; WindowManager.getImage(unique) != null; copy++) {
      unique = stem + "-" + copy + title.substring(stem.length());
    }
    return unique;
  }
}
