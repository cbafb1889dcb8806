package org.epiunwarp.format.tiff;

import ij.ImagePlus;
import ij.VirtualStack;
import ij.io.FileInfo;
import ij.io.FileOpener;
import ij.process.ImageProcessor;
import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Properties;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Limits;
import org.epiunwarp.scan.Series;
import org.epiunwarp.storage.Failures;

/**
 * Opens a TIFF stack through ImageJ, a page at a time. ImageJ fills what it cannot read with zeros,
 * so the pages are checked first.
 */
public final class TiffReader {
  private TiffReader() {}

  public static Series open(Path path) {
    try {
      return new StackSeries(path.toString(), image(path));
    } catch (IOException e) {
      throw Failures.reading(path, e);
    } catch (InputException e) {
      throw e;
    } catch (RuntimeException | OutOfMemoryError e) {
      // ImageJ sizes its arrays by whatever a damaged directory says.
      throw damaged(path);
    }
  }

  private static ImagePlus image(Path path) throws IOException {
    File file = path.toAbsolutePath().toFile();
    FileInfo[] pages = TiffPages.read(file);
    if (pages == null || pages.length == 0) {
      throw damaged(path);
    }
    FileInfo first = pages[0];
    int count = pages.length == 1 ? Math.max(1, first.nImages) : pages.length;
    Limits.checkedSize(path, first.width, first.height, 1, 1);
    if (first.samplesPerPixel > 1) {
      throw InputException.of(
          Refusal.BAD_FILE,
          path,
          "its pixels are RGB colours or have several samples. Give a greyscale stack.");
    }
    for (int index = count - 1; index >= 0; index--) {
      FileInfo page = page(pages, index);
      if (page.width != first.width
          || page.height != first.height
          || page.fileType != first.fileType) {
        throw InputException.of(
            Refusal.BAD_FILE,
            path,
            "its pages differ in size or type. Save one stack in each file.");
      }
      if (end(page) > file.length()) {
        throw new EOFException();
      }
    }
    ImagePlus firstPage = read(path, page(pages, 0));
    ImagePlus image = new ImagePlus(file.getName(), pagesOnDemand(path, pages, count));
    image.setCalibration(firstPage.getCalibration());
    image.setProperty("Info", first.info);
    Properties description = new FileOpener(first).decodeDescriptionString(first);
    if (description != null) {
      int channels = Integer.parseInt(description.getProperty("channels", "1"));
      int frames = Integer.parseInt(description.getProperty("frames", "1"));
      if (count < Integer.parseInt(description.getProperty("images", "1"))) {
        throw new EOFException();
      }
      image.setDimensions(channels, count / channels / frames, frames);
    }
    return image;
  }

  private static VirtualStack pagesOnDemand(Path path, FileInfo[] pages, int count) {
    return new VirtualStack(pages[0].width, pages[0].height, count) {
      @Override
      public ImageProcessor getProcessor(int n) {
        return read(path, page(pages, n - 1)).getProcessor();
      }
    };
  }

  /** ImageJ's own files describe all their pages in the first. */
  private static FileInfo page(FileInfo[] pages, int index) {
    FileInfo page = (FileInfo) pages[pages.length == 1 ? 0 : index].clone();
    if (pages.length == 1) {
      page.longOffset = page.getOffset() + index * (bytes(page) + page.getGap());
    }
    page.nImages = 1;
    return page;
  }

  private static long bytes(FileInfo page) {
    return (long) page.width * page.height * page.getBytesPerPixel();
  }

  private static long end(FileInfo page) {
    if (page.compression <= FileInfo.COMPRESSION_NONE) {
      return page.getOffset() + bytes(page);
    }
    int last = page.stripOffsets.length - 1;
    return Integer.toUnsignedLong(page.stripOffsets[last]) + page.stripLengths[last];
  }

  private static ImagePlus read(Path path, FileInfo page) {
    ImagePlus image = new FileOpener(page).openImage();
    if (image == null) {
      throw damaged(path);
    }
    return image;
  }

  private static InputException damaged(Path path) {
    return InputException.of(
        Refusal.BAD_FILE,
        path,
        "ImageJ cannot read this TIFF, which may be damaged or incomplete. Save it again, uncompressed.");
  }
}
