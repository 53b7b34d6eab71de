package org.canbench.runner.engine;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Predicate;
import org.canbench.connection.BusOwner;
import org.canbench.connection.Inbox;
import org.canbench.device.value.Quantity;
import org.canbench.transport.Frame;

/** One task's frames on one bus, with failures in the user's words. */
record BusAccess(BusOwner owner, Pacer pacer) {
  /** Returns once the frame has left. */
  void send(Frame frame) {
    String name = owner.bus().name();
    Optional<String> objection = owner.objectionTo(frame);
    if (objection.isPresent()) {
      throw TestEnded.commandFailed(objection.get());
    }
    pacer.waited();
    boolean sent = owner.sendAndWait(frame, pacer::isOver);
    pacer.waited();
    if (!sent) {
      requireWhole();
      throw TestEnded.commandFailed(
          "the frame could not be sent: the bus " + name + " is overloaded");
    }
  }

  /** A teardown goes on while a bus is broken, so only the commands for that bus fail. */
  void requireWhole() {
    if (owner.fault().isPresent()) {
      throw TestEnded.commandFailed(
          "the bus " + owner.bus().name() + " failed: " + owner.fault().get());
    }
  }

  /**
   * The next frame that passes both tests and arrives in time.
   *
   * @param kind is asked when a frame arrives, and must not wait
   * @param content may wait, as for a scale; frames that come meanwhile are kept
   */
  Frame next(Predicate<Frame> kind, Predicate<Frame> content, Duration timeout, String complaint) {
    Duration deadline = pacer.now().plus(timeout);
    try (Inbox inbox = new Inbox(owner, kind)) {
      while (pacer.waitUntil(inbox::hasFrame, deadline.minus(pacer.now()))) {
        Inbox.Arrival arrival = inbox.take();
        if (arrival.time().compareTo(deadline) > 0) {
          break;
        } else if (content.test(arrival.frame())) {
          return arrival.frame();
        }
      }
    }
    requireWhole();
    throw TestEnded.silence(complaint + " within " + Quantity.of(timeout));
  }
}
