package org.epiunwarp.imagej.menu;

import static org.epiunwarp.imagej.Fixtures.SLICES;
import static org.epiunwarp.imagej.Fixtures.image;
import static org.epiunwarp.imagej.Fixtures.values;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.epiunwarp.format.Images;
import org.epiunwarp.imagej.Fixtures;
import org.epiunwarp.imagej.Stacks;
import org.epiunwarp.imagej.image.Metadata;
import org.epiunwarp.imagej.macro.Messages;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Phrase;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Spelt;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Overrides;
import org.epiunwarp.scan.PlainStacks;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.StackCause;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Stacks that have no header. */
class PlainStacksTest {
  @TempDir Path folder;

  private static float[] field(ImagePlus first, ImagePlus second, String line) {
    return Stacks.pixels(Fixtures.correct(first, second, line).field());
  }

  @Test
  void theOtherScanShowsHowManySlicesMakeAVolume() {
    ImagePlus series = image("series", values(0), values(0));
    series.setSlice(SLICES + 4);
    ImagePlus corrected = Fixtures.correct(series, image(1), "").first();
    assertEquals(
        List.of(SLICES, 2, 4),
        List.of(corrected.getNSlices(), corrected.getNFrames(), corrected.getZ()));
  }

  @Test
  void aBatchFindsTheVolumesByTheirPatternAndTakesTheDialogsChoices() throws IOException {
    for (int scan = 0; scan < 2; scan++) {
      IJ.saveAsTiff(
          image("s", values(scan), values(scan), values(scan)),
          folder.resolve(scan == 0 ? "a_fwd.tif" : "a_rev.tif").toString());
    }
    Fixtures.run(new BatchAction(), "input=[" + folder + "] output=[" + folder + "/out] realign");
    assertEquals(3, Images.open(folder.resolve("out/a_fwd/first_corrected.nii.gz")).volumes());
    assertEquals(
        4, Files.readAllLines(folder.resolve("out/a_fwd/first_corrected_motion.tsv")).size());
    assertTrue(
        Files.readString(folder.resolve("out/a_fwd/report.json"))
            .contains("3 volumes of 10 slices"));
  }

  @Test
  void aDeepStackWithoutAPatternIsWarnedOfUnlessTheUserVouchesForIt() {
    float[] noise = new float[12 * 12 * 40];
    Random random = new Random(1);
    IntStream.range(0, noise.length).forEach(i -> noise[i] = random.nextFloat());
    Scan deep =
        Scan.of(
            Series.of(
                "deep",
                Geometry.unoriented(new int[] {12, 12, 40}, new double[] {1, 1, 1}),
                noise));
    Remarks remarks = new Remarks();
    PlainStacks.cut(deep.with(Overrides.NONE.slices(40)), null, remarks);
    assertEquals(List.of(), remarks.all());
    assertEquals(1, PlainStacks.cut(deep, null, remarks).volumes());
    assertEquals(StackCause.MAY_BE_SERIES, remarks.all().get(0).cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"mirrored", "mirrored phase=y"})
  void aMirroredSecondScanIsFlippedBack(String line) {
    ImagePlus flipped = image(1);
    IntStream.rangeClosed(1, SLICES)
        .forEach(n -> flipped.getStack().getProcessor(n).flipVertical());
    assertArrayEquals(field(image(0), image(1), ""), field(image(0), flipped, line));
  }

  @Test
  void bValuesAndDirectionsComeFromFiles() throws IOException {
    Files.writeString(folder.resolve("b"), "1000 0");
    Files.writeString(folder.resolve("g"), "0.6 0\n0.8 0\n0 0");
    Fixtures.Shown shown =
        Fixtures.correct(
            image("dwi", values(1), values(0)),
            image(1),
            "bval=[" + folder + "/b] bvec=[" + folder + "/g]");
    assertArrayEquals(field(image(0), image(1), ""), Stacks.pixels(shown.field()));
    assertTrue(Metadata.attachedTo(shown.first()).bvec.startsWith("0.6 0"));
  }

  @Test
  void closingTheInputsDuringARunChangesNothing() {
    ImagePlus first = image("series", values(0), values(0));
    ImagePlus second = image(1);
    CorrectAction action = new CorrectAction();
    List<ImagePlus> shown =
        action.run(
            Fixtures.answers(action, first, second, "slices=" + SLICES),
            (fraction, stage) -> List.of(first, second).forEach(ImagePlus::flush));
    assertNull(second.getProcessor());
    assertArrayEquals(
        Stacks.pixels(
            Fixtures.correct(image("series", values(0), values(0)), image(1), "").first()),
        Stacks.pixels(shown.get(0)));
  }

  @Test
  void volumesAreCountedAsImageJDoesAndAPersonReadsLabels() {
    Phrase said = Phrase.of("%s, %s", Spelt.volume(0), Option.SLICES);
    assertEquals("volume 0 (counted from 0), --slices", said.toString());
    assertEquals("volume 1 (counted from 1), \"slices\"", said.spelt(Messages.SPELLING));
    Messages.forPerson(
        () ->
            assertEquals(
                "volume 1 (counted from 1), \"Slices per volume\" (under Advanced)",
                said.spelt(Messages.SPELLING)));
  }
}
