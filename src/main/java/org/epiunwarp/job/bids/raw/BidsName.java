package org.epiunwarp.job.bids.raw;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** A file name without its extension: {@code key-value} entities, and then a suffix. */
public final class BidsName {
  public final String suffix;
  private final Map<String, String> entities = new LinkedHashMap<>();

  BidsName(String stem) {
    String[] parts = stem.split("_", -1);
    suffix = parts[parts.length - 1];
    for (int i = 0; i < parts.length - 1; i++) {
      // A part that is no entity is kept whole, so that two such names stay apart.
      int dash = parts[i].indexOf('-');
      entities.put(dash < 0 ? parts[i] : parts[i].substring(0, dash), parts[i]);
    }
  }

  /** An entity's value, or the empty text. */
  String get(String key) {
    String entity = entities.getOrDefault(key, "");
    return entity.substring(Math.min(key.length() + 1, entity.length()));
  }

  int entityCount() {
    return entities.size();
  }

  /** Whether a metadata file of this name applies to a data file, by the inheritance principle. */
  boolean appliesTo(BidsName data) {
    return suffix.equals(data.suffix) && data.entities.values().containsAll(entities.values());
  }

  /** The entities, but for these, as they are spelled. */
  public String without(String... keys) {
    Map<String, String> kept = new LinkedHashMap<>(entities);
    kept.keySet().removeAll(Arrays.asList(keys));
    return String.join("_", kept.values());
  }
}
