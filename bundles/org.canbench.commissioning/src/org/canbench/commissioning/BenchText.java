package org.canbench.commissioning;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.canbench.device.Bus;
import org.canbench.device.DeviceType;
import org.canbench.transport.BusSettings;

/** Writes the text of bench files. */
public final class BenchText {
  private BenchText() {}

  /** A bench of what a scan found. A node without a known device becomes a comment. */
  public static String of(List<FoundNode> nodes, Bus bus, Path file) {
    String busName = bus.name().matches("[A-Za-z_]+\\d+|main") ? bus.name() : "main";
    StringBuilder text = new StringBuilder();
    nodes.stream()
        .flatMap(node -> importOf(node.type(), file).stream())
        .distinct()
        .forEach(line -> text.append(line).append('\n'));
    text.append(text.isEmpty() ? "" : "\n")
        .append("bench Scanned {\n  bus ")
        .append(busName)
        .append(' ')
        .append(bus.bitsPerSecond() == 0 ? BusSettings.classic(500_000) : bus.settings())
        .append(bus.bitsPerSecond() == 0 ? "   // assumed: the adapter did not tell\n\n" : "\n\n");
    for (FoundNode node : nodes) {
      boolean known = !node.type().equals(DeviceType.UNKNOWN);
      text.append(known ? "  " : "  // ")
          .append("node node")
          .append(node.nodeId())
          .append(": ")
          .append(known ? referenceTo(node.type(), file) : "\"its.eds\"")
          .append(" id ")
          .append(node.nodeId())
          .append(" on ")
          .append(busName);
      node.identities().stream()
          .findFirst()
          .filter(identity -> identity.serial() != 0)
          .ifPresent(identity -> text.append(" serial ").append(identity.serial()));
      String remark =
          (node.cells().get(3) + (known && !node.shared() ? "" : " " + node.cells().get(2)))
              .strip();
      text.append(remark.isEmpty() ? "" : "   // " + remark).append('\n');
    }
    return text.append("}\n").toString();
  }

  /** The line that makes a user's description visible. */
  public static Optional<String> importOf(DeviceType type, Path bench) {
    return type.source()
        .filter(source -> type.description().exists())
        .map(source -> "import " + pathTo(source, bench));
  }

  /** What follows the colon of a node. */
  public static String referenceTo(DeviceType type, Path bench) {
    return type.description().exists() ? type.name() : pathTo(type.source().orElseThrow(), bench);
  }

  /** In quotes, and relative where it can be. */
  public static String pathTo(Path file, Path bench) {
    Path folder = bench.toAbsolutePath().normalize().getParent();
    Path target = file.toAbsolutePath().normalize();
    return '"'
        + (folder.getRoot().equals(target.getRoot()) ? folder.relativize(target) : target)
            .toString()
            .replace('\\', '/')
            .replace("\"", "\\\"")
        + '"';
  }
}
