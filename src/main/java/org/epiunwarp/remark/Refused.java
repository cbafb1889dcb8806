package org.epiunwarp.remark;

/** A refusal by code that lies below the public API. Whoever called it adds what it is about. */
public final class Refused extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  public final transient Remark remark;

  public Refused(Refusal why, String template, Object... values) {
    remark = why.say(template, values);
  }

  @Override
  public String getMessage() {
    return String.valueOf(remark);
  }
}
