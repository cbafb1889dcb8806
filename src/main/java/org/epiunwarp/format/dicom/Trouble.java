package org.epiunwarp.format.dicom;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.epiunwarp.remark.Remark;

/** The complaints of dcm2niix that touch a correction, in our words. It makes many others. */
enum Trouble {
  COMPRESSED(
      DicomCause.COMPRESSION_UNSUPPORTED,
      "Unsupported transfer syntax|Unable to decode|Cannot decode|not (compiled|set up) to decompress"
          + "|OpenJPEG.* failed|Error: .*fragments|Catastrophic decompression|RLE header|JPEG signature|0XC3 JPEG|not enough bytes for|[Jj](PEG|peg)s? .*components|components .*JPEG",
      "some files are compressed in a way that this dcm2niix cannot read. Install its latest release, export the files uncompressed, or unpack them with \"gdcmconv -w\"."),
  DAMAGED(
      DicomCause.FILES_DAMAGED,
      "File not large enough to store image|Only loaded|File too small|aborted due to corrupt",
      "some files are damaged or cut short. Copy or export them again."),
  SLICES_MISSING(
      DicomCause.SLICES_MISSING,
      "(?i)missing images|images may be missing|Missing DICOMs|Interslice distance varies"
          + "|not divisible by|partial volume|Expected \\d+ (slices|dynamics|volumes)"
          + "|Zero-filled slice|Catastrophic error",
      "slices are missing or unevenly spaced. Export the whole series again or, if the scan was stopped early, remove the files of its last volume."),
  NO_ORIENTATION(
      DicomCause.ORIENTATION_DOUBTFUL,
      "Bogus spatial matrix|0020,0037 missing \\(Type 1|Mosaic inferred without|Guessing this is a mosaic"
          + "|MOSAIC but number of slices",
      "the headers do not say how the slices lie, so dcm2niix guessed. Export the series again, without removing the vendor's private tags."),
  NO_ORDER(
      DicomCause.ORDER_DOUBTFUL,
      "Instance number \\(0020,0013\\) not found|Slices skipped: image position",
      "the headers do not give the order of the images. Check the result by eye, or export the series again."),
  GRADIENTS(
      DicomCause.GRADIENTS_DOUBTFUL,
      "Unable to determine DTI gradients|Validate vectors \\(|Check bvecs|confirm gradient vector|AND BVECS|without gradients are actually|negative b-value|BMatrix|corrupt bmat|b-vector polarity|Bruker DTI|Number of DTI gradients exceeds",
      "dcm2niix is not sure of the diffusion gradients. The correction does not rest on their signs, but check the .bvec and .bval before you fit a model.");

  private final DicomCause cause;
  private final Pattern sign;
  final String words;

  Trouble(DicomCause cause, String sign, String words) {
    this.cause = cause;
    this.sign = Pattern.compile(sign);
    this.words = words;
  }

  static Set<Trouble> in(List<String> lines) {
    Set<Trouble> found = EnumSet.noneOf(Trouble.class);
    for (Trouble trouble : values()) {
      if (lines.stream().anyMatch(line -> trouble.sign.matcher(line).find())) {
        found.add(trouble);
      }
    }
    return found;
  }

  Remark about(Object subject) {
    return cause.say(words).about(subject);
  }
}
