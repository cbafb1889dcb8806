package org.epiunwarp.imagej;

import ij.ImagePlus;
import java.util.ArrayList;
import java.util.List;
import org.epiunwarp.ProgressListener;
import org.jspecify.annotations.Nullable;

/** A menu entry: what it asks for, and what it does with the answers. */
abstract class Entry {
  /** As in plugins.config. */
  final String label;

  final List<Field> fields = new ArrayList<>();

  Entry(String label) {
    this.label = label;
  }

  /** Asks a person, and waits. Null means that they cancelled. */
  @Nullable Options ask() {
    return Form.ask(this, form -> {});
  }

  /** Does the work, and returns the images to show. Nothing is shown before all are finished. */
  abstract List<ImagePlus> run(Options options, ProgressListener listener);

  final String title() {
    return label.replace("...", "");
  }
}
