package org.canbench.transport.adapters;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.canbench.transport.BitRate;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;

/**
 * Waits for an SLCAN adapter to wake, finds out its firmware, and opens the bus. Sends no frame.
 */
final class SlcanSetup {
  private static final long MILLI = 1_000_000;
  static final long ANSWER_TIME = 250 * MILLI;

  /** Opening the port restarts an Arduino, which is then deaf for up to two seconds. */
  private static final long BOOT_TIME = 2250 * MILLI;

  private static final long QUIET_TIME = 100 * MILLI;

  /**
   * What the adapter turned out to be.
   *
   * @param frames the lines of frames that came meanwhile
   */
  record Outcome(
      SlcanFirmware firmware, boolean acknowledges, List<String> frames, List<String> notices) {}

  private final SerialLine line;
  private final BusSettings settings;
  private final boolean listenOnly;
  private final List<String> frames = new ArrayList<>();
  private final List<String> notices = new ArrayList<>();
  private SlcanFirmware firmware = SlcanFirmware.MUTE;
  private boolean acknowledges;

  private SlcanSetup(SerialLine line, BusSettings settings, boolean listenOnly) {
    this.line = line;
    this.settings = settings;
    this.listenOnly = listenOnly;
  }

  static Outcome run(SerialLine line, BusSettings settings, boolean listenOnly)
      throws BusException {
    SlcanSetup setup = new SlcanSetup(line, settings, listenOnly);
    setup.identify();
    setup.setBitRate();
    setup.setDataBitRate();
    setup.open();
    return new Outcome(setup.firmware, setup.acknowledges, setup.frames, setup.notices);
  }

  private void identify() throws BusException {
    long start = System.nanoTime();
    boolean hasSpoken = false;
    while (firmware == SlcanFirmware.MUTE && System.nanoTime() - start < BOOT_TIME) {
      // The first C may only end half a command that another program has left.
      line.write("C");
      line.write("C");
      line.write("V");
      List<String> answers = answersUntilQuiet();
      acknowledges = answers.stream().anyMatch(SlcanText::isReceipt);
      List<SlcanFirmware> named =
          answers.stream().flatMap(answer -> SlcanFirmware.named(answer).stream()).toList();
      // Unknown text that comes only once may be the greeting of an adapter that does not listen
      // yet.
      boolean listens = acknowledges || hasSpoken;
      hasSpoken |= !named.isEmpty();
      firmware =
          named.stream()
              .filter(kind -> kind != SlcanFirmware.OTHER || listens)
              .min(Comparator.naturalOrder())
              .orElse(acknowledges ? SlcanFirmware.LAWICEL : SlcanFirmware.MUTE);
    }
  }

  /** An adapter that has just woken may answer several rounds at once. None may be left over. */
  private List<String> answersUntilQuiet() throws BusException {
    List<String> answers = new ArrayList<>();
    long start = System.nanoTime();
    long end = start + ANSWER_TIME;
    while (System.nanoTime() - end < 0 && System.nanoTime() - start < BOOT_TIME) {
      if (answers.addAll(readAnswers())) {
        end = System.nanoTime() + QUIET_TIME;
      }
    }
    return answers;
  }

  private List<String> readAnswers() throws BusException {
    List<String> answers = new ArrayList<>();
    line.read().forEach(text -> (SlcanText.isFrame(text) ? frames : answers).add(text));
    return answers;
  }

  private void setBitRate() throws BusException {
    if (settings.bitRate().isEmpty()) {
      notices.add("no --bitrate was given, so the adapter keeps the one it has");
      return;
    }
    int rate = settings.bitRate().getAsInt();
    if (rate == 800_000 && (firmware.isCanable() || !acknowledges)) {
      throw new BusException(
          suspect()
              + " cannot do 800 kbit/s: it would run at 750 kbit/s or 1.43 Mbit/s, and disturb the"
              + " bus. Use another bit rate or another adapter");
    }
    command(
        "S" + SlcanAdapter.RATES.indexOf(rate / 1000), "the adapter refuses " + BitRate.text(rate));
  }

  /** Firmware without CAN FD may ignore Y in silence, and then destroy every CAN FD frame. */
  private void setDataBitRate() throws BusException {
    if (!settings.isFd()) {
      return;
    }
    int rate = settings.dataBitRate().getAsInt();
    String refusal = "the adapter does not take CAN FD at " + BitRate.text(rate);
    if (firmware == SlcanFirmware.CANABLE_2) {
      if (rate != 2_000_000 && rate != 5_000_000) {
        throw new BusException("a CANable 2 has the data bit rates 2 and 5 Mbit/s");
      }
      command("Y" + rate / 1_000_000, refusal);
    } else if (firmware != SlcanFirmware.WEACT && firmware != SlcanFirmware.OTHER) {
      throw new BusException(
          "the adapter's firmware is not known to do CAN FD, as that of a CANable 2 or a WeAct"
              + " adapter is");
    } else if (!command("Y" + rate / 1_000_000, refusal)) {
      throw new BusException(refusal);
    }
  }

  private String suspect() {
    return firmware.isCanable()
        ? "a CANable"
        : "the adapter answers nothing, like a CANable, which";
  }

  private void open() throws BusException {
    String refusal =
        "the adapter refuses to open the bus"
            + (settings.bitRate().isEmpty() ? "; give it a --bitrate" : "");
    if (firmware == SlcanFirmware.WEACT) {
      if (listenOnly) {
        requireListenOnly("M1");
      } else {
        // Silent mode outlasts the program that set it.
        command("M0", refusal);
        notices.add("a WeAct adapter tries each frame only once, so a busy bus can cost frames");
      }
      acknowledges = command("O", refusal);
    } else if (listenOnly) {
      requireListenOnly("L");
    } else {
      acknowledges = command("O", refusal);
    }
    if (firmware == SlcanFirmware.MUTE && acknowledges) {
      firmware = SlcanFirmware.LAWICEL;
    } else if (firmware == SlcanFirmware.MUTE) {
      notices.add("the adapter answers nothing, so it is not known whether it has opened the bus");
    }
  }

  private void requireListenOnly(String command) throws BusException {
    String advice =
        ", which ?listen-only and the search for a bit rate need. Given the bit rate, it records"
            + " without sending a frame, but acknowledges those of others";
    if (!acknowledges) {
      throw new BusException(suspect() + " cannot listen only" + advice);
    }
    String refusal = "the adapter does not take listen-only" + advice;
    if (!command(command, refusal)) {
      throw new BusException(refusal);
    }
  }

  /** Returns whether it was acknowledged. */
  private boolean command(String command, String complaint) throws BusException {
    line.write(command);
    // An adapter that will not answer still gets a moment to act.
    long patience = acknowledges ? ANSWER_TIME : QUIET_TIME;
    for (long start = System.nanoTime(); System.nanoTime() - start < patience; ) {
      List<String> answers = readAnswers();
      if (answers.contains(SerialLine.REFUSAL)) {
        throw new BusException(complaint);
      }
      if (answers.contains("")) {
        return true;
      }
    }
    return false;
  }
}
