package org.epiunwarp.scan;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a series was taken for, as its sidecar and its name declare. */
public enum Purpose {
  DIFFUSION("", "dwi|dti|dki|dsi|dmri|hardi|diff(usion)?|b[0-9]{3,}"),
  PERFUSION(
      "ArterialSpinLabelingType PostLabelingDelay PostLabelDelay LabelingDuration M0Type",
      "(p|pc|c)?asl|m0scan|perfusion"),
  FUNCTION("TaskName", "bold|(rs)?fmri|cbv|task|epfid.*"),
  UNSTATED("", "");

  private static final List<String> DESCRIBING =
      Arrays.asList(
          "SeriesDescription", "ProtocolName", "ImageType", "SequenceName", "PulseSequenceName");

  private final String keys;
  private final String words;

  Purpose(String keys, String words) {
    this.keys = keys;
    this.words = words;
  }

  /** A key of its own outweighs a word, and of the words, those for diffusion come first. */
  static Purpose of(Sidecar sidecar, String stem) {
    List<String> said =
        Stream.concat(
                Stream.of(stem), DESCRIBING.stream().flatMap(key -> sidecar.texts(key).stream()))
            .flatMap(text -> Stream.of(text.toLowerCase(Locale.ROOT).split("[^a-z0-9]+", -1)))
            .filter(word -> !word.isEmpty())
            .collect(Collectors.toList());
    return Stream.concat(
            Stream.of(values())
                .filter(
                    one ->
                        Stream.of(one.keys.split(" ", -1))
                            .anyMatch(key -> !sidecar.texts(key).isEmpty())),
            Stream.of(values())
                .filter(one -> said.stream().anyMatch(word -> word.matches(one.words))))
        .findFirst()
        .orElse(UNSTATED);
  }

  /** A series that is called diffusion may still hold b = 0 volumes alone. */
  boolean rulesOutWeighting() {
    return this == PERFUSION || this == FUNCTION;
  }
}
