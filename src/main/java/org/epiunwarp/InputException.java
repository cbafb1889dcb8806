package org.epiunwarp;

import java.util.function.Supplier;
import org.epiunwarp.remark.Cause;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Refused;
import org.epiunwarp.remark.Remark;
import org.jspecify.annotations.Nullable;

/** Input that cannot be used. The message is for the user: it gives the cause and the way out. */
public final class InputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  /** Null once the exception has been serialised. */
  private final transient @Nullable Remark remark;

  public InputException(String message) {
    this(Refusal.BAD_INPUT.say(message));
  }

  public InputException(String message, Throwable cause) {
    super(message, cause);
    remark = null;
  }

  /** Internal. */
  public InputException(Remark remark) {
    super(remark.toString());
    this.remark = remark;
  }

  /** Internal: a refusal of a file, an image or an option, in the words of {@link Refusal#say}. */
  public static InputException of(Cause why, Object subject, String template, Object... values) {
    return new InputException(why.say(template, values).about(subject));
  }

  /** Internal: the same refusal, with the failure that led to it. */
  public InputException causedBy(Throwable failure) {
    InputException caused = new InputException(remark());
    caused.initCause(failure);
    return caused;
  }

  /** Internal: the message as a value, which a front can spell in its own way. */
  public Remark remark() {
    return remark != null ? remark : Refusal.BAD_INPUT.say(String.valueOf(getMessage()));
  }

  /** Does some work, and makes a refusal from below the API one of these. */
  static <T> T unless(Supplier<T> work) {
    try {
      return work.get();
    } catch (Refused refused) {
      throw new InputException(refused.remark).causedBy(refused);
    }
  }
}
