package org.canbench.cli.trace;

import java.io.IOException;
import java.util.BitSet;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.cli.terminal.Converters;
import org.canbench.cli.terminal.Terminal;
import org.canbench.commissioning.Table;
import org.canbench.installation.BadInputException;
import org.canbench.report.Json;
import org.canbench.runner.result.ExitStatus;
import org.canbench.trace.Identifier;
import org.canbench.trace.decode.Finding;
import org.canbench.trace.decode.TraceDecoder;
import org.canbench.trace.format.TraceReader;
import org.canbench.trace.store.Traffic;
import org.canbench.transport.BitRate;
import org.canbench.transport.BusSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code canbench trace analyze}. */
@Command(
    name = "analyze",
    description =
        "Lists what went wrong in a trace, and the count, period and jitter of each identifier.",
    footer = {"%nExample:", "  canbench trace analyze bus.trc --bitrate 250k"})
public final class TraceAnalyzeCommand extends TraceCommand {
  private static final int SHOWN_OF_A_KIND = 20;
  private static final int MOST_IDENTIFIERS = 100_000;

  @Mixin private DecodeOptions options;

  @Option(
      names = "--bitrate",
      paramLabel = "RATE",
      converter = Converters.BitRateText.class,
      description = "Such as 500k. The bus load needs it, or a bench.")
  private int bitRate;

  @Option(
      names = "--data-bitrate",
      paramLabel = "RATE",
      description = "For the load of CAN FD frames, such as 2M.")
  private String dataBitRate;

  @Option(names = "--strict", description = "Exits with 1 if there is a finding.")
  private boolean strict;

  private final Map<Identifier, Traffic> traffic = new HashMap<>();
  private final BitSet chosen = new BitSet();

  public TraceAnalyzeCommand(Terminal terminal) {
    super(terminal);
  }

  @Override
  ExitStatus process(TraceReader reader) throws IOException, BadInputException {
    TraceDecoder decoder =
        options.forEach(
            reader,
            terminal,
            settings(),
            frame -> {
              chosen.set((int) Math.min(frame.number, Integer.MAX_VALUE - 1));
              if (traffic.size() < MOST_IDENTIFIERS
                  || traffic.containsKey(frame.meaning.identifier())) {
                traffic.computeIfAbsent(frame.meaning.identifier(), Traffic::new).add(frame);
              }
            });
    List<Finding> findings =
        decoder.findings().stream()
            .filter(
                finding ->
                    chosen.get((int) Math.min(finding.mark().number(), Integer.MAX_VALUE - 1)))
            .toList();
    List<Traffic> rows =
        traffic.values().stream().sorted(Comparator.comparing(Traffic::identifier)).toList();
    if (terminal.wantsJson()) {
      terminal.report(json -> describe(json, decoder, findings, rows));
    } else {
      printFindings(decoder, findings);
      print(
          Table.of(
              List.of("Bus", "ID", "Frames", "Period [ms]", "Jitter [ms]"),
              rows.stream()
                  .map(
                      row ->
                          List.of(
                              row.identifier().bus(),
                              row.identifier().idText(),
                              Long.toString(row.count()),
                              millis(row.periodMillis(), row),
                              millis(row.jitterMillis(), row))))
              .stream());
    }
    if (rows.size() == MOST_IDENTIFIERS) {
      terminal.err().println("warning: the statistics have only the first 100,000 identifiers");
    }
    return strict && !findings.isEmpty() ? ExitStatus.FAILED : ExitStatus.DONE;
  }

  private static String millis(double value, Traffic row) {
    return row.periodMillis() == 0 ? "-" : String.format(Locale.ROOT, "%.3f", value);
  }

  private void printFindings(TraceDecoder decoder, List<Finding> findings) {
    Map<Finding.Kind, Integer> shown = new EnumMap<>(Finding.Kind.class);
    print(
        findings.stream()
            .filter(finding -> shown.merge(finding.kind(), 1, Integer::sum) <= SHOWN_OF_A_KIND)
            .map(Finding::toString));
    String counts =
        Stream.of(Finding.Kind.values())
            .filter(kind -> decoder.count(kind) > 0)
            .map(kind -> decoder.count(kind) + " " + kind)
            .collect(Collectors.joining(", "));
    print(
        Stream.of(
            counts.isEmpty()
                ? "No findings."
                : "Findings in the whole trace: "
                    + counts
                    + "."
                    + (shown.values().stream().anyMatch(count -> count > SHOWN_OF_A_KIND)
                        ? " The first "
                            + SHOWN_OF_A_KIND
                            + " of each kind are shown; --json has more."
                        : ""),
            ""));
  }

  private static void describe(
      Json json, TraceDecoder decoder, List<Finding> findings, List<Traffic> rows) {
    json.object(
            "counts",
            counts ->
                Stream.of(Finding.Kind.values())
                    .forEach(kind -> counts.put(kind.toString(), decoder.count(kind))))
        .list(
            "findings",
            findings,
            (item, finding) ->
                item.put("kind", finding.kind().toString())
                    .put("frame", finding.mark().number())
                    .put("time", seconds(finding.mark().nanos()))
                    .put("bus", finding.mark().bus())
                    .put("text", finding.text()))
        .list(
            "identifiers",
            rows,
            (item, row) ->
                item.put("bus", row.identifier().bus())
                    .put("id", row.identifier().idText())
                    .put("count", row.count())
                    .put("periodMilliseconds", row.periodMillis())
                    .put("jitterMilliseconds", row.jitterMillis()));
  }

  private BusSettings settings() throws BadInputException {
    try {
      return new BusSettings(
          Optional.of(bitRate).filter(rate -> rate > 0).map(BusSettings.Phase::new),
          Optional.ofNullable(dataBitRate).map(BitRate::parseData).map(BusSettings.Phase::new));
    } catch (IllegalArgumentException e) {
      throw BadInputException.plain(e.getMessage());
    }
  }
}
