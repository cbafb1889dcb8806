package org.epiunwarp.format.dicom;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.scan.ImageKind;
import org.epiunwarp.scan.Origin;
import org.epiunwarp.scan.Sidecar;
import org.epiunwarp.storage.Failures;
import org.epiunwarp.storage.ImageNames;

/** One image that dcm2niix made. It splits a series by echo, by kind and by polarity. */
public final class ConvertedSeries implements Origin.Converted {

  private static final int LONGEST_DESCRIPTION = 60;

  /** A NIfTI file with its .json, and any .bval and .bvec, until the conversion is closed. */
  public final Path image;

  /** The image's stem, such as {@code 7_dwi_AP_e2}: fit for a file, and unique in a conversion. */
  public final String name;

  /** As in the .json file, which identifies nobody. */
  public final Sidecar sidecar;

  public final ImageKind kind;

  /** The series' number on the scanner. A second polarity within a series has 1000 added. */
  public final int number;

  /** From 1. */
  public final int echo;

  private final String study;

  private final String series;

  /** One of the user's files that it came from. Its path may name the patient. */
  public final Path source;

  private final String converter;

  private final Identity identity;
  private boolean named;
  private final List<Remark> remarks = new ArrayList<>();

  /**
   * Takes over an image of dcm2niix, named by the first file's number, the study's time, a dash and
   * its own suffixes.
   *
   * @param unique makes a name differ from all before it
   */
  ConvertedSeries(
      Path written,
      Sidecar full,
      Path source,
      Path folder,
      UnaryOperator<String> unique,
      Set<Trouble> troubles) {
    String stem = ImageNames.stem(written);
    String suffixes = stem.substring(stem.indexOf('-') + 1).replaceFirst("^[a-z]+", "");

    this.source = source;
    identity = new Identity(full, ScannerFiles.isParOrRec(source));
    number = (int) full.number("SeriesNumber", 0);
    echo = (int) full.number("EchoNumber", 1);
    study = identity.study(stem.replaceFirst("^f\\d+_(\\d{0,8}).*", "$1"));
    series = identity.series(source.toString());
    converter = String.join(" ", full.texts("ConversionSoftwareVersion"));
    name = unique.apply(number + description(full) + suffixes.replaceAll("[^\\w-]", "_"));
    sidecar = Sidecar.of(name, identity.anonymousSidecar());
    kind = ImageKind.of(sidecar, "e1" + suffixes);
    image = folder.resolve(name + ".nii");
    move(written);
    troubles.forEach(trouble -> remarks.add(trouble.about(name)));
  }

  boolean isOfSeries(Sidecar other) {
    return series.equals(new Identity(other, false).series(source.toString()));
  }

  void noteIfNamed(Sidecar ofNamedFile) {
    named |= echo == (int) ofNamedFile.number("EchoNumber", 1);
  }

  @Override
  public boolean isNamed() {
    return named;
  }

  /** Takes a remark that names damaged files, in place of one that does not. */
  void lacks(Remark lost) {
    remarks.remove(Trouble.DAMAGED.about(name));
    remarks.add(lost.about(name));
  }

  private String description(Sidecar full) {
    List<String> texts = full.texts("SeriesDescription");
    String plain =
        identity
            .removedFrom(String.join(" ", texts.isEmpty() ? full.texts("ProtocolName") : texts))
            .replaceAll("[^A-Za-z0-9-]+", "_");
    return ("_" + plain.substring(0, Math.min(plain.length(), LONGEST_DESCRIPTION)))
        .replaceAll("_+", "_")
        .replaceFirst("_$", "");
  }

  private void move(Path written) {
    try {

      for (String extension : new String[] {".nii", ".bval", ".bvec"}) {
        Path file = ImageNames.companion(written, extension);
        if (file != null) {
          Files.move(file, image.resolveSibling(name + extension));
        }
      }

    } catch (IOException e) {
      throw Failures.writing(image, e);
    }
    JsonFiles.write(image.resolveSibling(name + ".json"), sidecar.toJson());
  }

  @Override
  public List<Remark> remarks() {
    return Collections.unmodifiableList(remarks);
  }

  /** A text, such as a path, without this patient's name, birth date or ID. */
  String anonymous(String text) {
    return identity.removedFrom(text);
  }

  @Override
  public String series() {
    return series;
  }

  @Override
  public String study() {
    return study;
  }

  @Override
  public Optional<String> converter() {
    return Optional.of(converter);
  }
}
