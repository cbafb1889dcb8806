package org.epiunwarp.remark;

import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A note, a warning or a refusal.
 *
 * <pre>{@code
 * PairCause.NO_READOUT.say("The readout time is unknown; %s gives it.", Option.READOUT)
 * }</pre>
 */
public final class Remark implements Spelt {
  public final Cause cause;

  private final @Nullable Phrase subject;
  private final Phrase words;

  Remark(Cause cause, @Nullable Phrase subject, Phrase words) {
    this.cause = cause;
    this.subject = subject;
    this.words = words;
  }

  /** The same about a file, an image or an option, which goes before any subject that it had. */
  public Remark about(Object what) {
    return new Remark(
        cause, subject == null ? Phrase.of("%s", what) : Phrase.of("%s: %s", what, subject), words);
  }

  /** The same words for another cause. */
  public Remark as(Cause other) {
    return new Remark(other, subject, words);
  }

  /** Its words alone. */
  public Remark withoutSubject() {
    return new Remark(cause, null, words);
  }

  /** The same with a further sentence. */
  public Remark andThen(String template, Object... values) {
    return new Remark(cause, subject, Phrase.of("%s %s", words, Phrase.of(template, values)));
  }

  /** The same with other words in place of each option, for a command that lacks some. */
  public Remark replacing(Function<Option, Spelt> instead) {
    return new Remark(
        cause, subject == null ? null : subject.replacing(instead), words.replacing(instead));
  }

  public Severity severity() {
    return cause.severity();
  }

  public Optional<Phrase> subject() {
    return Optional.ofNullable(subject);
  }

  /** The option that would mend it: the last one that it names, since the way out comes last. */
  public Optional<Option> remedy() {
    return whole().options().reduce((earlier, later) -> later);
  }

  @Override
  public String spelt(Spelling spelling) {
    return whole().spelt(spelling);
  }

  /** As in "Warning: …". */
  public String labelled(Spelling spelling) {
    return severity().label + ": " + spelt(spelling);
  }

  private Phrase whole() {
    return subject == null ? words : Phrase.of("%s: %s", subject, words);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Remark
        && cause.equals(((Remark) other).cause)
        && toString().equals(other.toString());
  }

  @Override
  public int hashCode() {
    return toString().hashCode();
  }

  @Override
  public String toString() {
    return spelt(Spelling.STANDARD);
  }
}
