package org.canbench.runner.tests;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.connection.BusOwner;
import org.canbench.connection.Connection;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.device.SdoEndpoint;
import org.canbench.installation.BadInputException;
import org.canbench.installation.BusTap;
import org.canbench.installation.Connector;
import org.canbench.installation.Installation;
import org.canbench.installation.Wiring;
import org.canbench.installation.live.NetworkState;
import org.canbench.instruments.Instruments;
import org.canbench.model.Address;
import org.canbench.testing.BreakableChannel;
import org.canbench.testing.Lab;
import org.canbench.testing.PumpBench;
import org.canbench.trace.TraceRecord;
import org.canbench.transport.BusException;
import org.canbench.transport.Channel;
import org.canbench.transport.live.Adapters;

/** The simulated pump bench on the virtual clock, with all frames that were on its bus. */
final class PumpRig {
  static final Installation INSTALLATION =
      new Installation(() -> Lab.LANGUAGE, Instruments.behaviours(), () -> new Adapters(List.of()));

  final List<TraceRecord> trace = new ArrayList<>();
  final NetworkState network = new NetworkState();
  final Bench bench;
  final Connection connection;
  final BusOwner bus;

  /** Another participant. */
  final Channel other;

  /** Set to break our channel. */
  Optional<String> fault = Optional.empty();

  PumpRig(Path folder) throws IOException, BadInputException, BusException {
    bench = INSTALLATION.readBench(PumpBench.writeInto(folder));
    Bus main = bench.buses().get(0);
    Wiring wiring =
        Connector.simulated(Instruments.behaviours())
            .open(
                bench,
                Duration.ZERO,
                new BusTap() {
                  @Override
                  public void frame(TraceRecord record) {
                    trace.add(record);
                    network.hear(record, record.time());
                  }
                });
    other = wiring.simulations().get(main).bus(main).connect();
    wiring
        .channels()
        .compute(
            main,
            (key, inner) ->
                new BreakableChannel(inner, () -> fault, () -> fault = Optional.empty()));
    connection = wiring.connect(bench);
    bus = connection.owner(main);
    pass(100);
  }

  void pass(int millis) {
    connection.loop().runFor(Duration.ofMillis(millis));
    network.update(connection, bench);
  }

  /** Our frames that begin like this. */
  List<String> sent(String start) {
    return trace.stream()
        .filter(TraceRecord::sent)
        .map(record -> record.frame().toString())
        .filter(text -> text.startsWith(start))
        .toList();
  }

  void write(int index, int sub, int... bytes) throws SdoException {
    byte[] data = new byte[bytes.length];
    IntStream.range(0, bytes.length).forEach(i -> data[i] = (byte) bytes[i]);
    SdoEndpoint pump = bench.node("pump").endpoint();
    bus.link(5).sdo(pump, pump.settings(), () -> false).write(new Address(index, sub), data);
  }

  /** Leaves only the mode in that PDO. */
  void mapOnlyMode(int communication, int idHigh, int idLow) throws SdoException {
    write(communication, 1, idLow, idHigh, 0, 0x80);
    write(communication + 0x200, 0, 0);
    write(communication + 0x200, 1, 8, 0, 1, 0x20);
    write(communication + 0x200, 0, 1);
    write(communication, 1, idLow, idHigh, 0, 0);
  }
}
