package org.canbench.cli.bus;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.canbench.cli.terminal.Converters;
import org.canbench.cli.terminal.Terminal;
import org.canbench.device.CanopenStack;
import org.canbench.installation.BadInputException;
import org.canbench.installation.SimulatedFile;
import org.canbench.runner.Cancellation;
import org.canbench.runner.result.ExitStatus;
import org.canbench.simulation.Fault;
import org.canbench.simulation.SimulatedBench;
import org.canbench.transport.BusException;
import org.canbench.transport.VirtualBus;
import org.canbench.transport.VirtualClock;
import org.canbench.transport.socketcand.Endpoint;
import org.canbench.transport.socketcand.SocketcandServer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code canbench sim}. */
@Command(
    name = "sim",
    description =
        "Serves a bench, or a node made from a description or any EDS, DCF or XDD, as a socketcand"
            + " server in real time.",
    footer = {
      "%nA fault is a kind and its settings, in one argument:",
      "  silence, delay=TIME, lose, double, abort[=CODE], emcy[=CODE], reboot, bus-off",
      "  for a drive: trip[=CODE], stall",
      "  node=NODE at=TIME for=TIME count=N every=N id=CAN-ID",
      "%nExamples:",
      "  canbench sim drive.eds --node-id 5 --serve 127.0.0.1:29536",
      "  canbench sim drive.eds --node-id 5 --profile 402",
      "  canbench sim lab.bench --fault \"reboot node=supply at=10s\""
    })
public final class SimCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(paramLabel = "FILE")
  private Path path;

  @Option(
      names = "--node-id",
      paramLabel = "N",
      split = ",",
      converter = Converters.NodeIdOrNone.class,
      description =
          "The node's ID, or none to wait for LSS. Several make several nodes. By default that of a"
              + " DCF, or else none.")
  private List<Integer> nodeIds = new ArrayList<>();

  @Option(
      names = "--serial",
      paramLabel = "N",
      converter = Converters.Unsigned32.class,
      description = "The serial number of the first node; the others count up.")
  private Long serial;

  @Option(
      names = "--profile",
      paramLabel = "NUMBER",
      description =
          "Makes the nodes behave as their device profile says: 401 for an I/O module whose outputs"
              + " feed its inputs, 402 for a moving axis.")
  private String profile;

  @Option(
      names = "--serve",
      paramLabel = "HOST:PORT",
      defaultValue = "127.0.0.1:29536",
      converter = Converters.HostAndPort.class,
      description = "Where to listen (default: ${DEFAULT-VALUE}). Port 0 takes a free one.")
  private Endpoint endpoint;

  @Option(
      names = "--instrument",
      paramLabel = "NAME=[HOST:]PORT",
      description =
          "Where a SCPI instrument of the bench listens. By default they take 5025, 5026 and so on."
              + " May be repeated.")
  private Map<String, String> instruments = new LinkedHashMap<>();

  @Option(
      names = "--fault",
      paramLabel = "FAULT",
      converter = Converters.FaultText.class,
      description = "Injects a fault; see below. May be repeated.")
  private List<Fault> faults = new ArrayList<>();

  @Option(
      names = "--interactive",
      description =
          "Takes more faults from standard input, one on each line. 'clear' ends those under way.")
  private boolean interactive;

  @Option(
      names = "--strict",
      description = "Gives the nodes the habits and locks of real stacks, all at once.")
  private boolean strict;

  public SimCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws BadInputException, BusException {
    SimulatedFile file = strict ? read().like(CanopenStack.STRICT) : read();
    VirtualClock clock = new VirtualClock();
    SimulatedBench simulation = file.powerUp(clock, bus -> VirtualBus.UNTIMED);
    simulation.warnThrough(text -> terminal.err().println("Warning: " + text));
    try (SocketcandServer server =
            new SocketcandServer(endpoint, simulation.buses(), clock, terminal.err()::println);
        ServedInstruments served =
            new ServedInstruments(simulation, instruments, endpoint, server::post, clock)) {
      try {
        faults.forEach(fault -> simulation.inject(fault, server::goBusOff));
      } catch (IllegalArgumentException e) {
        throw BadInputException.plain(e.getMessage());
      }
      Cancellation cancellation = terminal.guardAgainstInterruption("Stopped.");
      file.devices().forEach(device -> terminal.out().println("Simulating " + device));
      List<String> addresses =
          Stream.concat(
                  file.buses().stream()
                      .map(bus -> "socketcand://" + server.endpoint() + "/" + bus.name()),
                  served.addresses())
              .toList();
      addresses.forEach(address -> terminal.out().println("Serving " + address));
      terminal.out().flush();
      terminal.announce(
          json ->
              json.texts("devices", file.devices().stream().map(String::valueOf).toList())
                  .texts("serving", addresses));
      if (interactive) {
        Thread reader =
            new Thread(
                () ->
                    terminal
                        .lines()
                        .filter(line -> !line.isBlank())
                        .forEach(line -> server.post(() -> obey(line.strip(), simulation, server))),
                "Canbench faults");
        reader.setDaemon(true);
        reader.start();
      }
      server.serveUntil(cancellation::isRequested);
    }
    return ExitStatus.INTERRUPTED.code();
  }

  private SimulatedFile read() throws BadInputException {
    if (SimulatedFile.isDescription(path)) {
      if (serial != null || profile != null) {
        throw BadInputException.plain("--serial and --profile are for an EDS, not a description");
      }
      return SimulatedFile.ofDescription(path, nodeIds, terminal.installation());
    }
    if (!SimulatedFile.isBench(path)) {
      return SimulatedFile.ofDevice(
          path,
          nodeIds,
          serial == null ? OptionalLong.empty() : OptionalLong.of(serial),
          profile == null
              ? Optional.empty()
              : Optional.of(terminal.installation().profile(profile)));
    }
    if (!nodeIds.isEmpty() || serial != null) {
      throw BadInputException.plain(
          "a bench has its own node IDs; --node-id and --serial are for a device file");
    }
    if (profile != null) {
      throw BadInputException.plain(
          "--profile is for a device file; a bench names the profile on the node's line, as in:"
              + " node axis: Cia402 from \"drive.eds\" id 5 on main");
    }
    return SimulatedFile.ofBench(path, terminal.installation());
  }

  private void obey(String line, SimulatedBench simulation, SocketcandServer server) {
    try {
      if (line.equals("clear")) {
        simulation.clearFaults();
      } else {
        simulation.inject(Fault.parse(line), server::goBusOff);
      }
      terminal.out().println("ok: " + line);
      terminal.announce(json -> json.put("accepted", line));
      terminal.out().flush();
    } catch (IllegalArgumentException e) {
      terminal.err().println("error: " + e.getMessage());
      terminal.announce(json -> json.put("refused", line).put("reason", e.getMessage()));
    }
  }
}
