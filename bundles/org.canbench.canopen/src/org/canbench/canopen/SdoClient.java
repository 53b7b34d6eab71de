package org.canbench.canopen;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.canbench.canopen.SdoMessage.Request;
import org.canbench.canopen.SdoMessage.Response;
import org.canbench.model.Address;
import org.canbench.transport.Frame;
import org.canbench.transport.Scheduler;
import org.canbench.transport.Timer;

/**
 * Reads and writes one server's objects, one transfer at a time. It never repeats a request.
 * Failures complete the future with an {@link SdoException}.
 */
public final class SdoClient {
  private final SdoChannel channel;
  private final Consumer<Frame> bus;
  private final Scheduler scheduler;
  private final Duration timeout;
  private boolean readsConfirmedAsWrites;
  private Transfer transfer;
  private Timer watchdog = Timer.NONE;

  public SdoClient(SdoChannel channel, Consumer<Frame> bus, Scheduler scheduler, Duration timeout) {
    this.channel = channel;
    this.bus = bus;
    this.scheduler = scheduler;
    this.timeout = timeout;
  }

  /** For devices that answer a read with 0x60 and the data. */
  public void acceptReadsConfirmedAsWrites() {
    readsConfirmedAsWrites = true;
  }

  /** The result can be longer than the object's type: some servers always send four bytes. */
  public CompletableFuture<byte[]> upload(Address address) {
    return begin(new Upload(address), SdoMessage.plain(Request.UPLOAD.ordinal(), address));
  }

  public CompletableFuture<byte[]> download(Address address, byte[] data) {
    return begin(
        new Download(address, data.clone()),
        SdoMessage.initiate(Request.DOWNLOAD.ordinal(), address, data));
  }

  /** Aborts the transfer under way, if there is one. */
  public void cancel() {
    if (transfer != null) {
      abort(SdoException.Cause.ABANDONED, AbortCode.GENERAL.code());
    }
  }

  public void receive(Frame frame) {
    if (transfer == null || !frame.carries(channel.responseId()) || frame.length() == 0) {
      return;
    }
    SdoMessage reply = new SdoMessage(frame);
    if (!reply.isWholeResponse()) {
      abort(SdoException.Cause.ABANDONED, AbortCode.WRONG_LENGTH.code());
    } else if (isStale(reply)) {
      return;
    } else if (reply.response() == Response.ABORT) {
      end().completeExceptionally(new SdoException(SdoException.Cause.REFUSED, reply.abortCode()));
    } else {
      try {
        transfer.accept(reply);
      } catch (SdoException e) {
        abort(SdoException.Cause.ABANDONED, e.abortCode());
      }
    }
  }

  /** A late answer to an earlier transfer must neither end this one nor become its value. */
  private boolean isStale(SdoMessage reply) {
    boolean ours = reply.address().equals(transfer.address);
    return switch (reply.response()) {
      case UPLOAD, DOWNLOAD -> !ours || transfer.opened;
      case UPLOAD_SEGMENT, DOWNLOAD_SEGMENT -> !transfer.opened;
      // Between segments, servers fill the address of an abort with anything.
      case ABORT -> !ours && !transfer.opened && reply.address().index() != 0;
      default -> false;
    };
  }

  private CompletableFuture<byte[]> begin(Transfer next, byte[] request) {
    if (transfer != null) {
      throw new IllegalStateException(
          "the transfer of " + transfer.address + " is still under way");
    }
    transfer = next;
    request(request);
    return next.result;
  }

  private void request(byte[] bytes) {
    watchdog.cancel();
    watchdog =
        scheduler.after(timeout, () -> abort(SdoException.Cause.SILENT, AbortCode.TIMEOUT.code()));
    bus.accept(Frame.of(channel.requestId(), bytes));
  }

  private void abort(SdoException.Cause cause, int code) {
    bus.accept(Frame.of(channel.requestId(), SdoMessage.abort(transfer.address, code)));
    end().completeExceptionally(new SdoException(cause, code));
  }

  private CompletableFuture<byte[]> end() {
    watchdog.cancel();
    CompletableFuture<byte[]> result = transfer.result;
    transfer = null;
    return result;
  }

  private static void expect(SdoMessage reply, Response response) throws SdoException {
    if (reply.response() != response) {
      throw SdoException.refusal(AbortCode.BAD_COMMAND);
    }
  }

  private abstract static class Transfer {
    final Address address;
    final CompletableFuture<byte[]> result = new CompletableFuture<>();
    boolean opened;

    Transfer(Address address) {
      this.address = address;
    }

    abstract void accept(SdoMessage reply) throws SdoException;
  }

  private final class Upload extends Transfer {
    private SegmentCollector segments;

    Upload(Address address) {
      super(address);
    }

    @Override
    void accept(SdoMessage reply) throws SdoException {
      Optional<byte[]> value = Optional.empty();
      if (opened) {
        expect(reply, Response.UPLOAD_SEGMENT);
        value = segments.add(reply);
      } else if (readsConfirmedAsWrites && reply.response() == Response.DOWNLOAD) {
        value = Optional.of(reply.expeditedData());
      } else {
        expect(reply, Response.UPLOAD);
        if (reply.isExpedited()) {
          value = Optional.of(reply.expeditedData());
        } else {
          segments = new SegmentCollector(reply.size());
          opened = true;
        }
      }
      if (value.isPresent()) {
        end().complete(value.get());
      } else {
        request(SdoMessage.toggled(Request.UPLOAD_SEGMENT.ordinal(), segments.toggle()));
      }
    }
  }

  private final class Download extends Transfer {
    private final byte[] data;
    private int sent;
    private boolean toggle;

    Download(Address address, byte[] data) {
      super(address);
      this.data = data;
    }

    @Override
    void accept(SdoMessage reply) throws SdoException {
      expect(reply, opened ? Response.DOWNLOAD_SEGMENT : Response.DOWNLOAD);
      if (opened && reply.toggle() != toggle) {
        throw SdoException.refusal(AbortCode.TOGGLE);
      }
      if (opened ? sent >= data.length : SdoMessage.fitsExpedited(data)) {
        end().complete(data);
        return;
      }
      toggle = opened && !toggle;
      opened = true;
      int offset = sent;
      sent += SdoMessage.SEGMENT_SIZE;
      request(SdoMessage.segment(data, offset, toggle));
    }
  }
}
