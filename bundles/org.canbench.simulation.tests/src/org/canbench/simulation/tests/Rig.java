package org.canbench.simulation.tests;

import static org.junit.jupiter.api.Assertions.fail;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.canbench.canopen.sdo.RemoteNode;
import org.canbench.canopen.sdo.SdoChannel;
import org.canbench.canopen.sdo.SdoClient;
import org.canbench.canopen.sdo.SdoSettings;
import org.canbench.device.Bus;
import org.canbench.eds.DeviceFileResource;
import org.canbench.model.ObjectDictionary;
import org.canbench.simulation.Fault;
import org.canbench.simulation.NodeSetup;
import org.canbench.simulation.SimulatedBench;
import org.canbench.simulation.SimulatedNode;
import org.canbench.testing.Frames;
import org.canbench.transport.Channel;
import org.canbench.transport.Frame;
import org.canbench.transport.VirtualClock;

/** Simulated nodes and a master on one virtual bus. */
final class Rig {
  private static final Bus BUS = new Bus("can0", 500_000);

  final VirtualClock clock = new VirtualClock();
  final SimulatedBench bench = new SimulatedBench(List.of(BUS), Bus::settings, clock);
  final Channel channel = bench.bus(BUS).connect();
  final List<Frame> wire = new ArrayList<>();
  private final ObjectDictionary dictionary;

  Rig(ObjectDictionary dictionary) {
    this.dictionary = dictionary;
    bench.bus(BUS).monitor((frame, sender) -> wire.add(frame));
  }

  static ObjectDictionary read(Path file) throws IOException {
    return ObjectDictionary.of(DeviceFileResource.read(file).deviceFile(), 3);
  }

  SimulatedNode add(int nodeId) {
    return add(nodeId, OptionalLong.empty());
  }

  SimulatedNode add(int nodeId, OptionalLong serial) {
    SimulatedNode node =
        bench.add("n" + nodeId, BUS, NodeSetup.standard(dictionary, nodeId, serial));
    run(1);
    return node;
  }

  SdoClient client(SdoChannel ids, SdoSettings settings) {
    SdoClient client = new SdoClient(ids, channel, clock, settings);
    channel.listen(client::receive);
    return client;
  }

  RemoteNode remote(SdoChannel ids, SdoSettings settings) {
    return new RemoteNode(client(ids, settings), clock, () -> false);
  }

  RemoteNode remote(int nodeId) {
    return remote(SdoChannel.standard(nodeId), SdoSettings.DEFAULT);
  }

  void inject(String fault) {
    bench.inject(Fault.parse(fault), time -> fail("no adapter is simulated here"));
    run(0);
  }

  /** Returns the frames of that time. */
  List<Frame> run(int millis) {
    wire.clear();
    clock.runFor(Duration.ofMillis(millis));
    return List.copyOf(wire);
  }

  /** Returns what the nodes send within two milliseconds. */
  List<Frame> send(String text) {
    Frame frame = Frames.parse(text);
    channel.send(frame);
    List<Frame> answers = new ArrayList<>(run(2));
    answers.remove(frame);
    return answers;
  }
}
