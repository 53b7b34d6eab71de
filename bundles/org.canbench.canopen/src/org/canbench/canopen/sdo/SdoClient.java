package org.canbench.canopen.sdo;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.canbench.model.Address;
import org.canbench.transport.Frame;
import org.canbench.transport.Scheduler;
import org.canbench.transport.Transmitter;

/**
 * Reads and writes one server's objects. Transfers wait their turn, and no write is ever repeated.
 * Failures complete the future with an {@link SdoException}.
 *
 * <p>SDO numbers no request, so a late answer looks like the next one for the same object. While
 * one may be on its way, the client first reads another object: a server answers in order, so that
 * answer is a fence behind it.
 */
public final class SdoClient {
  private static final List<Address> FENCES =
      List.of(Address.of(0x1000), Address.of(0x1001), Address.of(0x1018), new Address(0x1018, 1));

  private record Job(
      Address address,
      boolean reads,
      Function<SdoLine, Transfer> transfer,
      int attempts,
      Duration timeout,
      CompletableFuture<byte[]> result) {}

  private final SdoChannel channel;
  private final Transmitter bus;
  private final Scheduler scheduler;
  private final SdoSettings settings;
  private final Queue<Job> jobs = new ArrayDeque<>();
  private final Set<Address> doubtful = new HashSet<>();
  private final Exchange.Owner owner = new Side();
  private boolean allDoubtful;
  private boolean readsConfirmedAsWrites;
  private Exchange exchange;
  private Frame lastReply;
  private int fences;
  private long strays;

  public SdoClient(SdoChannel channel, Transmitter bus, Scheduler scheduler, SdoSettings settings) {
    this.channel = channel;
    this.bus = bus;
    this.scheduler = scheduler;
    this.settings = settings;
  }

  /** For devices that answer a read with 0x60 and the data. */
  public void acceptReadsConfirmedAsWrites() {
    readsConfirmedAsWrites = true;
  }

  public SdoSettings settings() {
    return settings;
  }

  /** The result can be longer than the object's type: some servers always send four bytes. */
  public CompletableFuture<byte[]> upload(Address address) {
    return upload(address, 1);
  }

  /** Asks again if the server stays silent, up to so many times in all. */
  public CompletableFuture<byte[]> upload(Address address, int attempts) {
    return upload(address, attempts, settings);
  }

  CompletableFuture<byte[]> upload(Address address, int attempts, SdoSettings wanted) {
    return enqueue(
        new Job(
            address,
            true,
            line -> new Upload(line, address, wanted, readsConfirmedAsWrites),
            attempts,
            wanted.timeout(),
            new CompletableFuture<>()));
  }

  public CompletableFuture<byte[]> download(Address address, byte[] data) {
    return download(address, data, settings);
  }

  CompletableFuture<byte[]> download(Address address, byte[] data, SdoSettings wanted) {
    byte[] copy = data.clone();
    return enqueue(
        new Job(
            address,
            false,
            line -> new Download(line, address, copy, wanted),
            1,
            wanted.timeout(),
            new CompletableFuture<>()));
  }

  /** Aborts the transfer under way, and drops those that wait. */
  public void cancel() {
    List<Job> dropped = List.copyOf(jobs);
    jobs.clear();
    if (exchange != null) {
      exchange.abort(SdoException.Cause.ABANDONED, AbortCode.GENERAL.code());
    }
    dropped.forEach(
        job ->
            job.result()
                .completeExceptionally(
                    new SdoException(
                        SdoException.Cause.ABANDONED,
                        AbortCode.GENERAL.code(),
                        settings.timeout(),
                        0)));
  }

  public SdoProgress progress() {
    return exchange == null ? SdoProgress.NONE : exchange.transfer().progress();
  }

  /** How many of the server's frames have answered none of our requests. */
  public long strays() {
    return strays;
  }

  boolean leftSizeOpen() {
    SdoMessage reply = new SdoMessage(lastReply);
    return reply.response() == SdoMessage.Response.DOWNLOAD
        || reply.response() == SdoMessage.Response.UPLOAD
            && reply.isExpedited()
            && !reply.isSized();
  }

  public void receive(Frame frame) {
    if (frame.carries(channel.responseId()) && frame.length() > 0) {
      boolean repeated = frame.equals(lastReply);
      lastReply = frame;
      if (exchange == null) {
        owner.stray();
      } else {
        exchange.receive(new SdoMessage(frame), repeated);
      }
    }
  }

  private CompletableFuture<byte[]> enqueue(Job job) {
    jobs.add(job);
    startNext();
    return job.result();
  }

  private void startNext() {
    Job job = jobs.peek();
    if (job == null || exchange != null) {
      return;
    }
    if (!allDoubtful && !doubtful.contains(job.address())) {
      attempt(job, 1);
      return;
    }
    Address fence = fenceFor(job.address());
    run(
        job,
        fence,
        line -> new Upload(line, fence, SdoSettings.DEFAULT, readsConfirmedAsWrites),
        (value, failure) -> {
          // A write goes out in any case: it may be the one that switches the output off.
          if (job.reads() && failure != null && failure.kind() == SdoException.Cause.SILENT) {
            finish(job, null, failure);
          } else {
            attempt(job, 1);
          }
        });
  }

  private Address fenceFor(Address wanted) {
    List<Address> others = FENCES.stream().filter(fence -> !fence.equals(wanted)).toList();
    return others.stream()
        .filter(fence -> !doubtful.contains(fence))
        .findFirst()
        .orElseGet(() -> others.get(fences++ % others.size()));
  }

  /**
   * A late answer to the first attempt serves the second as well, so no fence lies between them.
   */
  private void attempt(Job job, int number) {
    run(
        job,
        job.address(),
        job.transfer(),
        (value, failure) -> {
          if (number > 1) {
            doubtful.add(job.address());
          }
          if (failure != null
              && failure.kind() == SdoException.Cause.SILENT
              && number < job.attempts()
              && !allDoubtful) {
            attempt(job, number + 1);
          } else {
            finish(job, value, failure);
          }
        });
  }

  private void run(
      Job job,
      Address address,
      Function<SdoLine, Transfer> transfer,
      BiConsumer<byte[], SdoException> then) {
    Exchange started = new Exchange(address, transfer, owner, scheduler, job.timeout());
    exchange = started;
    started
        .result()
        .whenComplete(
            (value, error) -> {
              exchange = null;
              SdoException failure = (SdoException) error;
              if (failure != null
                  && (failure.kind() != SdoException.Cause.REFUSED || started.isOpened())) {
                doubtful.add(address);
                // Left-over segments of a block can look like any reply.
                allDoubtful |= started.transfer().isInBlocks();
              }
              if (jobs.peek() == job) {
                then.accept(value, failure);
              }
            });
    started.begin();
  }

  private void finish(Job job, byte[] value, SdoException failure) {
    jobs.remove();
    if (failure == null) {
      job.result().complete(value);
    } else {
      job.result().completeExceptionally(failure);
    }
    startNext();
  }

  private final class Side implements Exchange.Owner {
    @Override
    public void send(byte[] bytes, Runnable whenSent) {
      bus.send(Frame.of(channel.requestId(), bytes), whenSent);
    }

    @Override
    public void stray() {
      strays++;
      // Where one came, another may follow. The bound keeps noise from filling the memory.
      allDoubtful |= doubtful.size() > 100;
      if (!allDoubtful) {
        doubtful.add(new SdoMessage(lastReply).address());
      }
    }

    @Override
    public void answered() {
      doubtful.clear();
      allDoubtful = false;
    }
  }
}
