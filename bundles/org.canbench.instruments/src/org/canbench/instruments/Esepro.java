package org.canbench.instruments;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.canbench.canopen.sdo.AbortCode;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.model.Address;
import org.canbench.simulation.BehaviourContext;
import org.canbench.simulation.SimulatedNode;
import org.canbench.transport.Frame;

/** The ESEPRO gateway as a PLC sees it. The objects of its EDS stand in for Profibus. */
final class Esepro {
  private static final int MOST_BYTES = 244;
  private static final int MOST_CONTROLS = 8;
  private static final int LAST_MUX = 99;
  private static final int PARAMETER = 240;
  private static final int IN_PROGRESS = 245;
  private static final int SDO_ERROR = 248;
  private static final int SDO_TIMEOUT = 249;
  private static final int PDO_TIMEOUT = 255;
  private static final int HIGHEST_ID = 0xDFFF;
  private static final int DP_WRITE = 0x5E;

  /** The parameters that only a genset has: its control words and set points. */
  private static final Set<Integer> GENSET_COMMANDS = Set.of(503, 504, 507, 508, 509, 510, 522);

  private static final Address SLOT = Address.of(0x2010);

  /** In the order of their codes in the description. */
  private enum Outcome {
    DONE,
    BUSY,
    INVALID_SLOT,
    INVALID_INDEX,
    INVALID_LENGTH,
    REFUSED,
    TIMED_OUT
  }

  private record Answer(Outcome outcome, byte[] data) {
    static Supplier<Answer> of(Outcome outcome) {
      return () -> new Answer(outcome, new byte[0]);
    }
  }

  private final SimulatedNode node;
  private final EseproCan can;
  private final Map<Integer, EseproModule> modules = new TreeMap<>();
  private final Map<Integer, Supplier<byte[]>> buffers = new HashMap<>();
  private final Deque<Integer> started = new ArrayDeque<>();
  private final Map<Integer, EseproModule> commanded = new LinkedHashMap<>();
  private Supplier<Answer> record = Answer.of(Outcome.INVALID_SLOT);

  Esepro(BehaviourContext context) {
    node = context.node();
    can = new EseproCan(context.secondChannel(), context.scheduler());
    node.onWriteBytes(
        Address.of(0x2000),
        data -> {
          EseproModule module = EseproModule.parse(data);
          modules.put(module.slot(), module);
          buffers.remove(module.slot());
        });
    node.onRead(Address.of(0x2001), this::imageBytes);
    node.onRead(Address.of(0x2002), this::controls);
    node.onReadBytes(Address.of(0x2003), this::image);
    node.onRead(Address.of(0x2004), () -> started.isEmpty() ? 0 : started.peek());
    node.onReadBytes(
        Address.of(0x2011),
        () -> module((int) node.get(SLOT)).map(this::input).orElse(new byte[0]));
    node.onReadBytes(Address.of(0x2005), this::commandedGensets);
    node.onWrite(
        Address.of(0x2006),
        any -> {
          commanded.clear();
          started.clear();
        });
    node.onWriteBytes(Address.of(0x2012), this::output);
    node.onWriteBytes(Address.of(0x2020), data -> record = request(data));
    node.onRead(Address.of(0x2021), () -> record.get().outcome().ordinal());
    node.onReadBytes(Address.of(0x2022), () -> record.get().data());
  }

  /** The last one comes first. */
  private byte[] commandedGensets() {
    List<EseproModule> gensets = new ArrayList<>(commanded.values());
    Collections.reverse(gensets);
    ByteBuffer bytes = ByteBuffer.allocate(4 * gensets.size()).order(ByteOrder.LITTLE_ENDIAN);
    gensets.forEach(
        module ->
            bytes
                .put((byte) module.slot())
                .put((byte) module.nodeId())
                .putShort((short) module.cobId()));
    return bytes.array();
  }

  private int imageBytes() {
    return modules.values().stream().mapToInt(EseproModule::inputBytes).sum();
  }

  /** A direct mapping names its control only by the COB-ID. */
  private int controls() {
    return (int)
        modules.values().stream()
            .filter(module -> module.kind() != EseproModule.Kind.RPDO)
            .map(
                module ->
                    module.kind() == EseproModule.Kind.DEVICE
                        ? module.nodeId()
                        : module.cobId() - 384)
            .distinct()
            .count();
  }

  /** A configuration beyond the limits never reaches data exchange. */
  private Optional<EseproModule> module(int slot) {
    return Optional.ofNullable(modules.get(slot))
        .filter(any -> imageBytes() <= MOST_BYTES && controls() <= MOST_CONTROLS);
  }

  private Optional<EseproModule> device(int slot) {
    return module(slot).filter(module -> module.kind() == EseproModule.Kind.DEVICE);
  }

  private byte[] image() {
    ByteArrayOutputStream image = new ByteArrayOutputStream();
    modules.keySet().forEach(slot -> module(slot).map(this::input).ifPresent(image::writeBytes));
    return image.toByteArray();
  }

  private byte[] input(EseproModule module) {
    return switch (module.kind()) {
      case MUX_OBJECTS -> can.muxObjects(module, module.mux(), module.count());
      case DEVICE -> buffers.getOrDefault(module.slot(), () -> muxReply(module, 0)).get();
      case RPDO ->
          Arrays.copyOf(can.newest(module).map(Frame::data).orElse(new byte[0]), Frame.MAX_LENGTH);
    };
  }

