package org.canbench.instruments.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.fail;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.canbench.device.Bus;
import org.canbench.installation.BadInputException;
import org.canbench.installation.SimulatedFile;
import org.canbench.instruments.Instruments;
import org.canbench.simulation.Fault;
import org.canbench.simulation.SimulatedBench;
import org.canbench.testing.Frames;
import org.canbench.transport.Channel;
import org.canbench.transport.Frame;
import org.canbench.transport.VirtualClock;

/** Works a simulated drive at node 5 with bare frames, and knows nothing of its description. */
final class BareMaster {
  final List<Frame> heard = new ArrayList<>();
  private final VirtualClock clock = new VirtualClock();
  private final SimulatedBench bench;
  private final Channel channel;

  BareMaster(Path eds) throws BadInputException {
    SimulatedFile file =
        SimulatedFile.ofDevice(
            eds,
            List.of(5),
            OptionalLong.empty(),
            Optional.of(Instruments.behaviours().get("cia402")));
    bench = file.powerUp(clock, Bus::settings);
    channel = bench.bus(file.buses().get(0)).connect();
    channel.listen(heard::add);
    run(2);
  }

  void run(int millis) {
    clock.runFor(Duration.ofMillis(millis));
  }

  void send(String frame) {
    channel.send(Frames.parse(frame));
    run(1);
  }

  void inject(String fault) {
    bench.inject(Fault.parse(fault), time -> fail("no adapter is simulated"));
    run(1);
  }

  /** An entry is its index, or its index times 256 plus its sub-index. */
  private Frame ask(int command, int entry, long value) {
    int both = entry > 0xFFFF ? entry : entry << 8;
    int before = heard.size();
    send(
        "605#%02X%04X%02X%08X"
            .formatted(
                command,
                Short.reverseBytes((short) (both >> 8)),
                both & 0xFF,
                Integer.reverseBytes((int) value)));
    return heard.subList(before, heard.size()).stream()
        .filter(frame -> frame.id() == 0x585)
        .findFirst()
        .orElseThrow();
  }

  boolean has(int entry) {
    return ask(0x40, entry, 0).at(0) != 0x80;
  }

  /** As a signed number. */
  long read(int entry) {
    Frame answer = ask(0x40, entry, 0);
    assertEquals(0x43, answer.at(0) & 0xF3, answer::toString);
    int spare = 8 * (answer.at(0) >> 2 & 3);
    return (int) answer.unsigned(4, 4) << spare >> spare;
  }

  /** Gives the abort code, or 0. */
  long offer(int entry, long value) {
    Frame answer = ask(0x22, entry, value);
    return answer.at(0) == 0x60 ? 0 : answer.unsigned(4, 4);
  }

  void write(int entry, long value) {
    assertEquals(0, offer(entry, value), () -> "writing %X".formatted(entry));
  }

  void control(int... words) {
    for (int word : words) {
      write(0x6040, word);
    }
  }

  void enable(int mode) {
    write(0x6060, mode);
    control(0x06, 0x07, 0x0F);
    shows(0x6F, 0x27);
  }

  void shows(int mask, int bits) {
    assertEquals(Integer.toHexString(bits), Long.toHexString(read(0x6041) & mask));
  }

  /** Gives the milliseconds that it took. */
  long until(int mask, int bits) {
    long start = clock.now().toMillis();
    while ((read(0x6041) & mask) != bits && clock.now().toMillis() - start < 20_000) {
      run(4);
    }
    shows(mask, bits);
    return clock.now().toMillis() - start;
  }
}
