package org.canbench.cli.bus;

import java.io.PrintWriter;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.canbench.cli.terminal.Terminal;
import org.canbench.runner.result.ExitStatus;
import org.canbench.transport.BusException;
import org.canbench.transport.live.Adapter;
import org.canbench.transport.plugin.Dropins;
import picocli.CommandLine.Command;

/** {@code canbench adapters}. */
@Command(
    name = "adapters",
    description =
        "Lists each kind of adapter, the buses that it finds, and what it cannot do. Sends"
            + " nothing.",
    footer = {"%nExample:", "  canbench adapters"})
public final class AdaptersCommand implements Callable<Integer> {
  private final Terminal terminal;

  public AdaptersCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    PrintWriter out = terminal.out();
    for (Adapter adapter : terminal.installation().adapters().get().all()) {
      out.println(adapter.title());
      try {
        List<Adapter.Found> buses = adapter.find();
        report(adapter, buses, Optional.empty());
        buses.forEach(
            found -> out.println("  found:  " + found.uri() + " (" + found.description() + ")"));
        if (buses.isEmpty()) {
          out.println("  found:  none");
        }
      } catch (BusException e) {
        out.println("  unusable: " + e.getMessage());
        report(adapter, List.of(), Optional.of(e.getMessage()));
      }
      adapter.limitations().forEach(limit -> out.println("  limit:  " + limit));
      out.println();
    }
    Dropins.installed().problems().forEach(terminal::warn);
    out.println("A simulated bench or device file: sim:FILE[?node=ID]");
    return ExitStatus.DONE.code();
  }

  private void report(Adapter adapter, List<Adapter.Found> buses, Optional<String> obstacle) {
    terminal.report(
        json ->
            json.add(
                "adapters",
                item ->
                    item.put("title", adapter.title())
                        .put("unusable", obstacle)
                        .list(
                            "buses",
                            buses,
                            (bus, found) ->
                                bus.put("uri", found.uri().toString())
                                    .put("description", found.description()))
                        .texts("limits", adapter.limitations())));
  }
}