  private byte[] muxReply(EseproModule module, int mux) {
    ByteBuffer reply = ByteBuffer.allocate(EseproModule.BUFFER_BYTES);
    can.muxObject(module, mux)
        .filter(any -> mux < module.count())
        .ifPresentOrElse(
            words -> reply.put((byte) mux).put(words), () -> reply.put((byte) PDO_TIMEOUT));
    return reply.array();
  }

  private void output(byte[] data) throws SdoException {
    EseproModule module =
        device((int) node.get(SLOT))
            .orElseThrow(() -> SdoException.refusal(AbortCode.DEVICE_STATE));
    int command = data.length == EseproModule.BUFFER_BYTES ? data[0] & 0xFF : PDO_TIMEOUT;
    if (command <= LAST_MUX) {
      buffers.put(module.slot(), () -> muxReply(module, command));
      return;
    }
    int length = command - PARAMETER;
    if (!Set.of(0, 1, 2, 4).contains(length) || ByteBuffer.wrap(data).getChar(1) > HIGHEST_ID) {
      throw SdoException.refusal(AbortCode.INVALID_VALUE);
    }
    int id = ByteBuffer.wrap(data).getChar(1);
    Optional<Supplier<Answer>> answer =
        can.newest(module)
            .map(
                any ->
                    length == 0
                        ? follow(can.read(module, id))
                        : write(
                            module,
                            id,
                            Arrays.copyOfRange(data, data.length - length, data.length)));
    buffers.put(module.slot(), () -> parameterReply(id, length, answer.map(Supplier::get)));
  }

  private static byte[] parameterReply(int id, int written, Optional<Answer> answer) {
    byte[] value = answer.filter(any -> written == 0).map(Answer::data).orElse(new byte[0]);
    int status =
        answer
            .map(
                given ->
                    switch (given.outcome()) {
                      case DONE ->
                          value.length > Integer.BYTES ? SDO_ERROR : PARAMETER + value.length;
                      case BUSY -> IN_PROGRESS;
                      case TIMED_OUT -> SDO_TIMEOUT;
                      default -> SDO_ERROR;
                    })
            .orElse(PDO_TIMEOUT);
    ByteBuffer reply =
        ByteBuffer.allocate(EseproModule.BUFFER_BYTES).put((byte) status).putChar((char) id);
    return (status == SDO_ERROR
            ? reply
            : reply.put(EseproModule.BUFFER_BYTES - value.length, value))
        .array();
  }

  /** Keeps track of the engines that the PLC has commanded, for the safe state. */
  private Supplier<Answer> write(EseproModule module, int id, byte[] value) {
    CompletableFuture<byte[]> transfer = can.write(module, id, value);
    int bits = value[value.length - 1];
    if (id == 503 && (bits & 2) != 0) {
      transfer.thenRun(() -> started.remove(module.slot()));
    } else if (id == 503 && (bits & 1) != 0 && !started.contains(module.slot())) {
      started.push(module.slot());
    }
    if (GENSET_COMMANDS.contains(id)) {
      noteCommand(module, transfer);
    }
    return follow(transfer.thenApply(any -> new byte[0]));
  }

  /** A command counts from the moment that it is sent, unless it is then refused. */
  private void noteCommand(EseproModule module, CompletableFuture<byte[]> transfer) {
    boolean first = commanded.putIfAbsent(module.nodeId(), module) == null;
    transfer.whenComplete(
        (data, failure) -> {
          if (failure == null || follow(transfer).get().outcome() != Outcome.REFUSED) {
            commanded.putIfAbsent(module.nodeId(), module);
          } else if (first) {
            commanded.remove(module.nodeId());
            started.remove(module.slot());
          }
        });
  }

  private static Supplier<Answer> follow(CompletableFuture<byte[]> transfer) {
    return () -> {
      try {
        return transfer.isDone()
            ? new Answer(Outcome.DONE, SdoException.valueOf(transfer))
            : Answer.of(Outcome.BUSY).get();
      } catch (SdoException e) {
        return Answer.of(
                e.kind() == SdoException.Cause.SILENT ? Outcome.TIMED_OUT : Outcome.REFUSED)
            .get();
      }
    };
  }

  /** A DP-V1 request: service, slot, index, length, and four bytes for a write. */
  private Supplier<Answer> request(byte[] given) {
    byte[] data = Arrays.copyOf(given, 8);
    boolean writes = data[0] == DP_WRITE;
    int index = data[2] & 0xFF;
    int length = data[3] & 0xFF;
    EseproModule module = device(data[1]).orElse(null);
    if (module == null) {
      return Answer.of(Outcome.INVALID_SLOT);
    } else if (index >= 200 || index <= LAST_MUX && (writes || index >= module.count())) {
      return Answer.of(Outcome.INVALID_INDEX);
    } else if (index > LAST_MUX
        ? length != 2 && length != 4
        : length < EseproModule.MUX_BYTES || length > 240) {
      return Answer.of(Outcome.INVALID_LENGTH);
    } else if (index > LAST_MUX) {
      return writes
          ? write(module, index + 400, Arrays.copyOfRange(data, data.length - length, data.length))
          : follow(can.read(module, index + 400));
    }
    Answer answer =
        new Answer(
            Outcome.DONE,
            can.muxObjects(
                module, index, Math.min(length / EseproModule.MUX_BYTES, module.count() - index)));
    return can.newest(module).isEmpty() ? Answer.of(Outcome.TIMED_OUT) : () -> answer;
  }
}
