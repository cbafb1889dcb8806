package org.epiunwarp.format.nifti;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;
import org.epiunwarp.storage.Failures;

/** Recognises, from their first bytes, the files that get mistaken for NIfTI images. */
public final class OtherFormats {
  private static final String NOT_NIFTI = ", not a NIfTI or TIFF image. ";

  /** A file's first characters, in lower case; what it then is; the way out. */
  private static final String[][] KNOWN = {
    {"<", "a web page or XML", "If a download saved it, download the scan again."},
    {"{", "a JSON file", "Give the image; its sidecar is found by name."},
    {"version https://git-lfs", "a Git LFS pointer", "Run git lfs pull."},
    {"/annex/", "a git-annex pointer", "Run datalad get or git annex get."},
    {"pk\3\4", "a ZIP archive", "Unpack it first."},
    {"bzh", "compressed with bzip2", "Unpack it first."},
    {"mrtrix image", "an MRtrix image", "Convert it with mrconvert."},
    {"nrrd", "an NRRD image", "Convert it to NIfTI."}
  };

  private OtherFormats() {}

  /** Refuses what is no file, or cannot be read. */
  public static boolean isTiff(Path file) {
    try {
      return isTiff(ByteSource.start(file, Integer.BYTES)) && !ByteSource.isGzip(file);
    } catch (IOException e) {
      throw Failures.reading(file, e);
    }
  }

  private static boolean isTiff(byte[] start) {
    String text = new String(start, StandardCharsets.ISO_8859_1);
    return text.startsWith("II*\0") || text.startsWith("MM\0*");
  }

  static String explain(byte[] start) {
    if (start.length == 0) {
      return "the file is empty" + NOT_NIFTI + "Copy or download it again.";
    }
    String text = new String(start, StandardCharsets.ISO_8859_1);
    if (text.startsWith("DICM", 128)) {
      return "this is a DICOM file" + NOT_NIFTI + "Convert its series with dcm2niix.";
    }
    if (text.startsWith("\37\213") || text.startsWith("ustar", 257) || isTiff(start)) {
      return "this is an archive, or compressed once too often" + NOT_NIFTI + "Unpack it first.";
    }
    String opening = text.trim().toLowerCase(Locale.ROOT);
    for (String[] known : KNOWN) {
      if (opening.startsWith(known[0])) {
        return "this is " + known[1] + NOT_NIFTI + known[2];
      }
    }
    return "this is not a NIfTI or TIFF image. Give the scan as NIfTI, TIFF, DICOM or PAR/REC, or give its ParaVision folder.";
  }
}
