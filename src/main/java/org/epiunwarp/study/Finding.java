package org.epiunwarp.study;

import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One experiment's result, as a table and as a picture. */
public final class Finding {
  /** The name of its files, without their extensions: one of {@link Study#NAMES}. */
  public final String name;

  /** The columns' names, and then rows of numbers and text. */
  public final List<List<Object>> rows;

  public final BufferedImage picture;

  Finding(String name, Table table, BufferedImage picture) {
    this.name = name;
    rows = table.rows;
    this.picture = picture;
  }

  static final class Table {
    final List<List<Object>> rows = new ArrayList<>();

    Table(Object... columns) {
      add(columns);
    }

    void add(Object... cells) {
      rows.add(Arrays.asList(cells));
    }
  }
}
