package org.canbench.trace.decode;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.canbench.device.dbc.Dbc;
import org.canbench.device.dbc.DbcMessage;
import org.canbench.device.dbc.J1939;
import org.canbench.trace.Identifier;
import org.canbench.trace.TraceFrame;
import org.canbench.transport.Frame;

/** Explains the J1939 traffic of one bus, and puts its long messages back together. */
final class J1939Follower {
  private static final int CONTROL = 0xEC00;
  private static final int DATA = 0xEB00;
  private static final int READY = 16;
  private static final int CLEAR = 17;
  private static final int RECEIVED = 19;
  private static final int BROADCAST = 32;
  private static final int ABORT = 255;
  private static final int PACKET = 7;
  private static final int MOST_KEPT = 4096;

  /** Longer than any pause that the protocol allows. */
  private static final long PATIENCE = 2_000_000_000;

  private static final class Transfer {
    private final int pgn;
    private final int size;
    private final int packets;
    private final byte[] data;
    private final BitSet seen = new BitSet();
    private long lastNanos;

    Transfer(TraceFrame announcement) {
      pgn = pgnIn(announcement);
      size = (int) J1939Words.number(announcement.data, 1, 2);
      packets = announcement.at(3);
      data = new byte[packets * PACKET];
      lastNanos = announcement.nanos;
    }
  }

  private record Whole(Identifier identifier, int pgn) {}

  private final Dbc database;
  private final Map<Integer, Transfer> transfers = new HashMap<>();
  private final Map<Whole, Meaning> wholes = new HashMap<>();

  J1939Follower(Dbc database) {
    this.database = database;
  }

  /** Empty for traffic that J1939 itself does not define. */
  Optional<Route> route(Identifier identifier) {
    Optional<DbcMessage> described = database.message(identifier.id(), identifier.extended());
    if (!identifier.extended() || described.filter(message -> !message.j1939()).isPresent()) {
      return Optional.empty();
    }
    int pgn = J1939.pgnOf(identifier.id());
    if (pgn == CONTROL) {
      return Optional.of(controlRoute(identifier));
    } else if (pgn == DATA) {
      return Optional.of(dataRoute(identifier));
    }
    return J1939Words.of(pgn, J1939.sourceOf(identifier.id()))
        .map(
            words ->
                meaning(
                    identifier,
                    Meaning.Words.of(frame -> words.apply(frame.bytes())),
                    described.map(message -> new DbcDecoder(message, false))))
        .map(meaning -> frame -> meaning);
  }

  private static Meaning meaning(
      Identifier identifier, Meaning.Words words, Optional<DbcDecoder> signals) {
    int destination = J1939.destinationOf(identifier.id());
    String ends =
        "SA "
            + J1939.sourceOf(identifier.id())
            + (destination == J1939.EVERYONE ? "" : " to " + destination);
    return new Meaning(
        identifier,
        new NodeLabel(ends, -1),
        Service.J1939,
        words,
        List.of(),
        () -> signals.map(DbcDecoder::readings).orElseGet(() -> Reading.raw(identifier)));
  }

  private static int pgnIn(TraceFrame control) {
    return (int) J1939Words.number(control.data, 5, 3);
  }

  private static boolean isFull(TraceFrame frame) {
    return frame.dataLength() >= Frame.MAX_LENGTH;
  }

  /** Data frames do not name their message, so a transfer is known by its two ends. */
  private Route controlRoute(Identifier identifier) {
    Integer outward = identifier.id() & 0xFFFF;
    Integer inward = (outward & 0xFF) << 8 | outward >> 8;
    Meaning meaning =
        meaning(identifier, Meaning.Words.of(J1939Follower::control), Optional.empty());
    return frame -> {
      int command = isFull(frame) ? frame.at(0) : 0;
      if (command == READY || command == BROADCAST) {
        Transfer transfer = new Transfer(frame);
        if (transfers.size() > MOST_KEPT) {
          transfers.clear();
        }
        transfers.remove(outward);
        if (transfer.size > 0 && transfer.packets == (transfer.size + PACKET - 1) / PACKET) {
          transfers.put(outward, transfer);
        }
      } else if (command == CLEAR && transfers.containsKey(inward)) {
        transfers.get(inward).lastNanos = frame.nanos;
      } else if (command == ABORT) {
        for (Integer ends : List.of(outward, inward)) {
          transfers.computeIfPresent(ends, (key, open) -> open.pgn == pgnIn(frame) ? null : open);
        }
      }
      return meaning;
    };
  }

