package org.canbench.installation;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.canbench.canopen.NodeIds;
import org.canbench.canopen.lss.Identity;
import org.canbench.canopen.lss.Lss;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.device.CanopenStack;
import org.canbench.device.value.ValueException;
import org.canbench.eds.DeviceFileResource;
import org.canbench.lang.Language;
import org.canbench.lang.Program;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.lang.compile.Benches;
import org.canbench.model.Facts;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.file.FileNames;
import org.canbench.model.file.Location;
import org.canbench.model.file.Problem;
import org.canbench.model.od.DeviceFile;
import org.canbench.simulation.Behaviour;
import org.canbench.simulation.NodeSetup;
import org.canbench.simulation.SimulatedBench;
import org.canbench.transport.BusSettings;
import org.canbench.transport.Channel;
import org.canbench.transport.Scheduler;
import org.canbench.transport.VirtualClock;

/** A bench or a device file, read for simulation. */
public final class SimulatedFile {
  /** The bit rate at which a device file is simulated where nothing says otherwise. */
  private static final Bus ONLY_BUS = new Bus("can0", 500_000);

  private final List<Bus> buses;
  private final List<String> devices;
  private final Consumer<SimulatedBench> filling;

  private SimulatedFile(List<Bus> buses, List<String> devices, Consumer<SimulatedBench> filling) {
    this.buses = buses;
    this.devices = devices;
    this.filling = filling;
  }

  public static boolean isBench(Path file) {
    return file.toString().toLowerCase(Locale.ROOT).matches("(?s).*\\.(bench|seq)");
  }

  public static SimulatedFile ofBench(Path file, Installation installation)
      throws BadInputException {
    return of(installation.readBench(file), file, installation);
  }

  public static boolean isDescription(Path file) {
    return FileNames.extensionOf(file.toString()).equals("device");
  }

  /** The last device of a description file, once for each node ID or address. */
  public static SimulatedFile ofDescription(
      Path file, List<Integer> numbers, Installation installation) throws BadInputException {
    if (numbers.isEmpty() || !numbers.stream().allMatch(Lss::isNodeId)) {
      throw BadInputException.plain("a description needs a node ID or address, from 1 to 127");
    }
    try {
      Language language = installation.language().get();
      DeviceDecl device =
          faultless(language.load(file)).devices().stream()
              .filter(found -> !found.isProfile())
              .reduce((earlier, later) -> later)
              .orElseThrow(
                  () -> BadInputException.plain(Location.nameOf(file) + " describes no device"));
      Program served = language.load(file, Benches.sourceWithBench(device, numbers));
      if (served.hasErrors()) {
        throw BadInputException.plain(
            served.problems().stream()
                .filter(Problem::isError)
                .findFirst()
                .orElseThrow()
                .message());
      }
      return of(served.bench().orElseThrow(), file, installation);
    } catch (IOException e) {
      throw BadInputException.unreadable(file, e);
    }
  }

  private static Program faultless(Program program) throws BadInputException {
    if (program.hasErrors()) {
      throw BadInputException.of(program.problems());
    }
    return program;
  }

  private static SimulatedFile of(Bench bench, Path file, Installation installation)
      throws BadInputException {
    try {
      SimulatedBench.of(bench, installation.behaviours(), new VirtualClock());
    } catch (ValueException e) {
      throw BadInputException.plain(Location.nameOf(file) + ": " + e.getMessage());
    }
    return new SimulatedFile(
        bench.buses(),
        bench.devices().stream().map(node -> node + ": " + node.title()).toList(),
        simulation -> simulation.add(bench, installation.behaviours()));
  }

  public static DeviceFile readDevice(Path file) throws BadInputException {
    try {
      return DeviceFileResource.read(file).deviceFile();
    } catch (IOException e) {
      throw BadInputException.unreadable(file, e);
    }
  }

  /**
   * One node for each ID, with serial numbers that count up.
   *
   * @param nodeIds none for the ID of a DCF, or else a node that waits for LSS
   * @param profile what the nodes do beyond serving their dictionary
   */
  public static SimulatedFile ofDevice(
      Path file, List<Integer> nodeIds, OptionalLong firstSerial, Optional<Behaviour> profile)
      throws BadInputException {
    DeviceFile device = readDevice(file);
    List<Integer> ids =
        nodeIds.isEmpty() ? List.of(Facts.nodeId(device).orElse(Lss.UNCONFIGURED)) : nodeIds;
    List<Integer> given = ids.stream().filter(Lss::isNodeId).toList();
    if (Set.copyOf(given).size() < given.size()) {
      throw BadInputException.plain("two nodes cannot have the same ID");
    }
    ObjectDictionary dictionary = ObjectDictionary.of(device, given.isEmpty() ? 0 : given.get(0));
    if (dictionary.entries().isEmpty()) {
      throw BadInputException.plain(Location.nameOf(file) + " has no objects to serve");
    }
    String title =
        Facts.get(device, Facts.DEVICE_INFO, "ProductName")
            .filter(name -> !name.isBlank())
            .orElse(file.getFileName().toString());
    IntFunction<String> name =
        i -> Lss.isNodeId(ids.get(i)) ? "node " + ids.get(i) : "a node without an ID";
    SimulatedFile nodes =
        new SimulatedFile(
            List.of(ONLY_BUS),
            IntStream.range(0, ids.size()).mapToObj(i -> name.apply(i) + ": " + title).toList(),
            simulation -> {
              for (int i = 0; i < ids.size(); i++) {
                OptionalLong serial =
                    ids.size() == 1
                        ? firstSerial
                        : OptionalLong.of(firstSerial.orElse(1) + i & Identity.HIGHEST);
                simulation.add(
                    name.apply(i),
                    ONLY_BUS,
                    NodeSetup.standard(dictionary, ids.get(i), serial),
                    profile.orElse(context -> {}));
              }
            });
    try {
      profile.ifPresent(any -> nodes.powerUp(new VirtualClock(), Bus::settings));
    } catch (ValueException e) {
      throw BadInputException.plain(Location.nameOf(file) + ": " + e.getMessage());
    }
    return nodes;
  }

  /**
   * Takes 1 to 127 in decimal or with 0x, and "none" or 255. Throws an IllegalArgumentException
   * otherwise.
   */
  public static int nodeIdOrNone(String text) {
    return text.equalsIgnoreCase("none") || text.equals("255") || text.equalsIgnoreCase("0xFF")
        ? Lss.UNCONFIGURED
        : NodeIds.parse(text);
  }

  /** The same devices with the habits of a stack, where a bench names no other. */
  public SimulatedFile like(CanopenStack stack) {
    Consumer<SimulatedBench> imitating = simulation -> simulation.imitate(stack);
    return new SimulatedFile(buses, devices, imitating.andThen(filling));
  }

  public List<Bus> buses() {
    return buses;
  }

  /** A line about each device. */
  public List<String> devices() {
    return devices;
  }

  /** Freshly powered devices, on buses that have the settings which the function gives them. */
  public SimulatedBench powerUp(Scheduler scheduler, Function<Bus, BusSettings> settings) {
    return powerUp(scheduler, settings, Map.of());
  }

  /** A simulated gateway reaches the buses in {@code adapters} through those. */
  SimulatedBench powerUp(
      Scheduler scheduler, Function<Bus, BusSettings> settings, Map<Bus, Channel> adapters) {
    SimulatedBench simulation = new SimulatedBench(buses, settings, scheduler);
    adapters.forEach((bus, channel) -> simulation.useReal(bus.name(), channel));
    filling.accept(simulation);
    return simulation;
  }
}
