package org.canbench.app.tests;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.canbench.device.Bus;
import org.canbench.installation.SimulatedFile;
import org.canbench.testing.Frames;
import org.canbench.testing.PumpBench;
import org.canbench.testing.ServedBus;
import org.canbench.transport.BusException;
import org.canbench.transport.Channel;
import org.canbench.transport.Frame;
import org.canbench.transport.VirtualBus;
import org.canbench.transport.VirtualClock;
import org.canbench.ui.Shared;
import org.eclipse.core.resources.IProject;
import org.eclipse.core.resources.IResource;

/** The pump bench behind a socketcand server, with all that an observer on its bus sees. */
final class OutsideBus implements AutoCloseable {
  final Path bench;
  private final List<String> frames = Collections.synchronizedList(new ArrayList<>());
  private final AtomicLong ticks = new AtomicLong();
  private final Queue<Frame> outgoing = new ConcurrentLinkedQueue<>();
  private final VirtualClock clock = new VirtualClock();
  private final Map<String, VirtualBus> buses;
  private ServedBus served;

  OutsideBus(IProject project) throws Exception {
    bench = PumpBench.writeInto(project.getLocation().toPath());
    project.refreshLocal(IResource.DEPTH_INFINITE, null);
    buses =
        SimulatedFile.ofBench(bench, Shared.installation()).powerUp(clock, Bus::settings).buses();
    VirtualBus main = buses.get("main");
    main.monitor((frame, sender) -> frames.add(frame.toString()));
    Channel observer = main.connect();
    clock.every(
        Duration.ofMillis(10),
        () -> {
          ticks.incrementAndGet();
          Optional.ofNullable(outgoing.poll()).ifPresent(observer::send);
        });
    served = new ServedBus(clock, buses);
  }

  String uri() {
    return served.uri();
  }

  void send(String frame) {
    outgoing.add(Frames.parse(frame));
  }

  /** The frames so far that begin like this. */
  List<String> seen(String start) {
    return List.copyOf(frames).stream().filter(frame -> frame.startsWith(start)).toList();
  }

  void await(String start, int count) throws Exception {
    int before = seen(start).size();
    Ui.await(count + " times " + start, () -> seen(start).size() >= before + count);
  }

  /** What comes during the next 300 ms of the bus's clock, after what was already on its way. */
  List<String> next() throws Exception {
    long start = ticks.get();
    Ui.await("frames on their way", () -> ticks.get() > start + 10);
    int before = frames.size();
    long from = ticks.get();
    Ui.await("the bus's clock", () -> ticks.get() > from + 30);
    return seen("").stream().skip(before).toList();
  }

  void comeBack() throws BusException {
    served = new ServedBus(clock, buses, served.port());
  }

  @Override
  public void close() {
    served.close();
  }
}
