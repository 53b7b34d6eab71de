package org.canbench.trace.decode;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;
import org.canbench.canopen.lss.Lss;
import org.canbench.canopen.sdo.SdoMessage;
import org.canbench.device.coding.FrameLayout;
import org.canbench.model.Address;
import org.canbench.trace.TraceFrame;
import org.canbench.transport.Frame;

/**
 * Turns decoded frames into the statements of a sequence. What went to a device is sent again,
 * after the same pause, and what came from one is checked.
 */
public final class SequenceText {
  private static final long MILLISECOND = 1_000_000;
  private static final long SHORTEST_TIMEOUT = 1000;

  /** The rows may not show its period, which is often a second or two. */
  private static final long HEARTBEAT_TIMEOUT = 5000;

  private static final Map<Integer, String> STATES =
      Map.of(0, "boot-up", 4, "stopped", 5, "operational", 127, "pre-operational");
  private static final Map<Integer, String> NMT_WORDS =
      Map.of(1, "start", 2, "stop", 128, "preoperational", 129, "reset", 130, "resetCommunication");

  /** An SDO transfer whose end has not come yet. Its statement goes into {@code lines}. */
  private record Open(Address address, Optional<byte[]> given, List<String> lines) {}

  private final TraceDecoder decoder;
  private final List<List<String>> steps = new ArrayList<>();
  private final Map<String, Open> open = new HashMap<>();
  private final Map<String, String> states = new HashMap<>();
  private final Set<String> strangers = new LinkedHashSet<>();
  private OptionalLong last = OptionalLong.empty();

  private SequenceText(TraceDecoder decoder) {
    this.decoder = decoder;
  }

  /** For frames that this decoder has explained, in their order. */
  public static List<String> of(TraceDecoder decoder, Stream<DecodedFrame> frames) {
    SequenceText text = new SequenceText(decoder);
    frames.forEachOrdered(text::add);
    return Stream.concat(
            Stream.of("// The bench must have " + String.join(", ", text.strangers) + ".")
                .filter(any -> !text.strangers.isEmpty()),
            text.steps.stream().flatMap(List::stream))
        .toList();
  }

  private void add(DecodedFrame frame) {
    Meaning meaning = frame.meaning;
    if (frame.isMessage()) {
      steps.add(List.of("// " + frame.bus + " " + frame.text()));
    } else if (frame.kind == TraceFrame.Kind.ERROR) {
      remark(frame);
    } else if (frame.kind == TraceFrame.Kind.FD && meaning.origin.layout().isEmpty()) {
      command(frame.nanos, List.of(sendFrame(frame)));
    } else if (meaning.sdo().isPresent()) {
      transfer(frame, meaning.sdo().get());
    } else if (meaning.origin.layout().isPresent()) {
      described(frame, meaning.origin.layout().get());
    } else {
      switch (meaning.service()) {
        case NMT -> nmt(frame);
        case HEARTBEAT -> heartbeat(frame);
        case EMCY -> emergency(frame);
        case SDO -> remark(frame);
        default -> raw(frame);
      }
    }
  }

  private String node(DecodedFrame frame) {
    NodeLabel label = frame.meaning.label();
    String name = label.name().replace(" ", "");
    if (!decoder.knows(label)) {
      strangers.add("a node " + name + " with the ID " + label.number());
    }
    return name;
  }

  private String bus(DecodedFrame frame) {
    return decoder
        .busOf(frame.bus)
        .orElseGet(
            () -> {
              String name =
                  (frame.bus.matches("[A-Za-z].*") ? "" : "can") + frame.bus.replaceAll("\\W", "_");
              strangers.add("a bus " + name);
              return name;
            });
  }

  private long millisSinceLast(long nanos) {
    return (nanos - last.orElse(nanos) + MILLISECOND / 2) / MILLISECOND;
  }

  /** Returns the lines, which may still change. */
  private List<String> command(long nanos, List<String> statements) {
    if (millisSinceLast(nanos) > 0) {
      steps.add(List.of("wait " + millisSinceLast(nanos) + " ms"));
    }
    last = OptionalLong.of(nanos);
    steps.add(new ArrayList<>(statements));
    return steps.get(steps.size() - 1);
  }

  /** No wait comes before it, in which the frame could pass unseen. */
  private String receive(DecodedFrame frame, String what) {
    long shortest =
        frame.meaning.service() == Service.HEARTBEAT ? HEARTBEAT_TIMEOUT : SHORTEST_TIMEOUT;
    long timeout = Math.max(shortest, 2 * millisSinceLast(frame.nanos));
    last = OptionalLong.of(frame.nanos);
    return "receive " + what + " timeout " + timeout + " ms";
  }

  private void expect(DecodedFrame frame, String what, String value) {
    steps.add(List.of("check (" + receive(frame, what) + ") == " + value));
  }

  private static String comment(DecodedFrame frame) {
    return ("// " + frame + " " + NodeValueDecoder.printable(frame.text())).strip();
  }

  private void remark(DecodedFrame frame) {
    steps.add(List.of(comment(frame)));
  }

