package org.epiunwarp.imagej;

import ij.IJ;
import ij.ImagePlus;
import ij.Menus;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Paths;
import java.util.Collections;
import java.util.concurrent.CancellationException;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.epiunwarp.InputException;
import org.epiunwarp.imagej.image.FileImages;
import org.epiunwarp.imagej.macro.Messages;
import org.epiunwarp.imagej.macro.Preferences;
import org.epiunwarp.imagej.view.StatusBar;
import org.epiunwarp.imagej.view.Windows;
import org.epiunwarp.storage.ImageNames;
import org.jspecify.annotations.Nullable;
import org.scijava.Priority;
import org.scijava.io.AbstractIOPlugin;
import org.scijava.io.IOPlugin;
import org.scijava.io.IOService;
import org.scijava.io.location.FileLocation;
import org.scijava.io.location.Location;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Plugin;

/**
 * Makes Fiji's File &gt; Open, {@code open()} and a drop read NIfTI with our reader. Being eager,
 * it is asked before ImageJ's own opener. Not public API.
 */
@Plugin(type = IOPlugin.class, priority = Priority.HIGH, attrs = @Attr(name = "eager"))
public final class NiftiOpener extends AbstractIOPlugin<ImagePlus> {
  /** The hooks by which the patched ImageJ asks for a file to be opened and shown. */
  private static final Pattern SHOWING =
      Pattern.compile("intercept(FileOpen|DragAndDropFile|OpenRecent)");

  private static final Pattern HOOKS = Pattern.compile(SHOWING + "|interceptOpenImage");

  @Override
  public Class<ImagePlus> getDataType() {
    return ImagePlus.class;
  }

  @Override
  public boolean supportsOpen(String source) {
    // Every file that Fiji opens passes here, and a web address is no path.
    return new File(source).isFile()
        && ImageNames.endsWith(Paths.get(source), ".nii", ".nii.gz")
        && Preferences.opensNifti()
        && (isCalledBy(HOOKS) || !hasRival(source));
  }

  /** A script that asks the IOService gets what it would without us, which in Fiji is a Dataset. */
  private boolean hasRival(String source) {
    Location file = new FileLocation(source);
    return getContext() != null
        && context().service(IOService.class).getInstances().stream()
            .anyMatch(other -> !(other instanceof NiftiOpener) && other.supportsOpen(file));
  }

  @Override
  public boolean supportsOpen(Location source) {
    return source instanceof FileLocation
        && supportsOpen(((FileLocation) source).getFile().getPath());
  }

  @Override
  public @Nullable ImagePlus open(Location source) throws IOException {
    return open(((FileLocation) source).getFile().getPath());
  }

  @Override
  public @Nullable ImagePlus open(String source) throws IOException {
    ImagePlus image;
    try {
      image = StatusBar.following(listener -> FileImages.open(Paths.get(source), listener));
    } catch (InputException | UncheckedIOException | CancellationException e) {
      if (!isToBeShown()) {
        throw new IOException(Messages.of(e), e);
      }
      // Fiji would answer an exception with a stack trace. Now its other readers have their turn.
      Messages.log("not opened", Messages.of(e));
      return null;
    }
    if (isToBeShown()) {
      new Windows(false).show(Collections.singletonList(image));
      if (IJ.getInstance() != null) {
        Menus.addOpenRecentItem(source);
      }
    }
    return image;
  }

  /**
   * Fiji shows only a Dataset, which we cannot make, and does not tell a plugin whether its caller
   * wants a window. Only the stack says so.
   */
  private static boolean isToBeShown() {
    return isCalledBy(SHOWING);
  }

  private static boolean isCalledBy(Pattern methods) {
    return Stream.of(Thread.currentThread().getStackTrace())
        .anyMatch(frame -> methods.matcher(frame.getMethodName()).matches());
  }
}
