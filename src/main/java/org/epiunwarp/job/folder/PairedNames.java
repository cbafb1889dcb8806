package org.epiunwarp.job.folder;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;

/** Pairs the images in a folder and its subfolders whose names differ in one word. */
final class PairedNames {
  private static final Pattern WORD_PAIR = Pattern.compile("\\s*([^/]+?)\\s*/\\s*([^/]+?)\\s*");

  /** Each first image with its second, in the order of their names. */
  final Map<Path, Path> pairs = new LinkedHashMap<>();

  /** The images that are in no pair. */
  final List<Path> single;

  PairedNames(Path folder, Path leftOut, String words) {
    List<Path> images = ImageFiles.under(folder, leftOut, true);
    single = new ArrayList<>(images);
    Map<String, Path> byName = new HashMap<>();
    images.forEach(image -> byName.put(lowerCase(image.toString()), image));
    for (Path first : images) {
      for (String name : partnerNames(String.valueOf(first.getFileName()), parse(words))) {
        String beside =
            first.toString().substring(0, first.toString().lastIndexOf(File.separatorChar) + 1);
        Path second = byName.get(lowerCase(beside + name));
        if (second != null && single.contains(first) && single.remove(second)) {
          single.remove(first);
          pairs.put(first, second);
        }
      }
    }
  }

  /** Reads a list such as {@code up/down,AP/PA}. */
  static Map<String, String> parse(String words) {
    Map<String, String> opposites = new LinkedHashMap<>();
    for (String item : words.split(",", -1)) {
      Matcher pair = WORD_PAIR.matcher(item);
      if (!pair.matches() || pair.group(1).equalsIgnoreCase(pair.group(2))) {
        throw new InputException(
            Refusal.BAD_OPTION.say(
                "%s must be two different words with a slash, as in AP/PA, not \"%s\".",
                Option.WORDS, item));
      }
      opposites.put(pair.group(1), pair.group(2));
    }
    return opposites;
  }

  private static List<String> partnerNames(String name, Map<String, String> opposites) {
    List<String> names = new ArrayList<>();
    opposites.forEach(
        (word, opposite) -> {
          Matcher found =
              Pattern.compile(Pattern.quote(word), Pattern.CASE_INSENSITIVE).matcher(name);
          while (found.find()) {
            names.add(name.substring(0, found.start()) + opposite + name.substring(found.end()));
          }
        });
    return names;
  }

  private static String lowerCase(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
