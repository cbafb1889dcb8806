package org.epiunwarp.job.plan.run;

import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.scan.Sidecar;
import org.epiunwarp.storage.Failures;
import org.jspecify.annotations.Nullable;

/** One line of a {@link Ledger}: a file as it was written. */
final class Entry {
  /** From the output's root, with forward slashes. */
  final String file;

  final Claim claim;
  private final long size;
  private final long checksum;

  private Entry(String file, long size, long checksum, Claim claim) {
    this.file = file;
    this.size = size;
    this.checksum = checksum;
    this.claim = claim;
  }

  /** Takes the content from wherever it lies for now. */
  static Entry of(String file, Path content, Claim claim) {
    return new Entry(file, content.toFile().length(), checksum(content), claim);
  }

  /** Null for a line that a killed run left unfinished, or that leads out of the root. */
  static @Nullable Entry parse(String line) {
    try {
      Sidecar keys = Sidecar.of("", JsonParser.parseString(line).getAsJsonObject());
      String file = String.join("", keys.texts("file"));
      return file.isEmpty() || file.matches("(?s)(/|\\w:|\\\\).*|(.*[/\\\\])?\\.\\.([/\\\\].*)?")
          ? null
          : new Entry(
              file,
              (long) keys.number("size", -1),
              (long) keys.number("crc32", -1),
              new Claim(String.join("", keys.texts("scan")), keys.texts("inputs")));
    } catch (JsonParseException | IllegalStateException unfinished) {
      return null;
    }
  }

  String line() {
    JsonObject json = new JsonObject();
    json.addProperty("file", file);
    json.addProperty("size", size);
    json.addProperty("crc32", checksum);
    json.addProperty("scan", claim.scan);
    json.add("inputs", JsonFiles.array(claim.inputs));
    return json.toString();
  }

  boolean describes(Path path) {
    return Files.isRegularFile(path)
        && path.toFile().length() == size
        && checksum(path) == checksum;
  }

  /** Whether a file is what is left of this one: empty, or packed and without its end. */
  boolean wasCutTo(Path path) {
    long left = path.toFile().length();
    if (!Files.isRegularFile(path) || left >= size || (left > 0 && !file.endsWith(".gz"))) {
      return false;
    }
    try (InputStream in = new GZIPInputStream(Files.newInputStream(path))) {
      checksum(in);
      return false;
    } catch (IOException broken) {
      return broken instanceof EOFException;
    }
  }

  private static long checksum(Path path) {
    try (InputStream in = Files.newInputStream(path)) {
      return checksum(in);
    } catch (IOException e) {
      throw Failures.reading(path, e);
    }
  }

  private static long checksum(InputStream in) throws IOException {
    CRC32 sum = new CRC32();
    byte[] buffer = new byte[1 << 16];
    for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
      sum.update(buffer, 0, count);
    }
    return sum.getValue();
  }
}