  private void transfer(DecodedFrame frame, SdoPart part) {
    ValueStatements statements =
        new ValueStatements(node(frame), frame.meaning.origin.values().orElseThrow());
    String key = frame.bus + " " + node(frame);
    Address address = part.address();
    Optional<Open> begun =
        Optional.ofNullable(open.get(key)).filter(known -> known.address.equals(address));
    switch (part.stage()) {
      case OTHER -> last = begun.isPresent() ? OptionalLong.of(frame.nanos) : last;
      case GIVEN -> {
        byte[] data = new SdoMessage(frame.toFrame()).expeditedData();
        open.put(
            key,
            new Open(
                address,
                Optional.of(data),
                command(frame.nanos, List.of(statements.write(address, data)))));
      }
      case OPENED -> {
        // The server's answer to a read may announce segments, and then opens nothing new.
        if (begun.isEmpty() || begun.get().given.isPresent()) {
          open.put(
              key,
              new Open(
                  address,
                  Optional.empty(),
                  command(
                      frame.nanos, List.of(comment(frame) + ": its end is not among the rows"))));
        }
      }
      default -> {
        List<String> lines =
            begun
                .map(Open::lines)
                .orElseGet(() -> command(frame.nanos - Math.max(0, frame.latency), List.of()));
        lines.clear();
        lines.addAll(ending(frame, part, statements, begun.flatMap(Open::given)));
        open.remove(key);
        last = OptionalLong.of(frame.nanos);
      }
    }
  }

  private static List<String> ending(
      DecodedFrame frame, SdoPart part, ValueStatements statements, Optional<byte[]> given) {
    Address address = part.address();
    if (part.stage() == SdoPart.Stage.DONE) {
      return part.writes()
          ? List.of(statements.write(address, frame.payload))
          : statements.checks(address, frame.payload);
    } else if (part.stage() != SdoPart.Stage.REFUSED || part.writes() && given.isEmpty()) {
      return List.of(comment(frame));
    }
    String call =
        part.writes()
            ? statements.call("sdoWriteAbort", address) + ", " + ValueStatements.bytes(given.get())
            : statements.call("sdoAbort", address);
    return List.of("check %s) == 0x%08X".formatted(call, frame.head() >>> 32));
  }

  private void described(DecodedFrame frame, FrameLayout layout) {
    ValueStatements statements =
        new ValueStatements(node(frame), frame.meaning.origin.values().orElseThrow());
    if (layout.isOutgoing() && (frame.sent || !layout.isIncoming())) {
      command(
          frame.nanos,
          List.of(statements.send(layout, frame.bytes()).orElseGet(() -> sendFrame(frame))));
    } else {
      String variable = layout.name() + "_" + frame.number;
      steps.add(
          List.of("let " + variable + " = " + receive(frame, node(frame) + "." + layout.name())));
      steps.add(statements.checks(variable, layout, frame.bytes()));
    }
  }

  private void nmt(DecodedFrame frame) {
    boolean toOne = frame.meaning.label().number() > 0 && NMT_WORDS.containsKey(frame.at(0));
    command(
        frame.nanos,
        List.of(
            toOne ? "nmt " + NMT_WORDS.get(frame.at(0)) + " " + node(frame) : sendFrame(frame)));
  }

  /** The all-clear is no EMCY that a sequence receives. */
  private void emergency(DecodedFrame frame) {
    long code = frame.head() & 0xFFFF;
    if (code <= 0xFF) {
      remark(frame);
    } else {
      expect(frame, "emcy(" + node(frame) + ")", "0x%04X".formatted(code));
    }
  }

  /** Only a new state is worth a check. */
  private void heartbeat(DecodedFrame frame) {
    String state = frame.dataLength() == 0 ? null : STATES.get(frame.at(0));
    if (state == null) {
      remark(frame);
    } else if (!state.equals(states.put(frame.bus + " " + node(frame), state))
        || frame.at(0) == 0) {
      expect(frame, "heartbeat(" + node(frame) + ")", '"' + state + '"');
    }
  }

  private void raw(DecodedFrame frame) {
    Service service = frame.meaning.service();
    boolean fromDevice =
        service == Service.PDO && frame.text().startsWith("TPDO")
            || service == Service.LSS && frame.id == Lss.SLAVE_ID;
    if (fromDevice && frame.kind == TraceFrame.Kind.DATA) {
      expect(
          frame,
          "rawFrame(" + place(frame) + ")",
          ValueStatements.bytes(frame.bytes()) + explanation(frame));
    } else if (service == Service.SYNC && frame.length == 0) {
      command(frame.nanos, List.of("sendSync(" + bus(frame) + ")"));
    } else {
      command(frame.nanos, List.of(sendFrame(frame)));
    }
  }

  private String place(DecodedFrame frame) {
    boolean looksStandard = frame.extended && frame.id <= Frame.MAX_STANDARD_ID;
    return "%s, 0x%03X".formatted(bus(frame), looksStandard ? frame.id | 1 << 29 : frame.id);
  }

  private static String explanation(DecodedFrame frame) {
    return frame.text().isEmpty() ? "" : "  // " + NodeValueDecoder.printable(frame.text());
  }

  private String sendFrame(DecodedFrame frame) {
    return (frame.kind == TraceFrame.Kind.REMOTE
            ? "sendRemote(" + place(frame) + ", " + frame.length
            : (frame.kind == TraceFrame.Kind.FD ? "sendFdFrame(" : "sendFrame(")
                + place(frame)
                + ", "
                + ValueStatements.bytes(frame.toFrame().data()))
        + ")"
        + explanation(frame);
  }
}
