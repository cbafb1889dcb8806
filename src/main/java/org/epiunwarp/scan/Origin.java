package org.epiunwarp.scan;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.storage.ImageNames;
import org.jspecify.annotations.Nullable;

/** Where a scan came from. The paths are empty for one that was open already, as in ImageJ. */
public final class Origin {
  /** As the user has it. */
  public final Path named;

  /** The file that is read. */
  public final Path image;

  public final @Nullable Path bval;
  public final @Nullable Path bvec;

  /** A short name for a page. */
  public final String title;

  public final @Nullable Converted converted;

  /** What is known of an image that was made from a scanner's own files. */
  public interface Converted {
    /** Equal for the echoes, kinds and polarities that were one series. Opaque. */
    String series();

    /** Equal for the series of one patient's one study, and the same in every run. Opaque. */
    String study();

    /** The version of dcm2niix, if that was needed. */
    default Optional<String> converter() {
      return Optional.empty();
    }

    /** Whether it has the echo of the one file that the user named. */
    default boolean isNamed() {
      return false;
    }

    /** The files that say how to read the image, if it has no header of its own. */
    default List<Path> headers() {
      return Collections.emptyList();
    }

    /** What there is to say of the conversion. */
    List<Remark> remarks();
  }

  public Origin(
      Path named,
      Path image,
      @Nullable Path bval,
      @Nullable Path bvec,
      String title,
      @Nullable Converted converted) {
    this.named = named;
    this.image = image;
    this.bval = bval;
    this.bvec = bvec;
    this.title = title;
    this.converted = converted;
  }

  public static Origin ofOpen(String title) {
    return new Origin(Paths.get(""), Paths.get(""), null, null, title, null);
  }

  public boolean isFile() {
    return !image.toString().isEmpty();
  }

  public boolean isSameAs(Origin other) {
    return isFile() ? image.equals(other.image) && title.equals(other.title) : equals(other);
  }

  /** The image's name without its extension, which may declare its kind. */
  public String stem() {
    return converted != null ? title : isFile() ? ImageNames.stem(image) : ImageNames.stem(title);
  }

  /**
   * The whole path, for a report. An export's folders may be named after the patient in any way, so
   * of those there is only a code.
   */
  public String location() {
    return converted == null ? named.toAbsolutePath().toString() : codeOf(named);
  }

  /** What {@link #location} gives for a scanner's file or folder. */
  public static String codeOf(Path path) {
    return "dicom:"
        + UUID.nameUUIDFromBytes(
            path.toAbsolutePath().normalize().toString().getBytes(StandardCharsets.UTF_8));
  }

  public List<Remark> remarks() {
    return converted == null ? Collections.emptyList() : converted.remarks();
  }
}
