package org.epiunwarp.job.source;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.epiunwarp.format.ScanFiles;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.job.ResultFiles;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.scan.Origin;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.ScanNames;
import org.epiunwarp.scan.SeriesView;
import org.epiunwarp.scan.Sidecar;

/** The field in a results folder. */
public final class StoredField implements FieldSource {
  /** The files that it may be made of. */
  public static final List<String> FILES =
      Collections.unmodifiableList(
          Arrays.asList(
              ResultFiles.REPORT,
              ResultFiles.DISPLACEMENT,
              ResultFiles.COMBINED,
              ResultFiles.MAP_FIELD,
              ResultFiles.MAP_MAGNITUDE));

  /** A report's key for those of its warnings that are not about one scan alone. */
  public static final String FIELD_WARNINGS = "field_warnings";

  private final Path folder;

  public StoredField(Path folder) {
    this.folder = folder;
  }

  @Override
  public Findings find(Progress progress) {
    boolean ofMap = FieldRecord.isOfMap(folder);
    Findings found = (ofMap ? ofMap() : ofScans()).find(progress);
    found.ofMap = ofMap;
    JsonObject report = JsonFiles.read(folder.resolve(ResultFiles.REPORT));
    Sidecar.of(folder, report)
        .texts(report.has(FIELD_WARNINGS) ? FIELD_WARNINGS : "warnings")
        .forEach(text -> found.earlierWarnings.add(SourceCause.FIELD_IN_DOUBT.say(text)));
    return found;
  }

  private GivenMap ofScans() {
    Acquisition acquisition = FieldRecord.read(folder);
    Scan map = open(ResultFiles.DISPLACEMENT, "voxels");
    return new GivenMap(
        map,
        acquisition,
        () -> GivenMap.anatomyBeside(folder.resolve(ResultFiles.DISPLACEMENT), map.geometry()));
  }

  private GivenMap ofMap() {
    Scan map = open(ResultFiles.MAP_FIELD, "Hz");
    return new GivenMap(
        map,
        null,
        () -> GivenMap.onGrid(folder.resolve(ResultFiles.MAP_MAGNITUDE), map.geometry()));
  }

  private Scan open(String name, String units) {
    return GivenMap.in(units, ScanFiles.open(folder.resolve(name)))
        .viewing(series -> SeriesView.named(series, folder.toString()));
  }

  /** Whether the files are there that a finished folder of its kind has. */
  public boolean isComplete(boolean ofMap) {
    return (ofMap
            ? Stream.of(ResultFiles.REPORT, ResultFiles.MAP_FIELD)
            : Stream.of(ResultFiles.REPORT, ResultFiles.DISPLACEMENT, ResultFiles.COMBINED))
        .allMatch(name -> Files.exists(folder.resolve(name)));
  }

  /** Whether a file is the one that was given as that scan. */
  public boolean cameFrom(Path file, int scan) {
    JsonElement found = JsonFiles.read(folder.resolve(ResultFiles.REPORT));
    for (String key : new String[] {"inputs", ScanNames.of(scan), "file"}) {
      found = found != null && found.isJsonObject() ? found.getAsJsonObject().get(key) : null;
    }
    try {
      return found instanceof JsonPrimitive
          && (found.getAsString().equals(Origin.codeOf(file))
              || Files.isSameFile(Paths.get(found.getAsString()), file));
    } catch (IOException | InvalidPathException movedSince) {
      return false;
    }
  }
}
