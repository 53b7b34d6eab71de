package org.canbench.commissioning.tests;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.canbench.canopen.sdo.ObjectStore;
import org.canbench.canopen.sdo.SdoChannel;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.canopen.sdo.SdoServer;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.transport.Channel;
import org.canbench.transport.Frame;
import org.canbench.transport.VirtualBus;
import org.canbench.transport.VirtualClock;

/** Node 5 as a boot loader with the habits of real ones. It shares no code with the simulator's. */
final class MockBootLoader implements ObjectStore {
  static final long OLD_ID = 0x11111111L;
  static final long NEW_ID = 0x22222222L;

  enum Habit {
    /** It restarts into its boot loader, and out of it, without an answer. */
    RESTARTS_SILENTLY,
    /** It is deaf for 8 s while it erases, and only then answers. */
    ERASES_SLOWLY,
    REFUSES_BLOCKS,
    IGNORES_BLOCKS,
    /** Its 0x1F51 is write-only, and it has neither 0x1F56 nor 0x1F57. */
    TELLS_NOTHING,
    KNOWS_NO_CLEAR,
    /**
     * It is busy from the first byte until the last, or else until it is cleared. New programs are
     * on trial.
     */
    ZEPHYR,
    /**
     * After clearing, the file and the start it works for 5 s, and refuses everything meanwhile.
     */
    REFUSES_WHILE_BUSY,
    REJECTS_THE_CRC,
    FINDS_NO_PROGRAM,
    /** It takes the command to start, but stays stopped. */
    STAYS_STOPPED,
    ROLLS_BACK,
    LOCKED,
    STAYS_BUSY,
    DIES_AT_THE_START
  }

  final List<Integer> commands = new ArrayList<>();
  byte[] received = new byte[0];
  int state = 1;
  private final Set<Habit> habits;
  private final VirtualClock clock;
  private final Channel channel;
  private final SdoServer server;
  private long status;
  private long id = OLD_ID;
  private boolean operational = true;
  private boolean mute;
  private Duration deafUntil = Duration.ZERO;
  private Duration busyUntil = Duration.ZERO;

  MockBootLoader(VirtualBus bus, VirtualClock clock, Set<Habit> habits) {
    this.habits = habits;
    this.clock = clock;
    channel = bus.connectDevice();
    server = new SdoServer(SdoChannel.standard(5), this::answer, clock, this);
    channel.listen(this::receive);
  }

  private void answer(Frame frame, Runnable whenSent) {
    if (!mute) {
      clock.after(
          Collections.max(List.of(Duration.ZERO, deafUntil.minus(clock.now()))),
          () -> channel.send(frame, whenSent));
    }
  }

  private void receive(Frame frame) {
    boolean offersBlocks = frame.toString().matches("605#C6501F01.*");
    if (mute || clock.now().compareTo(deafUntil) < 0) {
      return;
    } else if (frame.toString().equals("000#8005")) {
      operational = false;
    } else if (offersBlocks && habits.contains(Habit.REFUSES_BLOCKS)) {
      channel.send(Frame.of(0x585, HexFormat.of().parseHex("80501F0101000405")));
    } else if (!offersBlocks || !habits.contains(Habit.IGNORES_BLOCKS)) {
      server.receive(frame);
    }
  }

  private void restart(Duration delay, Runnable then) {
    clock.after(delay, () -> mute = true);
    mute = delay.isZero();
    clock.after(
        Duration.ofMillis(1500),
        () -> {
          mute = habits.contains(Habit.DIES_AT_THE_START);
          then.run();
          answer(Frame.of(0x705, (byte) 0), () -> {});
        });
  }

  @Override
  public byte[] read(Address address) throws SdoException {
    refuseUnless(clock.now().compareTo(busyUntil) >= 0, 0x08000022);
    boolean tells = !habits.contains(Habit.TELLS_NOTHING) && address.subIndex() == 1;
    if (address.index() == 0x1F51 && address.subIndex() == 1) {
      refuseUnless(tells, 0x06010001);
      return new byte[] {(byte) state};
    }
    refuseUnless(tells && (address.index() == 0x1F56 || address.index() == 0x1F57), 0x06020000);
    return DataType.UNSIGNED32.bytesOf(address.index() == 0x1F56 ? id : status);
  }

  private static void refuseUnless(boolean possible, int code) throws SdoException {
    if (!possible) {
      throw SdoException.refusal(code);
    }
  }

  @Override
  public int checkWritable(Address address) throws SdoException {
    refuseUnless(clock.now().compareTo(busyUntil) >= 0, 0x08000022);
    if (address.index() == 0x1F50) {
      refuseUnless(state == (habits.contains(Habit.KNOWS_NO_CLEAR) ? 0 : 3), 0x08000022);
      status = habits.contains(Habit.ZEPHYR) ? 1 : status;
    }
    return address.index() == 0x1F50 ? 0 : 1;
  }

  @Override
  public void write(Address address, byte[] data) throws SdoException {
    if (habits.contains(Habit.REFUSES_WHILE_BUSY) && (data.length > 1 || data[0] != 0)) {
      busyUntil = clock.now().plusSeconds(5);
    }
    if (address.index() == 0x1F50) {
      received = data;
      state = 0;
      id = NEW_ID;
      status = habits.contains(Habit.ZEPHYR) ? 0 : 1;
      long result =
          habits.contains(Habit.REJECTS_THE_CRC)
              ? 0x00AB0006
              : habits.contains(Habit.FINDS_NO_PROGRAM)
                  ? 2
                  : habits.contains(Habit.STAYS_BUSY) ? 1 : 0;
      clock.after(Duration.ofMillis(700), () -> status = result);
      return;
    }
    int command = data[0] & 0xFF;
    commands.add(command);
    refuseUnless(!operational && (state != 0x80 || command == 0x80), 0x08000022);
    switch (command) {
      case 0 -> {
        state = 0;
        if (habits.contains(Habit.RESTARTS_SILENTLY)) {
          restart(Duration.ZERO, () -> {});
        }
      }
      case 3 -> clear();
      case 1 -> start();
      default -> state = 1;
    }
  }

  private void clear() throws SdoException {
    refuseUnless(!habits.contains(Habit.KNOWS_NO_CLEAR), 0x06090030);
    refuseUnless(!habits.contains(Habit.LOCKED), 0x08000021);
    refuseUnless(state == 0, 0x08000022);
    state = 3;
    status = habits.contains(Habit.ZEPHYR) || habits.contains(Habit.FINDS_NO_PROGRAM) ? 0 : 2;
    if (habits.contains(Habit.ERASES_SLOWLY)) {
      deafUntil = clock.now().plusSeconds(8);
    }
  }

  /** It says "running" for a moment before it restarts, and its new program starts itself. */
  private void start() {
    if (habits.contains(Habit.STAYS_STOPPED)) {
      return;
    }
    state = 1;
    restart(
        habits.contains(Habit.RESTARTS_SILENTLY) ? Duration.ZERO : Duration.ofMillis(300),
        () -> {
          operational = true;
          state = habits.contains(Habit.ZEPHYR) ? 0x80 : 1;
          id = habits.contains(Habit.ROLLS_BACK) ? OLD_ID : id;
        });
  }
}
