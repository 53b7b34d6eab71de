package org.canbench.trace.dbc;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.canbench.trace.TraceFrame;

/** One message of a DBC file. */
public final class DbcMessage {
  private static final int DEEPEST = 16;

  /**
   * A signal is there while its multiplexer lies between those values. No name means the message's
   * main one.
   */
  record Condition(String multiplexer, long low, long high) {}

  final Map<String, DbcSignal> signals = new LinkedHashMap<>();
  final Map<String, List<Condition>> conditions = new HashMap<>();
  String multiplexer = "";

  private final String name;
  private final String sender;

  DbcMessage(String name, String sender) {
    this.name = name;
    this.sender = sender;
  }

  public String name() {
    return name;
  }

  /** Empty if the file names none. */
  public String sender() {
    return sender;
  }

  public Collection<DbcSignal> signals() {
    return Collections.unmodifiableCollection(signals.values());
  }

  public boolean carries(DbcSignal signal, TraceFrame frame) {
    DbcSignal inner = signal;
    for (int depth = 0; depth < DEEPEST && inner.fits(frame); depth++) {
      List<Condition> ranges = conditions.get(inner.name());
      if (ranges == null) {
        return true;
      }
      inner =
          signals.get(
              ranges.get(0).multiplexer.isEmpty() ? multiplexer : ranges.get(0).multiplexer);
      if (inner == null || !inner.fits(frame)) {
        return false;
      }
      long raw = inner.raw(frame);
      if (ranges.stream().noneMatch(range -> raw >= range.low && raw <= range.high)) {
        return false;
      }
    }
    return false;
  }
}
