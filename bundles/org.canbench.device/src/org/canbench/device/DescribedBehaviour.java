package org.canbench.device;

import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.device.coding.ScpiCodec;
import org.canbench.model.Address;
import org.canbench.transport.Frame;
import org.canbench.transport.Scheduler;

/** The code in a description's {@code simulator}. The language's interpreter implements it. */
@FunctionalInterface
public interface DescribedBehaviour {
  /** What can happen to a simulated CANopen node as a whole, by its word in a description. */
  enum Event {
    /** The power-up, or a reset of the node. */
    RESET("reset"),
    START("start"),
    STOP("stop"),
    PREOPERATIONAL("preoperational"),
    SYNC("sync"),
    MASTER_LOST("masterLost");

    private final String word;

    Event(String word) {
      this.word = word;
    }

    @Override
    public String toString() {
      return word;
    }
  }

  /** All that the code can reach of its simulated device. */
  interface Hardware {
    Scheduler scheduler();

    /** Whatever the access rights are. */
    byte[] object(Address address);

    void store(Address address, byte[] bytes);

    /**
     * The reaction finds the written value in the entry. If it gives an abort code, the entry gets
     * its old value back.
     */
    void onWrite(Address address, Supplier<OptionalInt> reaction);

    /** What a SCPI instrument answers to the query of one of its signals. */
    String answer(String query);

    /** {@code text} is the value as it stands in a command. */
    void store(ScpiCodec signal, String text);

    /** The reaction finds the new value in the signal. */
    void onCommand(ScpiCodec signal, Runnable reaction);

    void on(Event event, Runnable reaction);

    void onFrame(Consumer<Frame> receiver);

    void send(Frame frame);

    /** Code 0 ends the error. */
    void sendEmergency(int code, long data);

    void obey(NmtCommand command);

    double voltsAt(String port);

    void drive(String port, double volts);

    /** Reports a fault of the code itself. */
    void complain(String problem);
  }

  /** Called once for each simulated device, before its power-up. */
  void install(SimulatedDevice device, Hardware hardware);
}
