package org.epiunwarp.format.text;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Limits;
import org.epiunwarp.storage.Failures;

/** JSON objects on disk. It avoids the {@code Gson} class, which is slow to load. */
public final class JsonFiles {
  private JsonFiles() {}

  public static JsonObject read(Path file) {
    String text = TextFiles.read(file);
    if (text.trim().isEmpty()) {
      throw InputException.of(
          Refusal.BAD_SIDECAR,
          file,
          "the file is empty, which is not JSON. Export it again, or remove it.");
    }
    try {
      return parse(file, text);
    } catch (InputException invalid) {
      return parse(file, repaired(text));
    }
  }

  /**
   * Mends two faults that leave no doubt: a comma after the last entry, and the backslash that is
   * really the second byte of a Japanese or Chinese character in a legacy code page.
   */
  private static String repaired(String text) {
    return text.replaceFirst(",(?=\\s*+}\\s*+\\z)", " ").replaceAll("(?<=[^\\x00-\\x7f])\\\\", "?");
  }

  private static JsonObject parse(Path file, String text) {
    try {
      checkLimits(file, text);
      JsonElement parsed = JsonParser.parseString(text);
      if (!parsed.isJsonObject()) {
        throw InputException.of(
            Refusal.BAD_SIDECAR,
            file,
            "it holds no JSON object. It should read {\"Key\": value, ...}.");
      }
      return parsed.getAsJsonObject();
    } catch (IOException | JsonParseException e) {
      Matcher place =
          Pattern.compile("line \\d+ column \\d+").matcher(String.valueOf(e.getMessage()));
      throw InputException.of(
          Refusal.BAD_SIDECAR,
          file,
          "this is not valid JSON: it is cut short or has a mistake"
              + (place.find() ? " near " + place.group() : "")
              + ". Repair it, or export it again.");
    }
  }

  private static void checkLimits(Path file, String text) throws IOException {
    JsonReader reader = new JsonReader(new StringReader(text));
    reader.setLenient(true);
    int depth = 0;
    for (int values = 0; reader.peek() != JsonToken.END_DOCUMENT; values++) {
      depth += advance(reader);
      if (depth > Limits.JSON_DEPTH || values > Limits.TEXT_VALUES) {
        throw InputException.of(
            Refusal.BAD_SIDECAR,
            file,
            "it is nested more than "
                + Limits.JSON_DEPTH
                + " deep or has more than "
                + Limits.TEXT_VALUES
                + " entries. Keep only the scan's BIDS keys in it.");
      }
    }
  }

  /** Passes one token, and returns the change of depth. */
  private static int advance(JsonReader reader) throws IOException {
    switch (reader.peek()) {
      case BEGIN_ARRAY:
        reader.beginArray();
        return 1;
      case BEGIN_OBJECT:
        reader.beginObject();
        return 1;
      case END_ARRAY:
        reader.endArray();
        return -1;
      case END_OBJECT:
        reader.endObject();
        return -1;
      case NAME:
        reader.nextName();
        return 0;
      default:
        reader.skipValue();
        return 0;
    }
  }

  public static JsonArray array(double[] values) {
    JsonArray array = new JsonArray();
    Arrays.stream(values).forEach(array::add);
    return array;
  }

  public static JsonArray array(Collection<String> texts) {
    JsonArray array = new JsonArray();
    texts.forEach(array::add);
    return array;
  }

  public static JsonArray array(IntStream values) {
    JsonArray array = new JsonArray();
    values.forEach(array::add);
    return array;
  }

  /** Writes indented JSON, with null for a number that is not finite. */
  public static void write(Path file, JsonElement json) {
    StringWriter text = new StringWriter();
    try (JsonWriter writer = new JsonWriter(text)) {
      writer.setIndent("  ");
      write(writer, json);
    } catch (IOException e) {
      throw Failures.writing(file, e);
    }
    TextFiles.write(file, text + "\n");
  }

  private static void write(JsonWriter writer, JsonElement json) throws IOException {
    if (json.isJsonObject()) {
      writer.beginObject();
      for (Map.Entry<String, JsonElement> entry : json.getAsJsonObject().entrySet()) {
        write(writer.name(entry.getKey()), entry.getValue());
      }
      writer.endObject();
    } else if (json.isJsonArray()) {
      writer.beginArray();
      for (JsonElement element : json.getAsJsonArray()) {
        write(writer, element);
      }
      writer.endArray();
    } else if (json.isJsonNull()) {
      writer.nullValue();
    } else if (json.getAsJsonPrimitive().isString()) {
      writer.value(json.getAsString());
    } else if (json.getAsJsonPrimitive().isBoolean()) {
      writer.value(json.getAsBoolean());
    } else {
      writer.value(Double.isFinite(json.getAsDouble()) ? json.getAsNumber() : null);
    }
  }
}
