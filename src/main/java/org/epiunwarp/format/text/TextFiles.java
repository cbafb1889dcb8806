package org.epiunwarp.format.text;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Limits;
import org.epiunwarp.storage.Failures;

/** Reads small text files in any usual encoding, and writes them in UTF-8. */
public final class TextFiles {
  private TextFiles() {}

  /** The text, without a byte-order mark and with each line ending as a line feed. */
  public static String read(Path file) {
    return read(file, Limits.TEXT_BYTES);
  }

  public static String read(Path file, int mostBytes) {
    try {
      if (Files.exists(file) && !Files.isRegularFile(file)) {
        throw InputException.of(
            Refusal.BAD_FILE, file, "this is a folder or a pipe. Give a text file.");
      }
      if (Files.size(file) > mostBytes) {
        throw InputException.of(
            Refusal.BAD_FILE,
            file,
            "it is larger than the "
                + (mostBytes >> 20)
                + " MB allowed for a text file. Check that it is the right one.");
      }
      String text = decode(Files.readAllBytes(file));
      // Joined files have marks in the middle, and DOS editors end a file with Ctrl-Z.
      return text.replace("\ufeff", "")
          .replace("\32", "")
          .replace("\r\n", "\n")
          .replace('\r', '\n')
          .replace('\u00a0', ' ');
    } catch (IOException e) {
      throw Failures.reading(file, e);
    }
  }

  /** Copies the bytes as they are, but not the permissions: a raw dataset is often read-only. */
  public static void copy(Path from, Path to) {
    try {
      write(to, Files.readAllBytes(from));
    } catch (IOException e) {
      throw Failures.reading(from, e);
    }
  }

  public static void write(Path file, String text) {
    write(file, text.getBytes(StandardCharsets.UTF_8));
  }

  private static void write(Path file, byte[] bytes) {
    try {
      Files.write(file, bytes);
    } catch (IOException e) {
      throw Failures.writing(file, e);
    }
  }

  private static String decode(byte[] bytes) {
    // Our files start with a mark or an ASCII character, whose zero bytes tell the width.
    int start = bytes.length < 2 ? -1 : (bytes[0] & 0xff) << 8 | (bytes[1] & 0xff);
    boolean littleEndian = start == 0xfffe || (start > 0 && (start & 0xff) == 0);
    if (littleEndian) {
      boolean wide = bytes.length >= 4 && bytes[2] == 0 && bytes[3] == 0;
      return new String(bytes, wide ? Charset.forName("UTF-32LE") : StandardCharsets.UTF_16LE);
    }
    if (start == 0xfeff || start >> 8 == 0) {
      return new String(
          bytes, start == 0 ? Charset.forName("UTF-32BE") : StandardCharsets.UTF_16BE);
    }
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException notUtf8) {
      // Every key and number that we use is ASCII, so the wrong code page changes no result.
      return new String(bytes, Charset.forName("windows-1252"));
    }
  }
}
