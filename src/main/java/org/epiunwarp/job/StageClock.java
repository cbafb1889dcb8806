package org.epiunwarp.job;

import com.google.gson.JsonObject;
import java.util.LinkedHashMap;
import java.util.Map;
import org.epiunwarp.progress.Progress;

/** Passes progress on, and times each stage that it names. */
public final class StageClock implements Progress {
  private final Progress follower;
  private final Map<String, Long> nanoseconds = new LinkedHashMap<>();
  private String current = "Checking";
  private long since = System.nanoTime();

  public StageClock(Progress follower) {
    this.follower = follower;
  }

  @Override
  public void progress(double fraction, String stage) {
    long now = System.nanoTime();
    nanoseconds.put(current, nanoseconds.getOrDefault(current, 0L) + now - since);
    current = stage.contains(WAITING) ? stage.substring(0, stage.indexOf(WAITING)) : stage;
    since = now;
    follower.progress(fraction, stage);
  }

  @Override
  public boolean isCancelled() {
    return follower.isCancelled();
  }

  /** The seconds that each finished stage took, to the millisecond. */
  public JsonObject seconds() {
    JsonObject seconds = new JsonObject();
    for (Map.Entry<String, Long> stage : nanoseconds.entrySet()) {
      seconds.addProperty(stage.getKey(), Math.round(stage.getValue() / 1e6) / 1e3);
    }
    return seconds;
  }
}
