package org.canbench.commissioning;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Rows of text in aligned columns. */
public final class Table {
  private Table() {}

  public static List<String> of(List<String> heading, Stream<List<String>> body) {
    List<List<String>> rows = Stream.concat(Stream.of(heading), body).toList();
    String format =
        IntStream.range(0, heading.size())
            .mapToObj(
                column ->
                    "%-"
                        + rows.stream()
                            .mapToInt(row -> row.get(column).length())
                            .max()
                            .orElseThrow()
                        + "s")
            .collect(Collectors.joining("  "));
    return rows.stream().map(row -> String.format(format, row.toArray()).stripTrailing()).toList();
  }
}
