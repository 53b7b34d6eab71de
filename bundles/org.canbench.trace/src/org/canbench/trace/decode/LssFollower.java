package org.canbench.trace.decode;

import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.canbench.canopen.lss.Identity;
import org.canbench.canopen.lss.Lss;
import org.canbench.trace.Identifier;

/** Explains LSS frames, and notices when a device takes another node ID. */
final class LssFollower {
  private static final List<String> PARTS = List.of("vendor", "product", "revision", "serial");
  private static final List<String> BOUNDS =
      List.of(
          "vendor",
          "product",
          "lowest revision",
          "highest revision",
          "lowest serial",
          "highest serial");

  /** What the trace has shown of the device in configuration. A part that is not known is -1. */
  record Chosen(long vendor, long product, long serial, int nodeId) {}

  private final ObjIntConsumer<Chosen> onNewId;
  private final long[] identity = {-1, -1, -1, -1};
  private int oldId = -1;
  private int newId = -1;

  LssFollower(ObjIntConsumer<Chosen> onNewId) {
    this.onNewId = onNewId;
  }

  Route route(Identifier identifier) {
    boolean master = identifier.id() == Lss.MASTER_ID;
    Meaning meaning =
        new Meaning(
            identifier,
            NodeLabel.NONE,
            Service.LSS,
            Meaning.Words.of(
                frame ->
                    frame.dataLength() == 0
                        ? "empty"
                        : master ? request(frame.head()) : answer(frame.head())));
    return frame -> {
      follow(frame.head(), master);
      return meaning;
    };
  }

  private void follow(long bits, boolean master) {
    int command = (int) bits & 0xFF;
    long value = bits >> 8 & Identity.HIGHEST;
    if (master && command >= 0x40 && command <= 0x43
        || !master && command >= 0x5A && command <= 0x5D) {
      identity[command - (master ? 0x40 : 0x5A)] = value;
    } else if (master && command == 0x51 && (bits >> 40 & 0xFF) == 0) {
      identity[(int) (bits >> 48 & 3)] = value;
    } else if (master && command == 0x04) {
      Arrays.fill(identity, -1);
      oldId = -1;
    } else if (master && command == 0x11) {
      newId = (int) value & 0xFF;
    } else if (!master && command == 0x5E) {
      oldId = (int) value & 0xFF;
    } else if (!master && command == 0x11 && (value & 0xFF) == 0 && newId >= 0) {
      onNewId.accept(new Chosen(identity[0], identity[1], identity[3], oldId), newId);
    }
  }

  private static String numberIn(long bits) {
    return String.format(" 0x%08X", (int) (bits >> 8));
  }

  private static String request(long bits) {
    int command = (int) bits & 0xFF;
    int first = (int) (bits >> 8) & 0xFF;
    int second = (int) (bits >> 16) & 0xFF;
    return switch (command) {
      case 0x04 -> first == 0 ? "all to waiting" : "all to configuration";
      case 0x11 -> first == Lss.UNCONFIGURED ? "give up the node ID" : "set node ID " + first;
      case 0x13 ->
          "set bit rate "
              + (first == 0 && second < Lss.BIT_RATES.size()
                  ? Lss.BIT_RATES.get(second) + " kbit/s"
                  : second + " of table " + first);
      case 0x15 -> "switch bit rate after " + (bits >> 8 & 0xFFFF) + " ms";
      case 0x17 -> "store";
      case 0x40, 0x41, 0x42, 0x43 -> "select " + PARTS.get(command - 0x40) + numberIn(bits);
      case 0x46, 0x47, 0x48, 0x49, 0x4A, 0x4B ->
          "search " + BOUNDS.get(command - 0x46) + numberIn(bits);
      case 0x4C -> "who has no node ID?";
      case 0x51 ->
          (bits >> 40 & 0x80) != 0
              ? "fastscan begins"
              : "fastscan "
                  + PARTS.get((int) (bits >> 48 & 3))
                  + numberIn(bits)
                  + " down to bit "
                  + (bits >> 40 & 0xFF);
      case 0x5A, 0x5B, 0x5C, 0x5D -> "ask for the " + PARTS.get(command - 0x5A);
      case 0x5E -> "ask for the node ID";
      default -> "unknown command";
    };
  }

  private static String answer(long bits) {
    int command = (int) bits & 0xFF;
    int first = (int) (bits >> 8) & 0xFF;
    return switch (command) {
      case 0x11, 0x13, 0x17 ->
          (command == 0x11 ? "node ID" : command == 0x13 ? "bit rate" : "store")
              + (first == 0 ? " ok" : " refused with error " + first);
      case 0x44 -> "selected";
      case 0x4F -> "here";
      case 0x50 -> "here, without a node ID";
      case 0x5A, 0x5B, 0x5C, 0x5D -> PARTS.get(command - 0x5A) + numberIn(bits);
      case 0x5E -> first == Lss.UNCONFIGURED ? "no node ID" : "node ID " + first;
      default -> "unknown answer";
    };
  }
}
