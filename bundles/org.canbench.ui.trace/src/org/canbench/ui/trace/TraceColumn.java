package org.canbench.ui.trace;

import java.util.HexFormat;
import java.util.function.Function;

/** The columns of the trace table. */
enum TraceColumn {
  TIME("Time [s]", 11, row -> row.record().timeText()),
  BUS("Bus", 8, row -> row.record().bus()),
  DIRECTION("Dir", 4, row -> row.record().sent() ? "Tx" : "Rx"),
  ID("ID", 9, row -> row.record().frame().idText()),
  DATA(
      "Data",
      24,
      row ->
          row.record().frame().isRemote()
              ? "remote request"
              : HexFormat.ofDelimiter(" ").withUpperCase().formatHex(row.record().frame().data())),
  NODE("Node", 10, row -> row.meaning().node()),
  SERVICE("Service", 10, row -> row.meaning().service().toString()),
  MEANING("Meaning", 90, row -> row.meaning().text());

  private final String title;
  private final int characters;
  private final Function<LiveTrace.Row, String> text;

  TraceColumn(String title, int characters, Function<LiveTrace.Row, String> text) {
    this.title = title;
    this.characters = characters;
    this.text = text;
  }

  String title() {
    return title;
  }

  int characters() {
    return characters;
  }

  String textOf(LiveTrace.Row row) {
    return text.apply(row);
  }
}
