package org.canbench.commissioning.tests;

import static org.junit.jupiter.api.Assertions.fail;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.canbench.commissioning.Apply;
import org.canbench.commissioning.Catalog;
import org.canbench.commissioning.CommissioningException;
import org.canbench.commissioning.Dcf;
import org.canbench.commissioning.IdPlan;
import org.canbench.commissioning.Master;
import org.canbench.commissioning.NodePlan;
import org.canbench.commissioning.Outcome;
import org.canbench.commissioning.Survey;
import org.canbench.connection.BusOwner;
import org.canbench.device.Bench;
import org.canbench.device.Node;
import org.canbench.eds.DeviceFileResource;
import org.canbench.instruments.Instruments;
import org.canbench.lang.Program;
import org.canbench.model.Address;
import org.canbench.model.ObjectDictionary;
import org.canbench.simulation.Fault;
import org.canbench.simulation.SimulatedBench;
import org.canbench.testing.Lab;
import org.canbench.testing.TestDevice;
import org.canbench.transport.Frame;
import org.canbench.transport.TaskLoop;
import org.canbench.transport.VirtualBus;
import org.canbench.transport.VirtualClock;

/** A simulated bench with one bus, and its master. */
final class Rack {
  final VirtualClock clock = new VirtualClock();
  final List<Frame> wire = new ArrayList<>();
  final Bench bench;
  final SimulatedBench simulation;
  final Master master;
  final Catalog catalog;
  Consumer<Frame> onFrame = frame -> {};
  boolean cancelled;

  Rack(Bench bench) {
    this.bench = bench;
    simulation = SimulatedBench.of(bench, Instruments.behaviours(), clock);
    VirtualBus bus = simulation.bus(bench.buses().get(0));
    bus.monitor(
        (frame, sender) -> {
          wire.add(frame);
          onFrame.accept(frame);
        });
    master =
        new Master(
            new BusOwner(bench.buses().get(0), bus.connect(), new TaskLoop(clock), true),
            Master.Pace.DEFAULT,
            () -> cancelled);
    catalog = new Catalog(bench.nodes().stream().map(Node::type).toList());
    clock.runFor(Duration.ofMillis(10));
  }

  /** A bench of these lines, on the bus main, beside the test module's EDS. */
  static Bench bench(Path folder, String lines) throws IOException {
    TestDevice.writeInto(folder);
    Program program =
        Lab.LANGUAGE.load(
            Files.writeString(
                folder.resolve("rack.bench"),
                "bench Rack {\nbus main 500 kbit/s\n" + lines + "\n}\n"));
    return program.bench().orElseThrow(() -> new AssertionError(program.problems().toString()));
  }

  /** Each setting is INDEX:SUB=BITS in hexadecimal. */
  static void writeDcf(Path eds, Path dcf, int nodeId, String settings) throws IOException {
    Dcf file =
        Dcf.blank(
            ObjectDictionary.of(DeviceFileResource.read(eds).deviceFile(), nodeId), dcf, nodeId);
    for (String setting : settings.split(" ")) {
      file.set(
          Address.parse(setting.split("=")[0]).orElseThrow(),
          Long.parseLong(setting.split("=")[1], 16));
    }
    file.save();
  }

  void inject(String fault) {
    simulation.inject(Fault.parse(fault), time -> fail("no adapter is simulated"));
  }

  Survey survey() throws CommissioningException {
    return Survey.of(master, catalog);
  }

  List<String> carryOut(IdPlan plan) throws CommissioningException {
    List<String> log = new ArrayList<>();
    plan.carryOut(master, log::add);
    return log;
  }

  List<NodePlan> plans() throws CommissioningException {
    return NodePlan.of(bench.nodes(), bus -> master);
  }

  List<Outcome> apply(boolean store) throws CommissioningException {
    return apply(plans(), store);
  }

  static List<Outcome> apply(List<NodePlan> plans, boolean store) throws CommissioningException {
    return new Apply(plans).run(new Apply.Backups(List.of(), false), store, line -> {});
  }

  static boolean isWrite(Frame frame) {
    return frame.id() > 0x600 && frame.id() < 0x680 && frame.length() == 8 && frame.at(0) >> 5 == 1;
  }

  List<Frame> writes() {
    return wire.stream().filter(Rack::isWrite).toList();
  }
}
