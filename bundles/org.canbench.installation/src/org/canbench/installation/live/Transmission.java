package org.canbench.installation.live;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.canbench.canopen.Sync;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.connection.BusOwner;
import org.canbench.connection.Connection;
import org.canbench.connection.CyclicFrames;
import org.canbench.connection.Sender;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.device.DeviceValues;
import org.canbench.device.Node;
import org.canbench.device.coding.FrameLayout;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.ValueException;
import org.canbench.transport.Frame;
import org.canbench.transport.Timer;

/** One sending of a transmit entry, from its start to its end. Any thread may ask or stop it. */
public final class Transmission {
  private final TransmitEntry entry;
  private volatile boolean stopped;
  private volatile boolean active = true;
  private volatile Optional<String> failure = Optional.empty();
  private volatile Optional<Frame> frame = Optional.empty();
  private volatile long count;

  public Transmission(TransmitEntry entry) {
    this.entry = entry;
  }

  /**
   * Works as a task of the connection's loop until the sending ends.
   *
   * @param refusal why nothing may be sent on a bus
   */
  public void run(
      Connection connection,
      Function<Bus, Optional<String>> refusal,
      HandChanges changes,
      BooleanSupplier allStopped) {
    Timer note = Timer.NONE;
    BooleanSupplier over =
        () -> {
          if (failure.isEmpty() && connection.fault().isPresent()) {
            failure = connection.fault();
          }
          return stopped || failure.isPresent() || allStopped.getAsBoolean();
        };
    try {
      BusOwner bus = connection.owner(entry.busOn(connection.bench()));
      failure = refusal.apply(bus.bus());
      if (over.getAsBoolean()) {
        return;
      }
      note =
          bus.announce(
              new Sender(Sender.Kind.FRAME, entry.title() + entry.periodText(), this::stop));
      Frame made = frameFor(connection, over);
      Optional<String> objection = bus.objectionTo(made);
      if (objection.isPresent()) {
        throw new ValueException(objection.get());
      }
      frame = Optional.of(made);
      if (!over.getAsBoolean()) {
        receiversOf(made, bus, connection.bench()).forEach(changes::add);
        send(made, bus, over);
      }
    } catch (ValueException e) {
      if (!over.getAsBoolean()) {
        fail(e.getMessage());
      }
    } finally {
      note.cancel();
      active = false;
    }
  }

  private void send(Frame made, BusOwner bus, BooleanSupplier over) {
    if (entry.period().isPresent()) {
      Timer repeating = new CyclicFrames(bus, () -> made, entry.period().get(), () -> count++);
      try {
        bus.loop().await(over);
      } finally {
        repeating.cancel();
      }
    } else if (bus.sendAndWait(made, over)) {
      count++;
    } else if (!over.getAsBoolean()) {
      fail("the frame has not left yet: the bus is overloaded");
    }
  }

  /** An RPDO is packed as the device maps it now, which need not be what the files say. */
  private Frame frameFor(Connection connection, BooleanSupplier over) {
    if (!(entry.content() instanceof TransmitEntry.Named named)) {
      return ((TransmitEntry.Raw) entry.content()).frame();
    }
    Node node = Names.node(connection.bench(), entry.place());
    FrameForm form = formOf(node, named);
    NodeReader reader = new NodeReader(node, connection.link(node), over);
    if (form instanceof FrameForm.RpdoForm planned) {
      form = new FrameForm.RpdoForm(node, planned.pdo(), reader.settingsOf(planned.pdo()));
    }
    return form.fill(named.values(), new DeviceValues(node, reader));
  }

  private static FrameForm formOf(Node node, TransmitEntry.Named named) {
    return Names.find(
        named.name(), FrameForm.allOf(node), FrameForm::name, node.name() + " receives no frame");
  }

  /**
   * What the bench alone shows to be wrong with an entry. The mapping of an RPDO and the scales
   * that a device holds are checked when it is sent.
   */
  public static Optional<String> objectionTo(TransmitEntry entry, Bench bench) {
    try {
      entry.busOn(bench);
      if (entry.content() instanceof TransmitEntry.Named named) {
        Node node = Names.node(bench, entry.place());
        if (formOf(node, named) instanceof FrameForm.Described form) {
          NotKnownException.attempt(() -> form.fill(named.values(), node.words()));
        }
      }
      return Optional.empty();
    } catch (ValueException e) {
      return Optional.of(e.getMessage());
    }
  }

  /** A frame that nothing explains may reach any node of its bus. */
  private List<Node> receiversOf(Frame made, BusOwner bus, Bench bench) {
    if (entry.content() instanceof TransmitEntry.Named) {
      return List.of(Names.node(bench, entry.place()));
    } else if (made.isRemote()
        || Sync.DEFAULT_ID.matches(made)
        || NmtCommand.in(made).isPresent()) {
      // The link of a node notes an NMT command by itself.
      return List.of();
    }
    List<Node> all = bench.nodesOn(bus.bus());
    List<Node> addressed = all.stream().filter(node -> takes(node, made)).toList();
    return addressed.isEmpty() ? all : addressed;
  }

  private static boolean takes(Node node, Frame made) {
    return node.layoutsOf(made).stream().anyMatch(FrameLayout::isOutgoing)
        || node.dictionary().isPresent() && made.carries(node.sdoChannel().requestId())
        || FrameForm.allOf(node).stream()
            .anyMatch(
                form ->
                    form instanceof FrameForm.RpdoForm rpdo
                        && rpdo.settings().cobId().matches(made));
  }

  void fail(String cause) {
    failure = Optional.of(cause);
    active = false;
  }

  public void stop() {
    stopped = true;
  }

  public boolean isActive() {
    return active;
  }

  public boolean hasFailed() {
    return !active && failure.isPresent();
  }

  /** Empty until the values have been packed. */
  public Optional<Frame> frame() {
    return frame;
  }

  /** Counts only the frames that have left. */
  @Override
  public String toString() {
    String sent = String.format(Locale.ROOT, "%,d sent", count);
    if (active) {
      return count == 0 ? "Starting" : "Sending, " + sent;
    } else if (failure.isPresent()) {
      return (count == 0 ? "Not sent: " : "Stopped, " + sent + ": ") + failure.get();
    }
    return entry.period().isEmpty() && count > 0 ? "Sent" : "Stopped, " + sent;
  }
}
