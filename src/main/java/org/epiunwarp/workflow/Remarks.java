package org.epiunwarp.workflow;

import java.util.ArrayList;
import java.util.List;

/** What a job has to tell the user, in sentences. */
public final class Remarks {
  /** Reasons to doubt the result. */
  public final List<String> warnings = new ArrayList<>();

  /** Choices made on the user's behalf. */
  public final List<String> notes = new ArrayList<>();

  /** The notes and then the warnings, each labelled as what it is. */
  public List<String> sentences() {
    List<String> sentences = new ArrayList<>();
    notes.forEach(note -> sentences.add("Note: " + note));
    warnings.forEach(warning -> sentences.add("Warning: " + warning));
    return sentences;
  }
}
