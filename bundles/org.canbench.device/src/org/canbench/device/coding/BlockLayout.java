package org.canbench.device.coding;

import java.util.List;
import org.canbench.model.DictionaryEntry;

/** The fields of an object. */
public final class BlockLayout extends Layout {
  private final DictionaryEntry entry;

  public BlockLayout(String name, int length, List<Field> fields, DictionaryEntry entry) {
    super(name, length, fields);
    this.entry = entry;
  }

  public DictionaryEntry entry() {
    return entry;
  }
}