  private static String control(TraceFrame frame) {
    if (!isFull(frame)) {
      return "transport control, too short";
    }
    long size = J1939Words.number(frame.data, 1, 2);
    String step =
        switch (frame.at(0)) {
          case BROADCAST, READY -> "announces " + size + " bytes in " + frame.at(3) + " packets";
          case CLEAR ->
              frame.at(1) == 0 ? "wait" : "send " + frame.at(1) + " packets from " + frame.at(2);
          case RECEIVED -> "all " + size + " bytes received";
          case ABORT -> "aborted, " + reasonOf(frame.at(1));
          default -> "unknown transport command";
        };
    return "PGN " + pgnIn(frame) + ": " + step;
  }

  private static String reasonOf(int code) {
    return switch (code) {
      case 1 -> "busy";
      case 2 -> "out of resources";
      case 3 -> "time-out";
      default -> "reason " + code;
    };
  }

  private Route dataRoute(Identifier identifier) {
    Integer ends = identifier.id() & 0xFFFF;
    Meaning packet = packetMeaning(identifier, "");
    Meaning stray = packetMeaning(identifier, " of a transfer that is not whole in the trace");
    return frame -> {
      Transfer transfer = transfers.get(ends);
      int number = frame.dataLength() == 0 ? 0 : frame.at(0);
      if (transfer == null || number == 0 || number > transfer.packets) {
        return stray;
      }
      // Nobody can ask for a broadcast's packet again, so one out of turn belongs to another.
      boolean outOfTurn =
          J1939.destinationOf(identifier.id()) == J1939.EVERYONE
              && number != transfer.seen.nextClearBit(1);
      int start = (number - 1) * PACKET;
      if (outOfTurn
          || frame.nanos - transfer.lastNanos > PATIENCE
          || frame.length - 1 < Math.min(PACKET, transfer.size - start)) {
        transfers.remove(ends);
        return stray;
      }
      System.arraycopy(frame.data, 1, transfer.data, start, PACKET);
      transfer.seen.set(number);
      transfer.lastNanos = frame.nanos;
      if (transfer.seen.cardinality() < transfer.packets) {
        return packet;
      }
      transfers.remove(ends);
      frame.payload = Arrays.copyOf(transfer.data, transfer.size);
      if (wholes.size() > MOST_KEPT) {
        wholes.clear();
      }
      return wholes.computeIfAbsent(new Whole(identifier, transfer.pgn), this::meaningOf);
    };
  }

  private static Meaning packetMeaning(Identifier identifier, String remark) {
    return meaning(
        identifier,
        (frame, text) ->
            text.add("packet ").decimal(frame.dataLength() == 0 ? 0 : frame.at(0)).add(remark),
        Optional.empty());
  }

  private Meaning meaningOf(Whole whole) {
    int source = J1939.sourceOf(whole.identifier.id());
    Optional<DbcDecoder> signals =
        database.group(whole.pgn, source).map(message -> new DbcDecoder(message, true));
    Meaning.Words bytes =
        (frame, text) ->
            text.add("PGN ")
                .decimal(whole.pgn)
                .add(": ")
                .spacedHex(frame.payload, frame.payload.length);
    return meaning(
        whole.identifier,
        J1939Words.of(whole.pgn, source)
            .map(words -> Meaning.Words.of(frame -> words.apply(frame.payload)))
            .or(() -> signals)
            .orElse(bytes),
        signals);
  }
}
