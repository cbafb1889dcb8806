package org.epiunwarp.format.text;

import static org.epiunwarp.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.PhaseEncoding;
import org.epiunwarp.scan.ReadoutTime;
import org.epiunwarp.scan.Sidecar;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SidecarTest {
  /** Stored right to left, back to front, and upwards. */
  private static final Geometry GEOMETRY =
      Geometry.of(new int[] {8, 101, 8}, Affine.scaling(-2, 2, 2));

  @TempDir Path folder;

  private Sidecar sidecar(String json) throws IOException {
    return Sidecars.read(Files.writeString(folder.resolve("scan.json"), json.replace('`', '"')));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16LE,false",
    "UTF-16BE,true",
    "UTF-16BE,false",
    "UTF-32LE,true",
    "UTF-32BE,true",
    "windows-1252,false"
  })
  void readsEachEncoding(String charset, boolean marked) throws IOException {
    String text =
        (marked ? "\ufeff" : "") + "{\r\n\"Site\": \"Hôpital\",\r\"TotalReadoutTime\": 0.05}";
    Files.write(folder.resolve("my.scan.JSON"), text.getBytes(Charset.forName(charset)));
    Sidecar sidecar = Sidecars.beside(folder.resolve("my.scan.Nii.Gz"));
    assertEquals("Hôpital", sidecar.text("Site"));
    assertEquals(0.05, sidecar.readoutTime(101).seconds);
  }

  @ParameterizedTest
  @CsvSource({
    "j,1,1",
    "j-,1,-1",
    "-j,1,-1",
    "' J+ ',1,1",
    "y-,1,-1",
    "x,0,1",
    "k\u2212,2,-1",
    "AP,1,-1",
    "P>>A,1,1",
    "R->L,0,1",
    "lr,0,-1"
  })
  void readsEachSpellingOfDirection(String text, int axis, int polarity) throws IOException {
    PhaseEncoding encoding =
        sidecar("{`PhaseEncodingDirection`: `" + text + "`}").phaseEncoding(GEOMETRY);
    assertEquals(List.of(axis, polarity), List.of(encoding.axis, encoding.polarity));
  }

  @Test
  void anAxisAloneLeavesThePolarityUnknown() throws IOException {
    assertEquals(
        0,
        sidecar("{`PhaseEncodingDirection`: null, `PhaseEncodingAxis`: `i`}")
            .phaseEncoding(GEOMETRY)
            .polarity);
    assertNull(sidecar("{`PhaseEncodingDirection`: `n/a`}").phaseEncoding(GEOMETRY));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "`TotalReadoutTime`: 0.05, `EffectiveEchoSpacing`: 0.001|false",
        "`TotalReadoutTime`: ` 5e-2 `|false",
        "`TotalReadoutTime`: `0,05`|false",
        "`TotalReadoutTime`: `50 ms`|false",
        "`totalreadouttime`: [0.05]|false",
        "`EffectiveEchoSpacing`: 0.0005, `EstimatedTotalReadoutTime`: 0.09|false",
        "`EffectiveEchoSpacing`: 0.001, `ReconMatrixPE`: `51`|false",
        "`EstimatedTotalReadoutTime`: 0.05, `TotalReadoutTime`: ``|true",
        "`EstimatedEffectiveEchoSpacing`: 0.0005|true"
      })
  void readsEachSpellingOfReadoutTime(String entries, boolean estimated) throws IOException {
    ReadoutTime readout = sidecar("{" + entries + "}").readoutTime(101);
    assertEquals(0.05, readout.seconds, 1e-12);
    assertEquals(estimated, readout.estimated);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{`TotalReadoutTime`: -0.05}|readout time of -0.05",
        "{`TotalReadoutTime`: 47.5}|in seconds",
        "{`TotalReadoutTime`: `soon`}|is not a number",
        "{`TotalReadoutTime`: NaN}|is not a number",
        "{`TotalReadoutTime`: [0.05, 0.06]}|2 values",
        "{`PhaseEncodingDirection`: `up`}|not a phase-encoding direction",
        "{`PhaseEncodingDirection`: `AL`}|not a phase-encoding direction",
        "{`TotalReadoutTime`: 0.0|line 1",
        "{} {}|not valid JSON",
        "[1]|no JSON object",
        "''|JSON"
      })
  void namesTheFileAndTheFault(String json, String cause) {
    assertRefused(
        () -> {
          sidecar(json).readoutTime(101);
          sidecar(json).phaseEncoding(GEOMETRY);
        },
        "scan.json",
        cause);
  }

  @Test
  void forgivesALastCommaAndShiftJis() throws IOException {
    assertEquals("j", sidecar("{`Axis`: `j`,\n}\n").text("Axis"));
    byte[] japanese = "{\"Site\": \"表\", \"Axis\": \"j\"}".getBytes(Charset.forName("Shift_JIS"));
    assertEquals(
        "j", Sidecars.read(Files.write(folder.resolve("scan.json"), japanese)).text("Axis"));
  }

  @Test
  void limitsSizeAndDepth() {
    assertRefused(() -> sidecar("{`a`:" + "[".repeat(100_000)), "64 deep");
    assertRefused(() -> sidecar("{`a`:[" + "0,".repeat(600_000) + "0]}"), "500000 entries");
    assertRefused(() -> sidecar(" ".repeat(9 << 20) + "{}"), "8 MB");
  }

  @Test
  void anInheritedValueIsTracedToItsFile() throws IOException {
    Sidecar general =
        Sidecars.read(
            Files.writeString(
                folder.resolve("all.json"), "{\"TotalReadoutTime\": 0, \"For\": \"a\"}"));
    Sidecar merged = general.overriddenBy(sidecar("{`For`: [`b`, `c`]}"));
    assertEquals(List.of("b", "c"), merged.texts("For"));
    assertEquals(List.of("a"), general.texts("For"));
    assertRefused(() -> merged.readoutTime(101), "all.json");
  }

  @Test
  void writesStrictJsonThatKeepsText() throws IOException {
    JsonObject json = new JsonObject();
    json.addProperty("name", "a \"b\" <c> \\ é\n");
    json.addProperty("unknown", Double.NaN);
    JsonFiles.write(folder.resolve("out.json"), json);
    JsonObject read =
        JsonParser.parseString(Files.readString(folder.resolve("out.json"))).getAsJsonObject();
    assertEquals(json.get("name"), read.get("name"));
    assertTrue(read.get("unknown").isJsonNull());
  }
}
