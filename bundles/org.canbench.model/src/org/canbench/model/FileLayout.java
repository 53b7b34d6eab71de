package org.canbench.model;

import java.util.List;
import org.canbench.model.od.DeviceFile;
import org.canbench.model.od.Keyed;

/** What surrounds a model's values in its file: order, comments, spelling, line ends. Immutable. */
public interface FileLayout {
  /**
   * The file with the model's present values. A binary format gives one character for each byte.
   */
  String write(DeviceFile file);

  /** Where a key was read; else where its owner was; else 1. */
  int lineOf(Keyed owner, String key);

  /** What the file holds beyond the model, in words. */
  List<String> extras();
}
