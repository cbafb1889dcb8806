package org.epiunwarp.format.bruker;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.epiunwarp.remark.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * The order of the frames in a {@code 2dseq}. A frame is a slice or a volume, and its number counts
 * through nested groups, such as slices within diffusion directions.
 */
final class Frames {
  static final String SLICE = "FG_SLICE";
  static final String ECHO = "FG_ECHO";
  static final String COMPLEX = "FG_COMPLEX";

  /** Of a group: its length, its name, a comment, and where its dependent parameters are listed. */
  private static final int GROUP_WORDS = 5;

  private static final int MOST_PARTS = 512;

  final int count;
  private final Parameters visu;

  /** The fastest first. */
  private final List<Group> groups = new ArrayList<>();

  Frames(Parameters visu) {
    this.visu = visu;
    double stated = visu.number("VisuCoreFrameCount", 0, 0);
    if (!(stated >= 1 && stated <= Parameters.MOST_WORDS)) {
      throw visu.damaged("VisuCoreFrameCount is missing or impossible");
    }
    count = (int) stated;
    List<String> words = visu.words("VisuFGOrderDesc");
    List<String> dependent = visu.words("VisuGroupDepVals");
    long stride = 1;
    for (int at = 0; at + GROUP_WORDS <= words.size() && stride <= count; at += GROUP_WORDS) {
      int length = Math.max(1, (int) Numbers.parse(words.get(at)));
      Group group = new Group(words.get(at + 1), length, (int) stride);
      dependent.stream()
          .skip(2L * Math.max(0, (int) Numbers.parse(words.get(at + 3))))
          .limit(2L * Math.max(0, (int) Numbers.parse(words.get(at + 4))))
          .forEach(group.parameters::add);
      groups.add(group);
      stride *= length;
    }
    if (words.isEmpty()) {
      groups.add(new Group(visu.number("VisuCoreDim", 0, 2) == 2 ? SLICE : "", count, 1));
    } else if (stride != count || (long) length(ECHO) * length(COMPLEX) > MOST_PARTS) {
      throw visu.damaged("VisuFGOrderDesc does not fit its " + count + " frames");
    }
  }

  boolean has(String name) {
    return groups.stream().anyMatch(group -> group.name.equals(name));
  }

  private Group group(String name) {
    return groups.stream().filter(group -> group.name.equals(name)).findFirst().orElse(Group.NONE);
  }

  int length(String name) {
    return group(name).length;
  }

  /** From a frame to the next one of a group. */
  int stride(String name) {
    return group(name).stride;
  }

  /** The first frame of each volume of one echo and one part, in the order that they were taken. */
  int[] volumes(int echo, int part) {
    Group slices = group(SLICE);
    Group echoes = group(ECHO);
    Group parts = group(COMPLEX);
    return IntStream.range(0, count)
        .filter(f -> slices.place(f) == 0 && echoes.place(f) == echo && parts.place(f) == part)
        .toArray();
  }

  /**
   * Which of a parameter's entries holds for a frame. There is one for all frames, for each frame,
   * or for each member of a group.
   *
   * @return null if so many entries fit none of these
   */
  @Nullable IntUnaryOperator entryOf(String parameter, int entries) {
    if (entries == 1 || entries == count) {
      return frame -> frame % entries;
    }
    return groups.stream()
        .filter(group -> group.length == entries)
        .min(Comparator.comparingInt(group -> group.distanceFrom(parameter)))
        .<IntUnaryOperator>map(group -> group::place)
        .orElse(null);
  }

  /** By frame, the entry of a parameter in {@code visu_pars}, or the default if it is not there. */
  IntFunction<double[]> values(String parameter, double... absent) {
    double[] all = visu.numbers(parameter);
    int width = absent.length;
    if (all.length == 0) {
      return frame -> absent;
    }
    IntUnaryOperator entry =
        all.length % width == 0 ? entryOf(parameter, all.length / width) : null;
    if (entry == null) {
      throw visu.damaged(parameter + " does not fit its " + count + " frames");
    }
    return frame ->
        Arrays.copyOfRange(
            all, entry.applyAsInt(frame) * width, (entry.applyAsInt(frame) + 1) * width);
  }

  /** The same for a parameter that only informs. Any fault gives the empty text. */
  String word(String parameter, int frame) {
    List<String> all = visu.words(parameter);
    IntUnaryOperator entry = entryOf(parameter, all.size());
    return entry == null ? "" : all.get(entry.applyAsInt(frame));
  }

  private static final class Group {
    static final Group NONE = new Group("", 1, 1);

    final String name;
    final int length;
    final int stride;
    final Set<String> parameters = new HashSet<>();

    Group(String name, int length, int stride) {
      this.name = name;
      this.length = length;
      this.stride = stride;
    }

    int place(int frame) {
      return frame / stride % length;
    }

    /** Settles which of two groups of one length a parameter goes by. */
    int distanceFrom(String parameter) {
      if (parameters.contains(parameter)) {
        return 0;
      }
      // The method's tables are in no list. Version 5 counts their rows as a movie.
      return name.matches(parameter.startsWith("PVM_") ? "FG_(DIFFUSION|MOVIE)" : SLICE) ? 1 : 2;
    }
  }
}
