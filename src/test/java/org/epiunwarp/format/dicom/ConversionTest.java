package org.epiunwarp.format.dicom;

import static org.epiunwarp.job.PairFiles.PHANTOM;
import static org.epiunwarp.job.PairFiles.SCANS;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;
import org.epiunwarp.InputException;
import org.epiunwarp.format.Images;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.scan.ImageKind;
import org.epiunwarp.scan.Series;
import org.epiunwarp.storage.ImageNames;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConversionTest {
  private static final Progress QUIET = (fraction, stage) -> {};

  @TempDir Path folder;

  @BeforeEach
  void needsTheProgram() {
    DicomSeries.assumeConverter();
  }

  private static DicomSeries series(int number, String description) {
    return new DicomSeries(PHANTOM, number, description);
  }

  private static List<String> names(Conversion conversion) {
    return conversion.series().stream().map(series -> series.name).toList();
  }

  private static List<String> codes(List<Remark> remarks) {
    return remarks.stream().map(remark -> remark.cause.code()).toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"i", "i-", "j", "j-"})
  void aFileGivesItsWholeSeriesAndNoOther(String direction) throws IOException {
    Path file = series(3, "se one").direction(direction).write(folder, SCANS.first).get(5);
    series(4, "other").write(folder, SCANS.second);
    Path image;
    try (Conversion conversion = Conversion.ofScan(file, QUIET)) {
      assertEquals(List.of("3_se_one"), names(conversion));
      ConvertedSeries converted = conversion.series().get(0);
      image = converted.image;
      Series series = Images.open(image);
      assertArrayEquals(SCANS.first, series.firstVolume(), 0.5f);
      assertEquals(direction, String.valueOf(converted.sidecar.phaseEncoding(series.geometry())));
      assertEquals(0.05, converted.sidecar.number("TotalReadoutTime", 0), 1e-5);
      assertEquals(converted.converter().orElseThrow(), conversion.version());
      assertEquals(List.of(), conversion.remarks());
      assertEquals(List.of(), converted.remarks());
    }
    assertFalse(Files.exists(image.resolveSibling("").resolveSibling("")));
  }

  @Test
  void aStudyIsFoundAtAnyDepthUnderAnyNames() throws IOException {
    Path deep = folder.resolve("-o %n $(x) 'a'/" + "a long name for a folder/".repeat(24));
    series(3, "me").echo(1, 15).write(deep, SCANS.first);
    series(3, "me").echo(2, 40).write(folder, SCANS.first);
    series(4, "me").phase().write(folder, SCANS.first);
    series(3, "me").echo(1, 15).study(2).write(folder.resolve("again"), SCANS.first);
    Files.writeString(folder.resolve("motion.par"), "0 0 0 0 0 0");
    try (Conversion conversion = Conversion.ofFolder(folder, QUIET)) {
      List<ConvertedSeries> all = conversion.series();
      assertEquals(4, all.size(), names(conversion).toString());
      ConvertedSeries second = all.stream().filter(s -> s.echo == 2).findAny().orElseThrow();
      List<ConvertedSeries> study =
          all.stream().filter(s -> s.study().equals(second.study())).toList();
      assertEquals(
          List.of(ImageKind.MAGNITUDE, ImageKind.MAGNITUDE, ImageKind.PHASE),
          study.stream().map(s -> s.kind).toList());
      assertEquals(study.get(0).series(), second.series());
      assertNotEquals(study.get(2).series(), second.series());
      assertEquals(List.of(), conversion.remarks());
    }
  }

  @Test
  void bothPolaritiesOfOneSeriesAreSplitAndUnflipped() throws IOException {
    List<Path> files =
        series(5, "fm")
            .alternating()
            .write(folder, SCANS.first, SCANS.second, SCANS.first, SCANS.second);
    try (Conversion conversion = Conversion.ofScan(files.get(0), QUIET)) {
      assertEquals(List.of("5_fm", "1005_fm"), names(conversion));
      assertEquals(
          List.of("j", "j-"),
          conversion.series().stream()
              .map(s -> s.sidecar.text("PhaseEncodingDirection"))
              .sorted()
              .toList());
      for (int side = 0; side < 2; side++) {
        ConvertedSeries half = conversion.series().get(side);

        assertArrayEquals(
            side == 0 ? SCANS.first : SCANS.second, Images.open(half.image).firstVolume(), 0.5f);
        assertEquals(List.of(), half.remarks());
      }
    }
  }

  @Test
  void anyReleasesReadoutTimeComesOutRight() throws IOException {
    series(5, "fm")
        .alternating()
        .with(file -> file.shorts(0x00181310, "US", 24, 0, 0, 16))
        .write(folder, SCANS.first);
    try (Conversion conversion = Conversion.ofScan(folder, QUIET)) {
      ConvertedSeries series = conversion.series().get(0);
      assertEquals(0.05, series.sidecar.readoutTime(32).seconds, 1e-3);
    }
  }

  @Test
  void nothingConvertedNamesThePatient() throws IOException {
    series(3, "se Quillfeather QZ90417 AP").write(folder, SCANS.first);
    try (Conversion conversion = Conversion.ofScan(folder, QUIET)) {
      ConvertedSeries series = conversion.series().get(0);
      assertEquals("3_se_x_x_AP", series.name);
      assertEquals("/x_x/x/3.IMA", series.anonymous("/ZEBEDEE_19710203/qz90417/3.IMA"));
      for (Path file : ImageNames.withCompanions(series.image)) {
        String text = Files.readString(file, StandardCharsets.ISO_8859_1).toLowerCase(Locale.ROOT);
        for (String secret : List.of("quillf", "zebedee", "qz90417", "1971", "2.25.1")) {
          assertFalse(text.contains(secret), secret + " in " + file);
        }
      }
    }
  }

  @Test
  void aSeriesWithASliceMissingFailsAloneAndSaysWhy() throws IOException {
    series(2, "before").write(folder.resolve("a"), SCANS.first);
    Path broken = folder.resolve("b");
    Files.delete(series(3, "broken").write(broken, SCANS.first, SCANS.first).get(20));
    series(4, "after").write(folder.resolve("c"), SCANS.first);
    try (Conversion conversion = Conversion.ofFolder(folder, QUIET)) {
      assertEquals(List.of("2_before", "4_after"), names(conversion));
      conversion.series().forEach(series -> assertEquals(List.of(), series.remarks()));
      assertEquals(List.of("not_converted"), codes(conversion.remarks()));
      assertTrue(conversion.remarks().toString().contains("Series 3: it cannot be converted"));
    }
    String message =
        assertThrows(InputException.class, () -> Conversion.ofScan(broken, QUIET)).getMessage();
    assertTrue(Objects.requireNonNull(message).contains("slices are missing"), message);
  }

  @Test
  void aFileCutShortIsNeverDroppedInSilence() throws IOException {
    List<Path> files = series(3, "cut").write(folder, SCANS.first);
    Path last = files.get(files.size() - 1);
    Files.write(last, Arrays.copyOf(Files.readAllBytes(last), 1000));
    for (Path named : List.of(folder, files.get(0))) {
      try (Conversion conversion = Conversion.ofScan(named, QUIET)) {
        assertEquals(List.of("files_damaged"), codes(conversion.series().get(0).remarks()));
      }
    }
  }

  @Test
  void eitherHalfOfAParRecPairGivesItsImageWithoutThePatient() throws IOException {
    StringBuilder par =
        new StringBuilder(
            """
            # CLINICAL TRYOUT Research image export tool V4.2
            .    Patient name : Quillfeather
            .    Examination name : Quillfeather
            .    Protocol name : epi
            .    Examination date/time : 2024.05.06 / 09:00:00
            .    Acquisition nr : 6
            .    Max. number of slices/locations : 16
            .    Max. number of dynamics : 1
            .    Preparation direction : Anterior-Posterior
            .    Repetition time [ms] : 2000
            # sl ec dyn ph
            """);
    ByteBuffer rec = ByteBuffer.allocate(2 * SCANS.first.length).order(ByteOrder.LITTLE_ENDIAN);
    double total = 0;
    for (float value : SCANS.first) {
      rec.putShort((short) value);
      total += (short) value;
    }
    for (int slice = 0; slice < 16; slice++) {
      par.append(
          "%d 1 1 1 0 1 %d 16 100 24 32 0 1 1 0 0 0 0 0 0 %d 0 2 0 0 1 0 2 2 2 30%s%n"
              .formatted(slice + 1, slice, 2 * slice, " 0 0 0 1 90 0 0 0 31 0 1 1 8 0 0 0 0 1"));
    }
    Path header = Files.writeString(folder.resolve("a b.PAR"), par);
    for (Path named :
        List.of(header, Files.write(folder.resolve("a b.rec"), rec.array()), folder)) {
      try (Conversion conversion = Conversion.ofScan(named, QUIET)) {
        assertEquals(List.of(), conversion.remarks());
        ConvertedSeries series = conversion.series().get(0);
        float[] values = Images.open(series.image).firstVolume();
        assertEquals(total, IntStream.range(0, values.length).mapToDouble(i -> values[i]).sum(), 1);
        assertFalse(series.sidecar.toJson().toString().contains("Quill"));
      }
    }
  }

  @Test
  void anUnknownCompressionIsNamed() throws IOException {
    Path file =
        series(3, "packed")
            .with(bytes -> bytes.text(0x00020010, "UI", "1.2.840.10008.1.2.4.100"))
            .write(folder, SCANS.first)
            .get(0);
    for (Path named : List.of(folder, file)) {
      String message =
          assertThrows(InputException.class, () -> Conversion.ofScan(named, QUIET)).getMessage();
      assertTrue(Objects.requireNonNull(message).contains("compressed in a way"), message);
    }
  }
}
