package org.canbench.installation;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.canbench.device.Bench;
import org.canbench.device.Node;
import org.canbench.model.file.FileErrors;

/**
 * The real nodes that one run holds. No other run on this machine can take them, and those that the
 * run has changed stay marked until they are safe, even if it is killed.
 */
public final class Claims implements AutoCloseable {
  /** The end of each warning of a device that may still be on. */
  public static final String REMEDY = "'canbench safe BENCH --bus URI' does that.";

  /** A node that another run holds. */
  public static final class TakenException extends Exception {
    private static final long serialVersionUID = 1L;

    TakenException(String message) {
      super(message);
    }
  }

  private final Map<Path, NodeRecord> records = new HashMap<>();
  private final Map<Node, NodeRecord> held = new HashMap<>();
  private final Set<Node> heldElsewhere = new HashSet<>();
  private long order = System.currentTimeMillis() * 1000;

  /** Where Canbench keeps what outlasts a run, and belongs to no project. */
  public static Path stateFolder() {
    return Optional.ofNullable(System.getenv("CANBENCH_STATE"))
        .filter(name -> !name.isBlank())
        .map(Path::of)
        .orElseGet(
            () ->
                Path.of(
                    Objects.requireNonNullElse(
                        System.getenv("HOME"), System.getProperty("user.home")),
                    ".canbench"));
  }

  private static Path folderOf(BusAddress address) {
    return stateFolder().resolve("buses").resolve(asFileName(address.adapter()));
  }

  private static String asFileName(String text) {
    return text.replaceAll("[^\\w.-]", "_") + "-" + Integer.toHexString(text.hashCode());
  }

  private static Path fileOf(BusAddress address, Node node) {
    String kind =
        node.isInstrument()
            ? "instrument"
            : node.dictionary().isPresent() ? "node" : node.description().name();
    return folderOf(address).resolve(asFileName(address.bus() + "-" + kind + "-" + node.number()));
  }

  /** A warning for each device on this bench's adapters that an earlier run did not make safe. */
  public static List<String> leftOn(ConnectionSource source, Bench bench) {
    return bench.busesAndInstruments().stream()
        .flatMap(bus -> source.addressOf(bench, bus).stream())
        .flatMap(address -> leftOn(address).stream())
        .distinct()
        .toList();
  }

  private static List<String> leftOn(BusAddress address) {
    List<String> warnings = new ArrayList<>();
    if (Files.isDirectory(folderOf(address))) {
      try (Stream<Path> files = Files.list(folderOf(address))) {
        for (Path file : files.sorted().toList()) {
          NodeRecord.look(file)
              .leftOn()
              .ifPresent(
                  text -> warnings.add(text + " did not bring it to its safe state. " + REMEDY));
        }
      } catch (IOException e) {
        warnings.add(unusable(e));
      }
    }
    return warnings;
  }

  private static String unusable(IOException cause) {
    return "cannot use "
        + stateFolder()
        + ": "
        + FileErrors.reason(cause)
        + ". Runs are not kept apart, and a killed run is not remembered.";
  }

  /** Takes the nodes that the run will use, and notes which of the others are in use elsewhere. */
  public void take(
      ConnectionSource connector, Bench bench, Set<Node> used, Consumer<String> warnings)
      throws TakenException {
    try {
      for (Node node : bench.devices()) {
        Optional<Path> file =
            connector.addressOf(bench, node.bus()).map(address -> fileOf(address, node));
        if (file.isPresent() && used.contains(node)) {
          held.put(node, hold(file.get(), node));
        } else if (file.isPresent()
            && !records.containsKey(file.get())
            && NodeRecord.look(file.get()).held()) {
          heldElsewhere.add(node);
        }
      }
    } catch (IOException e) {
      warnings.accept(unusable(e));
    }
  }

  private NodeRecord hold(Path file, Node node) throws IOException, TakenException {
    if (!records.containsKey(file)) {
      records.put(
          file,
          NodeRecord.hold(file)
              .orElseThrow(
                  () ->
                      new TakenException(
                          "another run is using " + node + ". Let that one end, or stop it.")));
    }
    return records.get(file);
  }

  /** Such a node must not even be asked who it is, which could break the other run's transfer. */
  public boolean isHeldElsewhere(Node node) {
    return heldElsewhere.contains(node);
  }

  /** Whether it is real, and this run uses it. */
  public boolean holds(Node node) {
    return held.containsKey(node);
  }

  /** To be called before anything is sent that may change the node. */
  public void markChanged(Node node) {
    if (held.containsKey(node)) {
      held.get(node)
          .mark(
              ++order,
              node
                  + " may still be on: the run that changed it on "
                  + LocalDateTime.now()
                      .format(DateTimeFormatter.ofPattern("yyyy-MM-dd 'at' HH:mm:ss")));
    }
  }

  public void markSafe(Node node) {
    Optional.ofNullable(held.get(node)).ifPresent(NodeRecord::clear);
  }

  /** Zero for a node that is not marked. Nodes that were changed later have greater numbers. */
  public long orderOf(Node node) {
    return held.containsKey(node) ? held.get(node).order() : 0;
  }

  @Override
  public void close() {
    for (NodeRecord record : records.values()) {
      try {
        record.release();
      } catch (IOException e) {
        // The lock ends with the process in any case.
      }
    }
    records.clear();
    held.clear();
  }
}
