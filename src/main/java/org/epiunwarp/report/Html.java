package org.epiunwarp.report;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Objects;

/** Builds a self-contained page, in which users' text stays text. */
public final class Html {
  private final StringBuilder page = new StringBuilder();

  /** Starts a page that has the project's style, runs no script and loads nothing. */
  public Html(String title) {
    markup("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n");
    markup("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n");
    markup("<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none';");
    markup(" img-src data:; style-src 'unsafe-inline'\">\n");
    element("title", title).markup("<style>\n").markup(style()).markup("</style>\n</head>\n");
    markup("<body>\n");
  }

  /**
   * Adds markup as it is. It must hold no user's text that has not been through {@link #escape}.
   */
  public Html markup(String markup) {
    page.append(markup);
    return this;
  }

  public Html element(String tag, String text) {
    return markup("<" + tag + ">" + escape(text) + "</" + tag + ">\n");
  }

  Html image(byte[] png, String description, String style) {
    markup("<img alt=\"" + escape(description) + "\" style=\"" + style + "\" src=\"");
    return markup(Png.dataUri(png)).markup("\">\n");
  }

  /** Closes the page and returns it. */
  public String end() {
    return page + "</body>\n</html>\n";
  }

  /** Makes text safe between tags and in a quoted attribute. */
  public static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }

  /** A relative path as the address of a link. */
  public static String link(String path) {
    StringBuilder link = new StringBuilder();
    for (byte code : path.getBytes(StandardCharsets.UTF_8)) {
      boolean plain = code > 0 && (Character.isLetterOrDigit(code) || "/-_.".indexOf(code) >= 0);
      link.append(
          plain ? String.valueOf((char) code) : String.format(Locale.ROOT, "%%%02X", code & 0xff));
    }
    return link.toString();
  }

  private static String style() {
    try (BufferedReader reader =
        new BufferedReader(
            new InputStreamReader(
                Objects.requireNonNull(Html.class.getResourceAsStream("page.css")),
                StandardCharsets.UTF_8))) {
      StringBuilder style = new StringBuilder();
      for (String line = reader.readLine(); line != null; line = reader.readLine()) {
        style.append(line).append('\n');
      }
      return style.toString();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
