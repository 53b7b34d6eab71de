package org.canbench.instruments;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.canbench.canopen.nmt.NmtState;
import org.canbench.canopen.pdo.PdoSettings;
import org.canbench.canopen.sdo.AbortCode;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.model.Address;
import org.canbench.simulation.BehaviourContext;
import org.canbench.simulation.SimulatedNode;
import org.canbench.transport.Channel;
import org.canbench.transport.Frame;
import org.canbench.transport.Scheduler;
import org.canbench.transport.Timer;

/** What the Woodward controls share: parameters by ID, the password, control bits and TPDOs. */
final class WoodwardControl {
  /** Six bytes of a data protocol. */
  @FunctionalInterface
  interface Page {
    void fill(int mux, ByteBuffer bytes);
  }

  private static final int PASSWORD = 10402;
  private static final int CONTROL_BITS = 505;
  private static final int FIRST_CONTROL_BIT = 556;
  private static final int TPDOS = 5;
  private static final int MOST_MAPPED = 4;
  private static final long PDO_OFF = 0x80000000L;
  private static final int J1939_PROTOCOL = 4103;
  private static final int J1939_PAGES = 30;

  private static final Duration FIXED_PERIOD = Duration.ofMillis(20);

  private final SimulatedNode node;
  private final Scheduler scheduler;
  private final Channel bus;
  private final int pages;
  private final Timer[] timers = new Timer[TPDOS];
  private final int[] nextMux = new int[TPDOS];
  private Page page = (mux, bytes) -> {};
  private int pageProtocol;
  private boolean unlocked;

  WoodwardControl(BehaviourContext context) {
    node = context.node();
    scheduler = context.scheduler();
    bus = context.channel();
    pages = (int) context.number("muxObjects");
    Arrays.fill(timers, Timer.NONE);
    double password = context.number("password");
    node.onWrite(parameter(PASSWORD), given -> unlocked = given == password);
    node.onAnyWrite(this::guard);
    node.onReset(
        command -> {
          unlocked = false;
          node.nmt().start();
        });
    if (has(setting(0, 0))) {
      serveTpdos();
    } else {
      sendFixedTpdo((int) context.number("protocol"));
    }
    if (has(parameter(CONTROL_BITS))) {
      serveControlBits();
    }
  }

  private boolean has(Address parameter) {
    return node.current(parameter).isPresent();
  }

  /** For the controls whose TPDO parameters the manual does not name. */
  private void sendFixedTpdo(int protocol) {
    scheduler.every(
        FIXED_PERIOD,
        () -> {
          if (node.nmt().state() == NmtState.OPERATIONAL) {
            bus.send(Frame.of(0x180 + node.nodeId(), multiplexed(0, protocol)));
          }
        });
  }

  private void serveTpdos() {
    node.onReset(
        command -> {
          node.set(parameter(8950), node.nodeId());
          IntStream.range(0, TPDOS).forEach(this::schedule);
        });
    for (int tpdo = 0; tpdo < TPDOS; tpdo++) {
      int number = tpdo;
      node.onWrite(
          setting(tpdo, 4), millis -> scheduler.after(Duration.ZERO, () -> schedule(number)));
    }
  }

  private void serveControlBits() {
    for (int bit = 0; bit < 16; bit++) {
      int mask = 1 << bit;
      node.onRead(parameter(FIRST_CONTROL_BIT - bit), () -> (controlBits() & mask) == 0 ? 0 : 1);
      node.onWrite(
          parameter(FIRST_CONTROL_BIT - bit),
          on ->
              node.set(
                  parameter(CONTROL_BITS), on == 0 ? controlBits() & ~mask : controlBits() | mask));
    }
  }

  static Address parameter(int id) {
    return new Address(0x2000 + id, 1);
  }

  /** The parameters of each TPDO begin ten IDs after those of the one before. */
  private static Address setting(int tpdo, int offset) {
    return parameter(9600 + 10 * tpdo + offset);
  }

  void show(int protocol, Page content) {
    pageProtocol = protocol;
    page = content;
  }

  private int controlBits() {
    return (int) node.get(parameter(CONTROL_BITS));
  }

  private void guard(Address address) throws SdoException {
    int id = address.index() - 0x2000;
    if (!unlocked && id >= 0 && id != PASSWORD && (id < 500 || id > 599)) {
      throw SdoException.refusal(AbortCode.DEVICE_STATE);
    }
  }

  private void schedule(int tpdo) {
    timers[tpdo].cancel();
    timers[tpdo] =
        scheduler.every(Duration.ofMillis((long) node.get(setting(tpdo, 4))), () -> transmit(tpdo));
  }

  private void transmit(int tpdo) {
    long cobId = (long) node.get(setting(tpdo, 0));
    if (cobId >= PDO_OFF
        || cobId == 0
        || node.get(setting(tpdo, 2)) < PdoSettings.ON_EVENT
        || node.nmt().state() != NmtState.OPERATIONAL) {
      return;
    }
    int protocol = (int) node.get(parameter(8962 + tpdo));
    bus.send(
        Frame.of(
            (int) cobId & Frame.MAX_STANDARD_ID,
            protocol == 0 ? mapped(tpdo) : multiplexed(tpdo, protocol)));
  }

  private byte[] multiplexed(int tpdo, int protocol) {
    int mux = nextMux[tpdo] % (protocol == J1939_PROTOCOL ? J1939_PAGES : pages);
    nextMux[tpdo] = mux + 1;
    ByteBuffer bytes =
        ByteBuffer.allocate(Frame.MAX_LENGTH).order(ByteOrder.LITTLE_ENDIAN).put((byte) mux);
    if (mux == 0) {
      bytes.putShort((short) protocol);
    }
    if (protocol == pageProtocol) {
      page.fill(mux, bytes);
    }
    return bytes.array();
  }

  /** Parameters that do not exist, or do not fit any more, are left out. */
  private byte[] mapped(int tpdo) {
    ByteBuffer bytes = ByteBuffer.allocate(Frame.MAX_LENGTH);
    for (int i = 0; i < Math.min(MOST_MAPPED, node.get(setting(tpdo, 9))); i++) {
      node.current(parameter((int) node.get(setting(tpdo, 5 + i))))
          .filter(value -> value.length <= bytes.remaining())
          .ifPresent(bytes::put);
    }
    return Arrays.copyOf(bytes.array(), bytes.position());
  }
}
