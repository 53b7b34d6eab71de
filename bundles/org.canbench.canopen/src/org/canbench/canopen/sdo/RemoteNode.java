package org.canbench.canopen.sdo;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.canbench.canopen.Emergency;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.transport.EventLoop;

/** A master's calls on one node. Each runs the loop until the node has answered. */
public final class RemoteNode {
  /** "save" and "load", as a node wants them before it stores or restores. */
  public static final long SAVE = 0x65766173;

  public static final long LOAD = 0x64616F6C;

  private static final Duration POLL = Duration.ofMillis(20);
  private static final Duration READ_GRACE = Duration.ofMillis(20);
  private static final Duration WRITE_GRACE = Duration.ofMillis(500);
  private static final int SHORT_TRANSFER = 64;
  private static final int EXECUTING = 0xFF;

  /** How an OS command ended. */
  public record CommandResult(int status, Optional<byte[]> reply) {
    public boolean succeeded() {
      return status <= 1;
    }
  }

  /** Lets several users share a node. It runs each transfer when its turn has come. */
  @FunctionalInterface
  public interface Supervisor {
    /** {@code written} is empty for a read. */
    byte[] supervise(Optional<Address> written, Call transfer) throws SdoException;
  }

  /** A transfer from its first frame to its last. */
  @FunctionalInterface
  public interface Call {
    byte[] run() throws SdoException;
  }

  private final SdoClient sdo;
  private final SdoSettings settings;
  private final EventLoop loop;
  private final BooleanSupplier givenUp;
  private final Supervisor supervisor;
  private int attempts = 1;

  /** When {@code givenUp} holds, the transfer under way is aborted. */
  public RemoteNode(SdoClient sdo, EventLoop loop, BooleanSupplier givenUp) {
    this(sdo, sdo.settings(), loop, givenUp, (written, transfer) -> transfer.run());
  }

  public RemoteNode(
      SdoClient sdo,
      SdoSettings settings,
      EventLoop loop,
      BooleanSupplier givenUp,
      Supervisor supervisor) {
    this.sdo = sdo;
    this.settings = settings;
    this.loop = loop;
    this.givenUp = givenUp;
    this.supervisor = supervisor;
  }

  /** The same node, asked a second time when a read gets no answer. */
  public RemoteNode withSecondTries() {
    RemoteNode patient = new RemoteNode(sdo, settings, loop, givenUp, supervisor);
    patient.attempts = 2;
    return patient;
  }

  /** That of the transfer under way. */
  public SdoProgress progress() {
    return sdo.progress();
  }

  /** How many of the node's frames have answered none of our requests. */
  public long strays() {
    return sdo.strays();
  }

  public byte[] read(Address address) throws SdoException {
    return supervisor.supervise(
        Optional.empty(), () -> finish(sdo.upload(address, attempts, settings), READ_GRACE));
  }

  /** Whether the read that has just ended gave its bytes without saying how many of them count. */
  public boolean leftSizeOpen() {
    return sdo.leftSizeOpen();
  }

  /** Takes the low bytes if the node sends more than the type has. */
  public long read(Address address, DataType type) throws SdoException {
    byte[] bytes = read(address);
    if (bytes.length < type.size()) {
      throw new SdoException(
          SdoException.Cause.ABANDONED, AbortCode.TOO_SHORT.code(), Duration.ZERO, 0);
    }
    return type.patternOf(bytes);
  }

  public void write(Address address, byte[] data) throws SdoException {
    supervisor.supervise(
        Optional.of(address), () -> finish(sdo.download(address, data, settings), WRITE_GRACE));
  }

  public void write(Address address, DataType type, long value) throws SdoException {
    write(address, type.bytesOf(value));
  }

  /** A short transfer gets a moment to end, so that the device is not left in the middle of it. */
  private byte[] finish(CompletableFuture<byte[]> transfer, Duration grace) throws SdoException {
    try {
      while (!transfer.isDone() && !givenUp.getAsBoolean()) {
        loop.runUntil(() -> transfer.isDone() || givenUp.getAsBoolean(), settings.timeout());
      }
      if (!transfer.isDone() && sdo.progress().total().orElse(0) <= SHORT_TRANSFER) {
        loop.runUntil(transfer::isDone, grace);
      }
    } finally {
      if (!transfer.isDone()) {
        sdo.cancel();
      }
    }
    return SdoException.valueOf(transfer);
  }

  /**
   * Group 1 is everything, 2 communication, 3 the device profile; the rest are the manufacturer's.
   */
  public void store(int group) throws SdoException {
    write(new Address(0x1010, group), DataType.UNSIGNED32, SAVE);
  }

  /** The defaults take effect at the next reset. */
  public void restoreDefaults(int group) throws SdoException {
    write(new Address(0x1011, group), DataType.UNSIGNED32, LOAD);
  }

  /** Newest first. An entry has the code and two of the manufacturer's bytes, but no register. */
  public List<Emergency> errorHistory() throws SdoException {
    List<Emergency> history = new ArrayList<>();
    long count = read(Address.of(0x1003), DataType.UNSIGNED8);
    for (int sub = 1; sub <= count; sub++) {
      long entry = read(new Address(0x1003, sub), DataType.UNSIGNED32);
      history.add(new Emergency((int) (entry & 0xFFFF), 0, entry >> 16));
    }
    return history;
  }

  public void clearErrorHistory() throws SdoException {
    write(Address.of(0x1003), DataType.UNSIGNED8, 0);
  }

  /**
   * Sends an OS command once, and asks for its status until it has ended. Empty if the time passed
   * first.
   */
  public Optional<CommandResult> execute(byte[] command, Duration time) throws SdoException {
    Duration deadline = loop.now().plus(time);
    write(new Address(0x1023, 1), command);
    do {
      int status = (int) read(new Address(0x1023, 2), DataType.UNSIGNED8);
      if (status != EXECUTING) {
        return Optional.of(
            new CommandResult(
                status,
                status == 1 || status == 3
                    ? Optional.of(read(new Address(0x1023, 3)))
                    : Optional.empty()));
      }
      loop.runUntil(givenUp, POLL);
    } while (loop.now().compareTo(deadline) < 0);
    return Optional.empty();
  }
}
