package org.canbench.transport.adapters;

import java.util.ArrayDeque;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.concurrent.locks.LockSupport;
import org.canbench.transport.BitRate;
import org.canbench.transport.BusException;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;
import org.canbench.transport.WireFormat;
import org.canbench.transport.live.Link;

/**
 * An open SLCAN adapter. One that acknowledges gets a command at a time, so that a refusal can only
 * mean that command. One that does not is fed no faster than the bus can carry.
 */
final class SlcanLink implements Link {
  private static final long MILLI = 1_000_000;
  private static final long ANSWER_TIME = 250 * MILLI;
  private static final long FULL_TIME = 1500 * MILLI;
  private static final long STATUS_PERIOD = 500 * MILLI;
  private static final String STATUS = "F";
  private static final int RECEIVE_QUEUE_FULL = 0x01;
  private static final int WARNING = 0x04;
  private static final int OVERRUN = 0x08;
  private static final int PASSIVE = 0x20;
  private static final int BUS_ERROR = 0x80;

  private final SerialLine line;
  private final int bitRate;
  private final boolean listenOnly;
  private final Queue<String> early = new ArrayDeque<>();
  private final Queue<Incident> notices = new ArrayDeque<>();
  private boolean acknowledges;
  private boolean hasAcknowledgedFrame;
  private boolean hasStatus;
  private Optional<String> unanswered = Optional.empty();
  private boolean refused;
  private long firstTried;
  private long lastTried;
  private long lastStatus = System.nanoTime();
  private long busFree = System.nanoTime();
  private int flags;

  SlcanLink(SerialLine line, OptionalInt wanted, boolean listenOnly) throws BusException {
    this.line = line;
    this.listenOnly = listenOnly;
    bitRate = wanted.orElse(125_000);
    try {
      start(wanted);
    } catch (BusException e) {
      line.close();
      throw e;
    }
  }

  private void start(OptionalInt wanted) throws BusException {
    // Ends half a command and an open channel that another program may have left.
    line.write("\rC");
    for (long start = System.nanoTime(); System.nanoTime() - start < 100 * MILLI; ) {
      line.read().stream().filter(SlcanText::isFrame).forEach(early::add);
    }
    if (wanted.isPresent()) {
      command(
          "S" + SlcanAdapter.RATES.indexOf(bitRate / 1000),
          "the adapter refuses " + BitRate.text(bitRate));
    } else {
      notices.add(
          new Incident.Notice("no --bitrate was given, so the adapter keeps the one it has"));
    }
    acknowledges =
        command(
            listenOnly ? "L" : "O",
            "the adapter refuses to open the bus"
                + (wanted.isEmpty() ? "; give it a --bitrate" : ""));
    hasStatus = acknowledges;
    if (!acknowledges && bitRate == 800_000) {
      notices.add(
          new Incident.Notice(
              "if this adapter is a CANable, it runs at 750 kbit/s instead of 800"));
    }
  }

  /** Returns whether it was acknowledged. */
  private boolean command(String command, String complaint) throws BusException {
    line.write(command);
    boolean acknowledged = false;
    for (long start = System.nanoTime();
        !acknowledged && System.nanoTime() - start < ANSWER_TIME; ) {
      for (String answer : line.read()) {
        if (answer.equals(SerialLine.REFUSAL)) {
          throw new BusException(complaint);
        }
        acknowledged |= answer.isEmpty();
        if (SlcanText.isFrame(answer)) {
          early.add(answer);
        }
      }
    }
    return acknowledged;
  }

  @Override
  public synchronized boolean offer(Frame frame) throws BusException {
    if (listenOnly) {
      throw new BusException("nothing can be sent, since the adapter was opened listen-only");
    }
    long now = System.nanoTime();
    if (unanswered.isPresent() || !line.isReady() || !acknowledges && busFree - now > MILLI) {
      return false;
    }
    busFree =
        now + Math.max(0, busFree - now) + WireFormat.bitTimes(frame) * 1_000_000_000L / bitRate;
    begin(SlcanText.of(frame));
    return true;
  }

