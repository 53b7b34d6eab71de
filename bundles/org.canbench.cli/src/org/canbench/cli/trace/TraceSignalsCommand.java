package org.canbench.cli.trace;

import java.io.IOException;
import java.util.DoubleSummaryStatistics;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.canbench.cli.terminal.Terminal;
import org.canbench.commissioning.Table;
import org.canbench.installation.BadInputException;
import org.canbench.report.CsvReport;
import org.canbench.runner.result.ExitStatus;
import org.canbench.trace.decode.DecodedFrame;
import org.canbench.trace.decode.Meaning;
import org.canbench.trace.decode.Reading;
import org.canbench.trace.format.TraceReader;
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
  private record Series(String name, String unit, DoubleSummaryStatistics values, String cells) {}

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
    text.add(wanted.isEmpty() ? "" : "time_s,value,unit,signal\n");
    options.forEach(reader, terminal, 0, this::take);
    if (wanted.isEmpty()) {
      print(
          Table.of(
              List.of("Signal", "Unit", "Values", "Lowest", "Highest"),
              series.values().stream()
                  .filter(one -> one.values.getCount() > 0)
                  .map(
                      one ->
                          List.of(
                              one.name,
                              one.unit,
                              Long.toString(one.values.getCount()),
                              Reading.textOf(one.values.getMin()),
                              Reading.textOf(one.values.getMax()))))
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
        source.series.values.accept(value);
        if (!wanted.isEmpty()) {
          text.seconds(frame.nanos).add(',').add(Reading.textOf(value)).add(source.series.cells);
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
                                new DoubleSummaryStatistics(),
                                ","
                                    + CsvReport.text(reading.unit())
                                    + ","
                                    + CsvReport.text(name)
                                    + "\n"))))
        .toList();
  }
}
