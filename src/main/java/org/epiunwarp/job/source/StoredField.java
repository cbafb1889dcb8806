package org.epiunwarp.job.source;

import com.google.gson.JsonElement;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.epiunwarp.format.ScanFiles;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.job.ResultFiles;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.ScanNames;
import org.epiunwarp.scan.SeriesView;
import org.epiunwarp.scan.Sidecar;

/** The field in a results folder. */
public final class StoredField implements FieldSource {
  /** The files that it is made of. */
  public static final List<String> FILES =
      Collections.unmodifiableList(
          Arrays.asList(ResultFiles.REPORT, ResultFiles.DISPLACEMENT, ResultFiles.COMBINED));

  private final Path folder;

  public StoredField(Path folder) {
    this.folder = folder;
  }

  @Override
  public Findings find(Progress progress) {
    Acquisition acquisition = FieldRecord.read(folder);
    Path file = folder.resolve(ResultFiles.DISPLACEMENT);
    Scan map =
        GivenMap.in("voxels", ScanFiles.open(file))
            .viewing(series -> SeriesView.named(series, folder.toString()));
    Findings found =
        new GivenMap(map, acquisition, () -> GivenMap.anatomyBeside(file, map.geometry()))
            .find(progress);
    Sidecar.of(folder, JsonFiles.read(folder.resolve(ResultFiles.REPORT)))
        .texts("warnings")
        .forEach(text -> found.earlierWarnings.add(SourceCause.FIELD_IN_DOUBT.say(text)));
    return found;
  }

  /** Whether a file is the one that was given as that scan. */
  public boolean cameFrom(Path file, int scan) {
    JsonElement found = JsonFiles.read(folder.resolve(ResultFiles.REPORT));
    for (String key : new String[] {"inputs", ScanNames.of(scan), "file"}) {
      found = found != null && found.isJsonObject() ? found.getAsJsonObject().get(key) : null;
    }
    try {
      return found instanceof JsonPrimitive
          && Files.isSameFile(Paths.get(found.getAsString()), file);
    } catch (IOException | InvalidPathException movedSince) {
      return false;
    }
  }
}
