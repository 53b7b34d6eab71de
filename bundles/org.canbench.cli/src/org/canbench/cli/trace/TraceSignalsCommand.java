package org.canbench.cli.trace;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.canbench.cli.terminal.Terminal;
import org.canbench.commissioning.Table;
import org.canbench.installation.BadInputException;
import org.canbench.model.file.CsvText;
import org.canbench.runner.result.ExitStatus;
import org.canbench.trace.decode.DecodedFrame;
import org.canbench.trace.decode.Meaning;
import org.canbench.trace.decode.Reading;
import org.canbench.trace.format.TraceReader;
import org.canbench.transport.BusSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code canbench trace signals}. */
@Command(
    name = "signals",
    description = "Lists the signals in a trace, or prints the values of some as CSV.",
    footer = {
      "%nExample:",
      "  canbench trace signals bus.log --bench lab.bench --signal ripple.frequency"
    })
public final class TraceSignalsCommand extends TraceCommand {
  private static final int MOST_SIGNALS = 100_000;

  /** One signal, and what the trace has shown of it. {@code cells} ends its rows. */
  private record Series(String name, String unit, Extremes values, String cells) {}

  private static final class Extremes {
    private long count;
    private double lowest = Double.POSITIVE_INFINITY;
    private double highest = Double.NEGATIVE_INFINITY;
    private String lowestText = "";
    private String highestText = "";

    void add(double value, Reading reading, DecodedFrame frame) {
      count++;
      if (value < lowest || value == lowest && compare(value, reading, frame, lowestText) < 0) {
        lowest = value;
        lowestText = reading.textIn(frame);
      }
      if (value > highest || value == highest && compare(value, reading, frame, highestText) > 0) {
        highest = value;
        highestText = reading.textIn(frame);
      }
    }

    /** For a value with the same double as the other. */
    private static int compare(double value, Reading reading, DecodedFrame frame, String other) {
      return Math.abs(value) < Reading.LARGE
          ? 0
          : new BigDecimal(reading.textIn(frame)).compareTo(new BigDecimal(other));
    }
  }

  private record Source(Reading reading, Series series) {}

  @Mixin private DecodeOptions options;

  @Option(
      names = "--signal",
      paramLabel = "NAME",
      split = ",",
      description = "A signal to print, with or without its device. May be repeated.")
  private List<String> wanted = List.of();

  private final Map<Meaning, List<Source>> sources = new IdentityHashMap<>();
  private final Map<String, Series> series = new TreeMap<>();

  public TraceSignalsCommand(Terminal terminal) {
    super(terminal);
  }

  @Override
  ExitStatus process(TraceReader reader) throws IOException, BadInputException {
    if (!wanted.isEmpty() && terminal.wantsJson()) {
      beginJsonLines();
    } else if (!wanted.isEmpty()) {
      text.add("time_s,value,unit,signal\n");
    }
    options.forEach(reader, terminal, BusSettings.UNKNOWN, this::take);
    List<Series> seen = series.values().stream().filter(one -> one.values.count > 0).toList();
    if (wanted.isEmpty() && terminal.wantsJson()) {
      terminal.report(
          json ->
              json.list(
                  "signals",
                  seen,
                  (item, one) ->
                      item.put("signal", one.name)
                          .put("unit", one.unit)
                          .put("count", one.values.count)
                          .put("lowest", new BigDecimal(one.values.lowestText))
                          .put("highest", new BigDecimal(one.values.highestText))));
    } else if (wanted.isEmpty()) {
      print(
          Table.of(
              List.of("Signal", "Unit", "Values", "Lowest", "Highest"),
              seen.stream()
                  .map(
                      one ->
                          List.of(
                              one.name,
                              one.unit,
                              Long.toString(one.values.count),
                              one.values.lowestText,
                              one.values.highestText)))
              .stream());
    }
    List<String> missing =
        wanted.stream()
            .filter(
                word -> series.keySet().stream().noneMatch(name -> Reading.isCalled(name, word)))
            .toList();
    missing.forEach(
        word ->
            terminal
                .err()
                .println(
                    "error: no frame has the signal "
                        + word
                        + "; without --signal, all are listed"));
    return missing.isEmpty() ? ExitStatus.DONE : ExitStatus.BAD_INPUT;
  }

  private void take(DecodedFrame frame) throws IOException {
    if (sources.size() > MOST_SIGNALS) {
      sources.clear();
    }
    for (Source source : sources.computeIfAbsent(frame.meaning, this::sourcesOf)) {
      double value = source.reading.value().applyAsDouble(frame);
      if (Double.isFinite(value)) {
        if (wanted.isEmpty()) {
          source.series.values.add(value, source.reading, frame);
        } else if (terminal.wantsJson()) {
          printLine(
              json ->
                  json.put("time", seconds(frame.nanos))
                      .put("signal", source.series.name)
                      .put("value", new BigDecimal(source.reading.textIn(frame)))
                      .put("unit", source.series.unit));
        } else {
          text.seconds(frame.nanos)
              .add(',')
              .add(source.reading.textIn(frame))
              .add(source.series.cells);
        }
      }
    }
    spill();
  }

  private List<Source> sourcesOf(Meaning meaning) {
    return meaning.readings().stream()
        .filter(
            reading ->
                wanted.isEmpty()
                    ? series.size() < MOST_SIGNALS || series.containsKey(reading.name())
                    : wanted.stream().anyMatch(word -> Reading.isCalled(reading.name(), word)))
        .map(
            reading ->
                new Source(
                    reading,
                    series.computeIfAbsent(
                        reading.name(),
                        name ->
                            new Series(
                                name,
                                reading.unit(),
                                new Extremes(),
                                "," + CsvText.of(reading.unit()) + "," + CsvText.of(name) + "\n"))))
        .toList();
  }
}
