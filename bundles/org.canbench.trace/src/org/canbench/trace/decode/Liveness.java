package org.canbench.trace.decode;

import java.util.stream.IntStream;
import org.canbench.canopen.nmt.NmtState;
import org.canbench.trace.Identifier;
import org.canbench.trace.TraceFrame;
import org.canbench.transport.Frame;

/** Follows one node's heartbeats, guarding and boot-ups. */
final class Liveness {
  private static final double LOST = 1.8;
  private static final int ALTERNATIONS = 6;
  private static final String[] STATES =
      IntStream.range(0, 0x80)
          .mapToObj(
              code ->
                  NmtState.in(Frame.of(0, (byte) code))
                      .map(NmtState::toString)
                      .orElse("unknown state"))
          .toArray(String[]::new);

  private final FindingLog log;
  private final NodeLabel label;
  private final Meaning meaning;
  private Finding.Mark last;
  private Finding.Mark guarded;
  private boolean unanswered;
  private long interval;
  private long intervalBefore;
  private long period;
  private int alternations;

  /** Below zero, the node has no period to miss. */
  private long regularity;

  private int toggle = -1;
  private boolean alive;
  private boolean mayBoot;

  Liveness(Identifier identifier, NodeLabel label, FindingLog log) {
    this.log = log;
    this.label = label;
    meaning =
        new Meaning(
            identifier,
            label,
            Service.HEARTBEAT,
            (frame, text) ->
                text.add(
                    frame.kind == TraceFrame.Kind.REMOTE
                        ? "guard request"
                        : frame.length == 0 ? "too short" : STATES[frame.at(0) & 0x7F]));
  }

  /** A master has done something that may end in a boot-up. */
  void expectBootUp() {
    mayBoot = true;
    forgetPeriod();
  }

  void forgetPeriod() {
    last = null;
    period = 0;
    interval = 0;
    intervalBefore = 0;
  }

  boolean hasBeenHeard() {
    return alive;
  }

  void answered() {
    alive = true;
  }

  Meaning decode(DecodedFrame frame) {
    if (frame.kind == TraceFrame.Kind.REMOTE) {
      if (guarded != null && !unanswered) {
        unanswered = true;
        log.add(Finding.Kind.LOST_HEARTBEAT, guarded, label, () -> "no answer to node guarding");
      }
      guarded = Finding.Mark.of(frame);
    } else if (frame.length == 1 && !STATES[frame.at(0) & 0x7F].startsWith("unknown")) {
      if (frame.at(0) == 0) {
        bootUp(frame);
      } else if (guarded != null && period == 0) {
        guardAnswer(frame);
      } else {
        beat(frame);
      }
      log.confirmCanopen();
      alive = true;
      guarded = null;
      unanswered = false;
    }
    return meaning;
  }

  private void bootUp(DecodedFrame frame) {
    checkSilence(frame.nanos, "");
    if (alive && !mayBoot) {
      log.add(
          Finding.Kind.UNEXPECTED_BOOT_UP,
          Finding.Mark.of(frame),
          label,
          () -> "booted, although nobody reset it");
    }
    forgetPeriod();
    mayBoot = false;
    toggle = -1;
  }

  private void guardAnswer(DecodedFrame frame) {
    if (frame.at(0) >> 7 == toggle && !unanswered) {
      log.add(
          Finding.Kind.TOGGLE_ERROR,
          Finding.Mark.of(frame),
          label,
          () -> "its answer to node guarding did not toggle");
    }
    toggle = frame.at(0) >> 7;
  }

  /**
   * The period is learnt from two like intervals. Two nodes on one ID give a long and a short one
   * in turn.
   */
  private void beat(DecodedFrame frame) {
    if (last != null) {
      long now = frame.nanos - last.nanos();
      checkSilence(frame.nanos, "");
      boolean alternates = isLike(now, intervalBefore) && !isLike(now, interval);
      alternations = alternates ? alternations + 1 : 0;
      if (alternations == ALTERNATIONS) {
        log.add(
            Finding.Kind.DUPLICATE_NODE_ID,
            Finding.Mark.of(frame),
            label,
            () -> "two series of heartbeats run through each other");
      }
      regularity += isLike(now, interval) ? 3 : interval == 0 ? 0 : -1;
      period = isLike(now, interval) ? now : alternates ? 0 : period;
      intervalBefore = interval;
      interval = now;
    }
    last = Finding.Mark.of(frame);
  }

  private static boolean isLike(long one, long other) {
    return one > 0 && Math.abs(one - other) <= one / 8;
  }

  void checkSilence(long now, String ending) {
    if (period > 0 && regularity > 0 && now - last.nanos() > LOST * period) {
      log.add(
          Finding.Kind.LOST_HEARTBEAT,
          last,
          label,
          () ->
              "silent for "
                  + FindingLog.span(now - last.nanos())
                  + " after this heartbeat"
                  + ending
                  + "; its period was "
                  + FindingLog.span(period));
    }
  }
}
