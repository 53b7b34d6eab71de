package org.canbench.instruments;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.canbench.canopen.sdo.SdoChannel;
import org.canbench.canopen.sdo.SdoClient;
import org.canbench.canopen.sdo.SdoSettings;
import org.canbench.transport.Channel;
import org.canbench.transport.Frame;
import org.canbench.transport.Scheduler;

/**
 * The gateway's CAN side: a buffer of all that the controls publish, and an SDO client for each.
 */
final class EseproCan {
  private static final Duration PDO_TIMEOUT = Duration.ofSeconds(5);

  private record Arrival(Duration time, Frame frame) {}

  private record Page(int cobId, int mux) {}

  private final Channel bus;
  private final Scheduler scheduler;
  private final Map<Integer, Arrival> newest = new HashMap<>();
  private final Map<Page, Frame> pages = new HashMap<>();
  private final Map<Integer, SdoClient> clients = new TreeMap<>();

  EseproCan(Channel bus, Scheduler scheduler) {
    this.bus = bus;
    this.scheduler = scheduler;
    bus.listen(this::receive);
  }

  private void receive(Frame frame) {
    if (frame.id() > 384 && frame.id() < 512 && frame.carries(frame.id())) {
      newest.put(frame.id(), new Arrival(scheduler.now(), frame));
      if (frame.length() > EseproModule.MUX_BYTES) {
        pages.put(new Page(frame.id(), frame.at(0)), frame);
      }
    }
    List.copyOf(clients.values()).forEach(client -> client.receive(frame));
  }

  /** Empty once the module's TPDO has timed out, or if it carries another protocol. */
  Optional<Frame> newest(EseproModule module) {
    Frame first = pages.get(new Page(module.cobId(), 0));
    return Optional.ofNullable(newest.get(module.cobId()))
        .filter(arrival -> scheduler.now().minus(arrival.time()).compareTo(PDO_TIMEOUT) < 0)
        .filter(
            arrival ->
                module.protocol() == 0
                    || first != null && first.unsigned(1, 2) == module.protocol())
        .map(Arrival::frame);
  }

  /** The three words of a mux object, each with its high byte first as Profibus has it. */
  Optional<byte[]> muxObject(EseproModule module, int mux) {
    return newest(module)
        .map(any -> pages.get(new Page(module.cobId(), mux)))
        .map(
            frame -> {
              ByteBuffer words = ByteBuffer.allocate(EseproModule.MUX_BYTES);
              IntStream.of(1, 3, 5)
                  .forEach(position -> words.putShort((short) frame.unsigned(position, 2)));
              return words.array();
            });
  }

  /** Those that have not come are zeros. */
  byte[] muxObjects(EseproModule module, int first, int count) {
    ByteBuffer bytes = ByteBuffer.allocate(EseproModule.MUX_BYTES * count);
    IntStream.range(first, first + count)
        .forEach(mux -> bytes.put(muxObject(module, mux).orElse(new byte[EseproModule.MUX_BYTES])));
    return bytes.array();
  }

  /** Values have their high byte first here too. */
  CompletableFuture<byte[]> read(EseproModule module, int parameter) {
    return client(module)
        .upload(WoodwardControl.parameter(parameter))
        .thenApply(EseproCan::reversed);
  }

  CompletableFuture<byte[]> write(EseproModule module, int parameter, byte[] value) {
    return client(module).download(WoodwardControl.parameter(parameter), reversed(value));
  }

  private SdoClient client(EseproModule module) {
    return clients.computeIfAbsent(
        module.nodeId(),
        id -> new SdoClient(SdoChannel.standard(id), bus, scheduler, SdoSettings.DEFAULT));
  }

  private static byte[] reversed(byte[] bytes) {
    byte[] reversed = new byte[bytes.length];
    IntStream.range(0, bytes.length).forEach(i -> reversed[i] = bytes[bytes.length - 1 - i]);
    return reversed;
  }
}
