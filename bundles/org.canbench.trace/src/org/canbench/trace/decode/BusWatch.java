package org.canbench.trace.decode;

import org.canbench.trace.TraceFrame;
import org.canbench.transport.BusSettings;
import org.canbench.transport.Incident;

/** Looks for bursts of error frames and for peaks of load on one bus. */
final class BusWatch {
  private static final long WINDOW = 100_000_000;
  private static final int BURST = 5;
  private static final double HIGH_LOAD = 0.8;

  private final FindingLog log;
  private final double bitNanos;
  private final double dataBitNanos;
  private Finding.Mark firstError;
  private long lastError;
  private long errors;
  private boolean busOff;
  private Finding.Mark window;
  private double busyNanos;
  private Finding.Mark peak;
  private double peakLoad;

  /** Without a bit rate there is no load. */
  BusWatch(FindingLog log, BusSettings settings) {
    this.log = log;
    bitNanos = settings.bitRate().stream().mapToDouble(rate -> 1e9 / rate).sum();
    dataBitNanos = settings.dataBitRate().stream().mapToDouble(rate -> 1e9 / rate).sum();
  }

  void error(TraceFrame frame) {
    if (errors > 0 && frame.nanos - lastError > WINDOW) {
      endBurst();
    }
    if (errors++ == 0) {
      firstError = Finding.Mark.of(frame);
    }
    lastError = frame.nanos;
    busOff |= (frame.id & Incident.ErrorFrame.BUS_OFF) != 0;
  }

  private void endBurst() {
    if (errors >= BURST || busOff) {
      log.add(
          Finding.Kind.ERROR_BURST,
          firstError,
          NodeLabel.NONE,
          () ->
              errors
                  + (errors == 1 ? " error frame in " : " error frames in ")
                  + FindingLog.span(lastError - firstError.nanos())
                  + (busOff ? ", with bus-off" : ""));
    }
    errors = 0;
    busOff = false;
  }

  /**
   * Counts no stuff bits, and nothing at a data bit rate that is not known, so the true load is
   * higher.
   */
  void frame(TraceFrame frame) {
    if (bitNanos == 0) {
      return;
    }
    if (window == null || frame.nanos - window.nanos() >= WINDOW) {
      endWindow();
      window = Finding.Mark.of(frame);
    }
    if (frame.kind == TraceFrame.Kind.FD) {
      boolean fast = (frame.fdFlags & TraceFrame.BIT_RATE_SWITCH) != 0;
      int dataBits = (frame.length <= 16 ? 33 : 38) + 8 * frame.length;
      busyNanos +=
          (frame.extended ? 48 : 29) * bitNanos + dataBits * (fast ? dataBitNanos : bitNanos);
    } else {
      busyNanos += ((frame.extended ? 67 : 47) + 8 * frame.dataLength()) * bitNanos;
    }
  }

  private void endWindow() {
    double load = busyNanos / WINDOW;
    busyNanos = 0;
    if (load <= HIGH_LOAD) {
      endPeak();
    } else if (load > peakLoad) {
      peak = window;
      peakLoad = load;
    }
  }

  private void endPeak() {
    if (peakLoad > 0) {
      log.add(
          Finding.Kind.BUS_LOAD,
          peak,
          NodeLabel.NONE,
          () ->
              "at least "
                  + Math.round(100 * peakLoad)
                  + " % within 100 ms"
                  + (peakLoad > 1.1 ? "; the bit rate or the time stamps are wrong" : ""));
    }
    peakLoad = 0;
  }

  /** In a trace without times, all frames lie in one window; that is no peak. */
  void finish(long end) {
    endBurst();
    if (window != null && end > window.nanos()) {
      endWindow();
    }
    endPeak();
  }
}
