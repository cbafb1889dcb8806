package org.epiunwarp.job.folder;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.epiunwarp.job.plan.Candidate;
import org.epiunwarp.job.plan.Likeness;
import org.epiunwarp.scan.PhaseEncoding;

/** Gives a study's series their directions: from the headers, or else from words in the names. */
final class NamedDirections {
  /** AP as a word of its own or as in dtiAP, and also A-P, A_P, A2P and A>>P. */
  private static final Pattern ANATOMICAL =
      Pattern.compile(
          "(?<![A-Za-z])(?:(ap|pa|lr|rl)(?![A-Za-z])|([APLRSI])(?:[-_2 ]?|>+|__)([APLRSI])(?![A-Za-z]))"
              + "|(?<=[a-z]|PE)(AP|PA|LR|RL)(?![A-Za-z])");

  /** Philips users write APA and APP for the two fat shifts along AP. */
  private static final Pattern REVERSED =
      word("rev(erse|ersed)?(pe|pol|phase|b0)?|(blip)?down|neg|flip(ped)?|opp(osite)?|inv|rpe|apa");

  private static final Pattern FORWARD = word("(blip)?up|pos|fwd|forward|app");

  private NamedDirections() {}

  private static Pattern word(String spellings) {
    return Pattern.compile("(?i)(?<![a-z])(" + spellings + ")(?![a-z])");
  }

  /** Reads one series' header and name. */
  static void read(FolderSeries series) {
    series.readDirection(
        series.labels().stream()
            .map(NamedDirections::anatomicalWord)
            .filter(word -> !word.isEmpty())
            .findFirst()
            .orElse(""));
  }

  /** Whether its sidecar or its name says anything of a direction. The image is not opened. */
  static boolean mayGiveOne(FolderSeries series) {
    return Stream.of("PhaseEncodingDirection", "PhaseEncodingAxis")
            .anyMatch(key -> !series.sidecar().texts(key).isEmpty())
        || series.labels().stream().anyMatch(label -> !anatomicalWord(label).isEmpty())
        || has(series, REVERSED)
        || has(series, FORWARD);
  }

  /** The empty text, unless the label has one such word and no other. */
  private static String anatomicalWord(String label) {
    Set<String> words = new HashSet<>();
    for (Matcher found = ANATOMICAL.matcher(label); found.find(); ) {
      words.add(found.group().toUpperCase(Locale.ROOT).replaceAll("[^A-Z]", ""));
    }
    words.removeIf(word -> !word.matches("AP|PA|LR|RL|IS|SI"));
    return words.size() == 1 ? words.iterator().next() : "";
  }

  /** Settles what only the names of two series together tell, as in dti and dti_reversed. */
  static void compare(List<FolderSeries> study) {
    List<FolderSeries> open = new ArrayList<>(study);
    open.removeIf(
        series ->
            series.direction() != null
                && (series.polarity() == Candidate.Polarity.HEADER
                    || study.stream().anyMatch(series::opposes)));
    for (FolderSeries marked : open) {
      List<FolderSeries> alike = new ArrayList<>(open);
      alike.removeIf(other -> !other.sharesGrid(marked) || axis(other) != axis(marked));
      PhaseEncoding named = marked.direction();
      if (has(marked, REVERSED)) {
        opposeByWords(marked, alike);
      } else if (named != null && marked.polarity() == Candidate.Polarity.NAME) {
        alike.stream()
            .filter(other -> other.direction() == null && bare(other).equals(bare(marked)))
            .forEach(other -> other.direct(named.reversed(), Candidate.Polarity.NAME));
      }
    }
  }

  /**
   * A series without any word is the forward one if its name is otherwise the same, or else if its
   * contrast is. Any others are left for the images to tell.
   */
  private static void opposeByWords(FolderSeries reversed, List<FolderSeries> alike) {
    List<FolderSeries> unreversed = new ArrayList<>(alike);
    unreversed.removeIf(series -> has(series, REVERSED));
    List<FolderSeries> forward = new ArrayList<>(unreversed);
    forward.removeIf(series -> !has(series, FORWARD) && !bare(series).equals(bare(reversed)));
    if (forward.isEmpty()
        && alike.stream().noneMatch(series -> series.polarity() == Candidate.Polarity.RELATIVE)) {
      unreversed.stream()
          .filter(FolderSeries::isKnownEchoPlanar)
          .filter(series -> !new Likeness(series, reversed).contrastDiffers())
          .forEach(forward::add);
    }
    for (FolderSeries series : forward.isEmpty() ? forward : alike) {
      if (forward.contains(series) || has(series, REVERSED)) {
        series.direct(
            new PhaseEncoding(axis(series), forward.contains(series) ? 1 : -1),
            Candidate.Polarity.RELATIVE);
      }
    }
  }

  /**
   * Where no header gives it, any one axis serves to compare by. The images then give the true one.
   */
  private static int axis(FolderSeries series) {
    return series.statedAxis() < 0 ? 1 : series.statedAxis();
  }

  private static boolean has(FolderSeries series, Pattern word) {
    return word.matcher(series.description()).find() || word.matcher(series.stem).find();
  }

  /** Its name without any word for a direction. */
  private static String bare(FolderSeries series) {
    String name = ANATOMICAL.matcher(series.description()).replaceAll("");
    return REVERSED.matcher(name).replaceAll("").replaceAll("[\\W_]|dir", "");
  }
}
