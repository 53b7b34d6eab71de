package org.canbench.simulation;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import org.canbench.canopen.sdo.ObjectStore;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.model.Address;
import org.canbench.transport.Channel;
import org.canbench.transport.Frame;
import org.canbench.transport.Outgoing;
import org.canbench.transport.Scheduler;

/** A device's connection to its bus, on which faults can be injected. */
final class FaultyChannel implements Channel {
  /** As a real controller does, it drops what it cannot get rid of. */
  private static final int MOST_UNSENT = 10_000;

  private final Channel port;
  private final Scheduler scheduler;
  private final List<Active> faults = new ArrayList<>();
  private final List<Consumer<Frame>> receivers = new ArrayList<>();
  private final DelayLine out = new DelayLine(this::transmit);
  private final DelayLine in = new DelayLine(item -> deliver(item.frame()));
  private int silences;
  private int unsent;

  /** A delayed frame holds up those behind it, as in a real device. */
  private final class DelayLine {
    private final Consumer<Outgoing> onward;
    private final Queue<Outgoing> held = new ArrayDeque<>();
    private Duration lastDue = Duration.ZERO;

    DelayLine(Consumer<Outgoing> onward) {
      this.onward = onward;
    }

    void add(Outgoing item, Duration delay) {
      if (delay.isZero() && held.isEmpty()) {
        onward.accept(item);
      } else {
        held.add(item);
        lastDue = Collections.max(List.of(lastDue, scheduler.now().plus(delay)));
        scheduler.after(lastDue.minus(scheduler.now()), () -> onward.accept(held.remove()));
      }
    }
  }

  private static final class Active {
    private final Fault fault;
    private long seen;
    private long hits;

    Active(Fault fault) {
      this.fault = fault;
    }

    boolean hits() {
      return ++seen % fault.every() == 0 && hits++ < fault.count();
    }
  }

  FaultyChannel(Channel port, Scheduler scheduler) {
    this.port = port;
    this.scheduler = scheduler;
    port.listen(this::receive);
  }

  /** On a full bus this runs 127 times for each frame. */
  private void receive(Frame frame) {
    if (faults.isEmpty() && silences == 0 && in.held.isEmpty()) {
      deliver(frame);
    } else {
      pass(new Outgoing(frame, () -> {}), in);
    }
  }

  /** Starts a fault that acts on frames or transfers. */
  void add(Fault fault) {
    Active active = new Active(fault);
    faults.add(active);
    fault.lasting().ifPresent(time -> scheduler.after(time, () -> faults.remove(active)));
  }

  void clear() {
    faults.clear();
  }

  void silenceFor(Duration time) {
    silences++;
    scheduler.after(time, () -> silences--);
  }

  @Override
  public void send(Frame frame, Runnable whenSent) {
    pass(new Outgoing(frame, whenSent), out);
  }

  private void pass(Outgoing item, DelayLine line) {
    boolean outgoing = line == out;
    int copies = silences > 0 || line.held.size() + (outgoing ? unsent : 0) > MOST_UNSENT ? 0 : 1;
    Duration delay = Duration.ZERO;
    for (Active active : faults) {
      Fault fault = active.fault;
      boolean aimed =
          fault.id().isPresent() ? fault.id().getAsInt() == item.frame().id() : outgoing;
      if (fault.kind() == Fault.Kind.SILENCE) {
        copies = 0;
      } else if (aimed && fault.kind() != Fault.Kind.ABORT && active.hits()) {
        copies *= fault.kind() == Fault.Kind.LOSE ? 0 : fault.kind() == Fault.Kind.DOUBLE ? 2 : 1;
        delay = delay.plus(fault.delay());
      }
    }
    if (copies == 0) {
      scheduler.after(Duration.ZERO, item.whenSent());
    }
    for (int left = copies; left > 0; left--) {
      line.add(left == 1 ? item : new Outgoing(item.frame(), () -> {}), delay);
    }
  }

  private void transmit(Outgoing item) {
    unsent++;
    port.send(
        item.frame(),
        () -> {
          unsent--;
          item.whenSent().run();
        });
  }

  private void deliver(Frame frame) {
    for (int i = 0; i < receivers.size(); i++) {
      receivers.get(i).accept(frame);
    }
  }

  /** The store as an SDO server should see it: an abort fault refuses a transfer at its start. */
  ObjectStore refusing(ObjectStore store) {
    return new ObjectStore() {
      @Override
      public byte[] read(Address address) throws SdoException {
        refuseIfDue();
        return store.read(address);
      }

      @Override
      public int checkWritable(Address address) throws SdoException {
        refuseIfDue();
        return store.checkWritable(address);
      }

      @Override
      public void write(Address address, byte[] data) throws SdoException {
        store.write(address, data);
      }
    };
  }

  private void refuseIfDue() throws SdoException {
    for (Active active : faults) {
      if (active.fault.kind() == Fault.Kind.ABORT && active.hits()) {
        throw SdoException.refusal(active.fault.code());
      }
    }
  }

  @Override
  public boolean isIdle() {
    return out.held.isEmpty() && port.isIdle();
  }

  @Override
  public void listen(Consumer<Frame> receiver) {
    receivers.add(receiver);
  }
}
