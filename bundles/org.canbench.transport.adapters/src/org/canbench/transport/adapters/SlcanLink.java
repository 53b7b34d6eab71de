package org.canbench.transport.adapters;

import java.util.ArrayDeque;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.locks.LockSupport;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;
import org.canbench.transport.live.BusPace;
import org.canbench.transport.live.Link;

/**
 * An open SLCAN adapter. One that acknowledges gets a command at a time, so that a refusal can only
 * mean that command. One that does not is fed no faster than the bus can carry.
 */
final class SlcanLink implements Link {
  private static final long MILLI = 1_000_000;
  private static final long ANSWER_TIME = SlcanSetup.ANSWER_TIME;
  private static final long FULL_TIME = 1500 * MILLI;
  private static final long STATUS_PERIOD = 500 * MILLI;

  /** How often an adapter that has never answered is asked whether it has woken. */
  private static final int MOST_PROBES = 60;

  private static final String STATUS = "F";
  private static final int RECEIVE_QUEUE_FULL = 0x01;
  private static final int WARNING = 0x04;
  private static final int OVERRUN = 0x08;
  private static final int PASSIVE = 0x20;
  private static final int BUS_ERROR = 0x80;

  private final SerialLine line;
  private final BusSettings settings;
  private final BusPace pace;
  private final boolean listenOnly;
  private final Queue<String> early = new ArrayDeque<>();
  private final Queue<Incident> notices = new ArrayDeque<>();
  private boolean mayBeStarting;
  private boolean settingUp;
  private boolean acknowledges;
  private boolean hasAcknowledgedFrame;
  private boolean hasStatus;
  private Optional<String> unanswered = Optional.empty();
  private boolean refused;
  private long firstTried;
  private long lastTried;
  private long lastStatus = System.nanoTime();

  private int flags;
  private int probes;

  SlcanLink(SerialLine line, BusSettings settings, boolean listenOnly) throws BusException {
    this.line = line;
    this.settings = settings;
    this.listenOnly = listenOnly;
    pace = new BusPace(settings);
    try {
      mayBeStarting = setUp() == SlcanFirmware.MUTE;
    } catch (BusException e) {
      line.close();
      throw e;
    }
  }

  private SlcanFirmware setUp() throws BusException {
    synchronized (this) {
      settingUp = true;
    }
    SlcanSetup.Outcome outcome = SlcanSetup.run(line, settings, listenOnly);
    synchronized (this) {
      acknowledges = outcome.acknowledges();
      hasStatus = acknowledges && outcome.firmware() == SlcanFirmware.LAWICEL;
      early.addAll(outcome.frames());
      outcome.notices().forEach(text -> notices.add(new Incident.Notice(text)));
      settingUp = false;
    }
    return outcome.firmware();
  }

  @Override
  public synchronized boolean offer(Frame frame) throws BusException {
    if (listenOnly) {
      throw new BusException("nothing can be sent, since the adapter was opened listen-only");
    }
    long now = System.nanoTime();
    if (settingUp
        || unanswered.isPresent()
        || !line.isReady()
        || !acknowledges && !pace.hasRoom(now)) {
      return false;
    }
    pace.sent(frame, now);
    begin(SlcanText.of(frame));
    return true;
  }

  @Override
  public synchronized boolean holdsFrame() {
    return unanswered.filter(command -> !command.equals(STATUS)).isPresent();
  }

  @Override
  public boolean carriesFdFrames() {
    return settings.isFd();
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
    if (mayBeStarting && lines.stream().anyMatch(SlcanLink::showsLife)) {
      mayBeStarting = false;
      // It was still starting, and has missed the set-up and whatever was on the bus.
      sink.incident(new Incident.Notice("the adapter woke up late, and is set up again"));
      sink.incident(Incident.Loss.SOME);
      lines = lines.stream().filter(SlcanText::isFrame).toList();
      setUp();
    }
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

  private static boolean showsLife(String answer) {
    return SlcanText.isReceipt(answer)
        || SlcanFirmware.named(answer).filter(kind -> kind != SlcanFirmware.OTHER).isPresent();
  }

  private void interpret(String answer, Sink sink) {
    boolean asksStatus = unanswered.filter(STATUS::equals).isPresent();
    if (SlcanText.isFrame(answer)) {
      SlcanText.frameIn(answer)
          .ifPresentOrElse(
              frame -> {
                pace.received(frame, System.nanoTime());
                sink.frame(frame, Optional.empty());
              },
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
    } else if (!answer.matches("[COLV]|[SVvNZ]\\w{1,5}") && !showsLife(answer)) {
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
      } else if (mayBeStarting && probes < MOST_PROBES && now - lastStatus > STATUS_PERIOD) {
        lastStatus = now;
        probes++;
        line.write("V");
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
      LockSupport.parkNanos(pace.nanosUntilEmpty(System.nanoTime()) + 10 * MILLI);
      line.write("C");
    } catch (BusException e) {
      // Unplugged, and so closed already.
    }
    line.close();
  }
}
