package org.canbench.canopen.sdo;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.canbench.model.Address;
import org.canbench.transport.Scheduler;
import org.canbench.transport.Timer;

/**
 * One attempt at a transfer: sorts the server's frames into answers and strays, and keeps the time.
 */
final class Exchange implements SdoLine {
  /** The client's side, which outlasts an exchange. */
  interface Owner {
    void send(byte[] bytes, Runnable whenSent);

    void stray();

    /** The server has answered the first request, so all its older replies have passed. */
    void answered();
  }

  private final Address address;
  private final Owner owner;
  private final Scheduler scheduler;
  private final Duration timeout;
  private final CompletableFuture<byte[]> result = new CompletableFuture<>();
  private final Transfer transfer;
  private Timer watchdog = Timer.NONE;
  private Optional<SdoException> suspicion = Optional.empty();
  private int unsent;
  private int strays;
  private boolean opened;

  Exchange(
      Address address,
      Function<SdoLine, Transfer> transfer,
      Owner owner,
      Scheduler scheduler,
      Duration timeout) {
    this.address = address;
    this.owner = owner;
    this.scheduler = scheduler;
    this.timeout = timeout;
    this.transfer = transfer.apply(this);
  }

  CompletableFuture<byte[]> result() {
    return result;
  }

  Transfer transfer() {
    return transfer;
  }

  boolean isOpened() {
    return opened;
  }

  void begin() {
    send(transfer.initiate());
  }

  @Override
  public void send(byte[] bytes, Runnable whenSent) {
    unsent++;
    suspicion = Optional.empty();
    allow(Duration.ZERO);
    owner.send(
        bytes,
        () -> {
          unsent--;
          if (!result.isDone()) {
            allow(Duration.ZERO);
            whenSent.run();
          }
        });
  }

  @Override
  public Timer after(Duration delay, Runnable action) {
    return scheduler.after(
        delay,
        () -> {
          if (!result.isDone()) {
            action.run();
          }
        });
  }

  @Override
  public void allow(Duration extra) {
    watchdog.cancel();
    watchdog =
        scheduler.after(
            timeout.plus(extra),
            () ->
                suspicion.ifPresentOrElse(
                    this::abandon,
                    () -> abort(SdoException.Cause.SILENT, AbortCode.TIMEOUT.code())));
  }

  @Override
  public void passOver() {
    strays++;
    owner.stray();
  }

  /** {@code repeated} says that the server's previous frame was the same. */
  void receive(SdoMessage reply, boolean repeated) {
    if (isStray(reply)) {
      passOver();
      return;
    }
    try {
      if (reply.isAbort()) {
        Blocks.requireLength(reply.frame(), 8);
        if (!opened && reply.address().equals(address)) {
          owner.answered();
        }
        fail(new SdoException(SdoException.Cause.REFUSED, reply.abortCode(), timeout, strays));
      } else {
        accept(reply)
            .ifPresent(
                value -> {
                  watchdog.cancel();
                  result.complete(value);
                });
      }
    } catch (SdoException e) {
      if (repeated && !transfer.isInBlocks() && isOutOfTurn(e)) {
        // A double is followed by the true answer. If none follows, this was the answer, and wrong.
        suspicion = Optional.of(e);
        passOver();
      } else {
        abandon(e);
      }
    }
  }

  private static boolean isOutOfTurn(SdoException fault) {
    return fault.is(AbortCode.TOGGLE) || fault.is(AbortCode.BAD_COMMAND);
  }

  private Optional<byte[]> accept(SdoMessage reply) throws SdoException {
    if (!transfer.isInBlocks() && !reply.isWholeResponse()) {
      throw SdoException.refusal(AbortCode.WRONG_LENGTH);
    }
    if (opened) {
      return transfer.proceed(reply);
    }
    Optional<byte[]> value = transfer.open(reply);
    opened = true;
    owner.answered();
    return value;
  }

  private boolean isStray(SdoMessage reply) {
    if (opened && (transfer.isInBlocks() || reply.isAbort())) {
      // Between segments, servers fill the address of an abort with anything.
      return false;
    }
    if (unsent > 0) {
      return true;
    }
    boolean ours = reply.address().equals(address) || reply.frame().length() < 4;
    return switch (reply.response()) {
      case UPLOAD_SEGMENT, DOWNLOAD_SEGMENT -> !opened;
      case UPLOAD, DOWNLOAD -> opened || !ours;
      default -> !opened && !ours && !(reply.isAbort() && reply.address().index() == 0);
    };
  }

  void abort(SdoException.Cause cause, int code) {
    abort(new SdoException(cause, code, timeout, strays));
  }

  private void abandon(SdoException fault) {
    abort(
        new SdoException(
            SdoException.Cause.ABANDONED, fault.abortCode(), fault.getMessage(), timeout, strays));
  }

  private void abort(SdoException failure) {
    owner.send(SdoMessage.abort(address, failure.abortCode()), () -> {});
    fail(failure);
  }

  private void fail(SdoException failure) {
    watchdog.cancel();
    result.completeExceptionally(failure);
  }
}
