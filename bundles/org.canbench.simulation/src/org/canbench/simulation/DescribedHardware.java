package org.canbench.simulation;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.canbench.canopen.Emergency;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.canopen.nmt.NmtSlave;
import org.canbench.canopen.nmt.NmtState;
import org.canbench.device.DescribedBehaviour;
import org.canbench.device.coding.ScpiCodec;
import org.canbench.device.value.ValueException;
import org.canbench.model.Address;
import org.canbench.transport.Frame;
import org.canbench.transport.Scheduler;

/** Gives the code of a description its simulated device. */
final class DescribedHardware implements DescribedBehaviour.Hardware {
  /** The bits of the error register, by the first digit of an error code. */
  private static final Map<Integer, Integer> ERROR_CLASSES = Map.of(2, 0x02, 3, 0x04, 4, 0x08);

  private final BehaviourContext context;
  private final Optional<SimulatedNode> node;
  private final Consumer<String> warnings;
  private final List<Runnable> atPowerUp = new ArrayList<>();
  private boolean running;

  DescribedHardware(
      BehaviourContext context, Optional<SimulatedNode> node, Consumer<String> warnings) {
    this.context = context;
    this.node = node;
    this.warnings = warnings;
  }

  /** To be called after that of the CANopen node, if there is one. */
  void powerUp() {
    atPowerUp.forEach(Runnable::run);
    running = true;
  }

  @Override
  public Scheduler scheduler() {
    return context.scheduler();
  }

  @Override
  public byte[] object(Address address) {
    return context
        .node()
        .current(address)
        .orElseThrow(() -> new ValueException("the object " + address + " has no data"));
  }

  @Override
  public void store(Address address, byte[] bytes) {
    context.node().setBytes(address, bytes);
  }

  @Override
  public void onWrite(Address address, Supplier<OptionalInt> reaction) {
    context.node().afterWrite(address, reaction);
  }

  @Override
  public String answer(String query) {
    return context.instrument().signals().answer(query);
  }

  @Override
  public void store(ScpiCodec signal, String text) {
    context.instrument().signals().store(signal, text);
  }

  @Override
  public void onCommand(ScpiCodec signal, Runnable reaction) {
    context.instrument().signals().onCommand(signal, reaction);
  }

  @Override
  public void on(DescribedBehaviour.Event event, Runnable reaction) {
    if (node.isEmpty() && event == DescribedBehaviour.Event.RESET) {
      atPowerUp.add(reaction);
      return;
    }
    SimulatedNode slave = context.node();
    switch (event) {
      case RESET ->
          slave.onReset(
              command -> {
                if (command == NmtCommand.RESET_NODE) {
                  reaction.run();
                }
              });
      case START -> onEntering(NmtState.OPERATIONAL, reaction);
      case STOP -> onEntering(NmtState.STOPPED, reaction);
      case PREOPERATIONAL -> onEntering(NmtState.PRE_OPERATIONAL, reaction);
      case SYNC -> slave.reactions().onSync(reaction);
      case MASTER_LOST -> slave.reactions().onMasterLost(reaction);
    }
  }

  private void onEntering(NmtState state, Runnable reaction) {
    NmtSlave nmt = context.node().nmt();
    AtomicReference<NmtState> last = new AtomicReference<>(NmtState.BOOT_UP);
    nmt.onStateChange(
        () -> {
          if (last.getAndSet(nmt.state()) != NmtState.BOOT_UP && nmt.state() == state) {
            reaction.run();
          }
        });
    // After a boot-up, the code's variables must be set first.
    context
        .node()
        .onReset(
            command -> {
              if (nmt.state() == state) {
                reaction.run();
              }
            });
  }

  @Override
  public void onFrame(Consumer<Frame> receiver) {
    context.channel().listen(receiver);
  }

  @Override
  public void send(Frame frame) {
    context.channel().send(frame);
  }

  @Override
  public void sendEmergency(int code, long data) {
    int kind =
        code >> 8 == 0x81 || code >> 8 == 0x82 ? 0x10 : ERROR_CLASSES.getOrDefault(code >> 12, 0);
    context.node().report(new Emergency(code, code > 0xFF ? 1 | kind : 0, data), Frame.MAX_LENGTH);
  }

  @Override
  public void obey(NmtCommand command) {
    // Later, since a reset must not begin while an answer is still to be sent.
    scheduler().after(Duration.ofMillis(1), () -> context.node().nmt().obey(command));
  }

  @Override
  public double voltsAt(String port) {
    return context.port(port).voltage().dc();
  }

  @Override
  public void drive(String port, double volts) {
    Waveform level = Waveform.direct(volts);
    context.port(port).drive(() -> level);
  }

  /** A device that cannot even power up is refused before the run. */
  @Override
  public void complain(String problem) {
    if (!running) {
      throw new ValueException(problem);
    }
    warnings.accept(problem);
  }
}