  private void begin(String command) throws BusException {
    line.write(command);
    unanswered = Optional.of(command).filter(sent -> acknowledges);
    refused = false;
    firstTried = System.nanoTime();
    lastTried = firstTried;
  }

  @Override
  public void read(Sink sink) throws BusException {
    List<String> lines = line.read();
    synchronized (this) {
      while (!notices.isEmpty()) {
        sink.incident(notices.remove());
      }
      early.addAll(lines);
      while (!early.isEmpty()) {
        interpret(early.remove(), sink);
      }
      followUp(sink);
    }
  }

  private void interpret(String answer, Sink sink) {
    boolean asksStatus = unanswered.filter(STATUS::equals).isPresent();
    if (SlcanText.isFrame(answer)) {
      SlcanText.frameIn(answer)
          .ifPresentOrElse(
              frame -> sink.frame(frame, Optional.empty()),
              () -> sink.incident(new Incident.Loss(1, true)));
    } else if (answer.matches("F\\p{XDigit}{2}")) {
      report(HexFormat.fromHexDigits(answer, 1, 3), sink);
      unanswered = unanswered.filter(command -> !asksStatus);
    } else if (answer.equals(SerialLine.REFUSAL)) {
      if (asksStatus) {
        hasStatus = false;
        unanswered = Optional.empty();
      } else if (unanswered.isPresent()) {
        refused = true;
      } else {
        sink.incident(new Incident.Loss(1, true));
      }
    } else if (answer.isEmpty() || answer.equalsIgnoreCase("z")) {
      hasAcknowledgedFrame |= unanswered.isPresent() && !asksStatus;
      unanswered = Optional.empty();
    } else if (!answer.matches("[COL]|[SVvNZ]\\w{1,5}")) {
      // Neither a command nor the answer to one, so most likely the rest of a frame.
      sink.incident(Incident.Loss.SOME);
    }
  }

  private void report(int now, Sink sink) {
    if ((now & (RECEIVE_QUEUE_FULL | OVERRUN)) != 0) {
      sink.incident(Incident.Loss.SOME);
    }
    int raised = now & ~flags;
    if ((raised & (PASSIVE | WARNING)) != 0) {
      sink.incident(
          (raised & PASSIVE) != 0 ? Incident.ErrorFrame.PASSIVE : Incident.ErrorFrame.WARNING);
    }
    if ((now & BUS_ERROR) != 0) {
      sink.incident(new Incident.ErrorFrame(Incident.ErrorFrame.BUS_ERROR, 0));
    }
    flags = now;
  }

  private void followUp(Sink sink) throws BusException {
    long now = System.nanoTime();
    if (unanswered.isEmpty()) {
      if (hasStatus && acknowledges && now - lastStatus > STATUS_PERIOD) {
        lastStatus = now;
        begin(STATUS);
      }
    } else if (refused && now - firstTried > FULL_TIME) {
      throw new BusException(
          "the adapter refuses every frame. Does any device acknowledge them? Check cable,"
              + " termination and bit rate");
    } else if (refused && now - lastTried > 2 * MILLI) {
      // A refused frame never reached the bus, so this is no repetition.
      refused = false;
      lastTried = now;
      line.write(unanswered.get());
    } else if (now - lastTried > ANSWER_TIME) {
      if (unanswered.get().equals(STATUS)) {
        hasStatus = false;
      } else if (hasAcknowledgedFrame) {
        sink.incident(
            new Incident.Notice("the adapter did not confirm a frame, which may be lost"));
      } else {
        acknowledges = false;
      }
      unanswered = Optional.empty();
    }
  }

  @Override
  public void close() {
    try {
      // Closing the channel would discard a frame that is still in the adapter.
      LockSupport.parkNanos(Math.max(0, busFree - System.nanoTime()) + 10 * MILLI);
      line.write("C");
    } catch (BusException e) {
      // Unplugged, and so closed already.
    }
    line.close();
  }
}
