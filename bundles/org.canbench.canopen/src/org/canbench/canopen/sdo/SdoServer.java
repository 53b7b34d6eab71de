package org.canbench.canopen.sdo;

import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalLong;
import org.canbench.model.Address;
import org.canbench.transport.Frame;
import org.canbench.transport.Scheduler;
import org.canbench.transport.Timer;
import org.canbench.transport.Transmitter;

/** Answers expedited, segmented and block transfers on one channel. */
public final class SdoServer {
  private static final Duration BLOCK_GAP = Duration.ofMillis(100);

  /**
   * In a block download every frame counts as a segment, so a client that vanished must not hold
   * the channel.
   */
  private static final Duration BLOCK_PATIENCE = Duration.ofSeconds(1);

  /** What the next frame of an open transfer does. */
  @FunctionalInterface
  private interface Step {
    void take(SdoMessage request) throws SdoException;
  }

  private final SdoChannel channel;
  private final Transmitter bus;
  private final Scheduler scheduler;
  private final ObjectStore store;
  private Address address = Address.of(0);
  private Line line = new Line();
  private Frame lastServed;

  public SdoServer(SdoChannel channel, Transmitter bus, Scheduler scheduler, ObjectStore store) {
    this.channel = channel;
    this.bus = bus;
    this.scheduler = scheduler;
    this.store = store;
  }

  /** Forgets a transfer that is under way. */
  public void reset() {
    line.patience.cancel();
    line = new Line();
  }

  public void receive(Frame frame) {
    if (!frame.carries(channel.requestId()) || frame.length() == 0) {
      return;
    }
    SdoMessage request = new SdoMessage(frame);
    boolean repeated = frame.equals(lastServed);
    lastServed = frame;
    try {
      if (request.isAbort()) {
        reset();
      } else if (line.takesAll) {
        line.next.take(request);
      } else if (!request.isWholeRequest()) {
        address = isInitiate(request) ? request.address() : address;
        throw SdoException.refusal(AbortCode.WRONG_LENGTH);
      } else if (isInitiate(request)) {
        reset();
        address = request.address();
        open(request);
      } else if (line.next != null) {
        line.next.take(request);
      } else if (!repeated) {
        // An abort for the double of a closing frame would hit the client's next transfer.
        throw SdoException.refusal(AbortCode.BAD_COMMAND);
      }
    } catch (SdoException e) {
      abort(e.abortCode());
    }
  }

  private void abort(int code) {
    lastServed = null;
    reset();
    line.send(SdoMessage.abort(address, code));
  }

  private static boolean isInitiate(SdoMessage request) {
    return switch (request.request()) {
      case UPLOAD, DOWNLOAD, UNKNOWN -> true;
      case BLOCK_UPLOAD, BLOCK_DOWNLOAD ->
          Blocks.commandOf(request.frame()) == Blocks.INVITE
              || Blocks.commandOf(request.frame()) == Blocks.OFFER;
      default -> false;
    };
  }

  private void open(SdoMessage request) throws SdoException {
    switch (request.request()) {
      case UPLOAD -> upload(store.read(address));
      case DOWNLOAD -> download(request);
      case BLOCK_UPLOAD -> uploadBlocks(request.frame());
      case BLOCK_DOWNLOAD -> downloadBlocks(request.frame());
      default -> throw SdoException.refusal(AbortCode.BAD_COMMAND);
    }
  }

  private void upload(byte[] data) {
    if (!SdoMessage.fitsExpedited(data)) {
      line.next = request -> uploadSegment(request, data, 0);
    }
    line.send(SdoMessage.initiate(SdoMessage.Response.UPLOAD.ordinal(), address, data));
  }

  private void uploadSegment(SdoMessage request, byte[] data, int offset) throws SdoException {
    request.require(SdoMessage.Request.UPLOAD_SEGMENT);
    if (request.toggle() != (offset / SdoMessage.SEGMENT_SIZE % 2 == 1)) {
      throw SdoException.refusal(AbortCode.TOGGLE);
    }
    int end = offset + SdoMessage.SEGMENT_SIZE;
    line.next = end < data.length ? next -> uploadSegment(next, data, end) : null;
    line.send(SdoMessage.segment(data, offset, request.toggle()));
  }

  private void download(SdoMessage request) throws SdoException {
    int typeSize = admit(request.isExpedited() ? OptionalLong.empty() : request.size());
    if (request.isExpedited()) {
      byte[] data = request.expeditedData();
      boolean padded = !request.isSized() && typeSize > 0 && typeSize < data.length;
      store.write(address, padded ? Arrays.copyOf(data, typeSize) : data);
    } else {
      SegmentCollector segments = new SegmentCollector(request.size());
      line.next =
          segment -> {
            segment.require(SdoMessage.Request.DOWNLOAD_SEGMENT);
            keep(segments.add(segment));
            line.send(
                SdoMessage.toggled(
                    SdoMessage.Response.DOWNLOAD_SEGMENT.ordinal(), segment.toggle()));
          };
    }
    line.send(SdoMessage.plain(SdoMessage.Response.DOWNLOAD.ordinal(), address));
  }

  private int admit(OptionalLong size) throws SdoException {
    int typeSize = store.checkWritable(address);
    if (typeSize > 0 && size.orElse(typeSize) != typeSize) {
      throw SdoException.refusal(
          size.getAsLong() > typeSize ? AbortCode.TOO_LONG : AbortCode.TOO_SHORT);
    }
    return typeSize;
  }

  private boolean keep(Optional<byte[]> value) throws SdoException {
    if (value.isPresent()) {
      reset();
      store.write(address, value.get());
    }
    return value.isPresent();
  }

  private void uploadBlocks(Frame invite) throws SdoException {
    int blockSize = Blocks.blockSizeIn(invite, 4);
    byte[] data = store.read(address);
    if (invite.length() > 5 && invite.at(5) > 0 && data.length <= invite.at(5)) {
      upload(data);
      return;
    }
    line.next =
        start -> {
          if (Blocks.commandOf(start.frame()) != Blocks.START) {
            throw SdoException.refusal(AbortCode.BAD_COMMAND);
          }
          BlockSender sender = new BlockSender(line, data, Blocks.offersCrc(invite), start.frame());
          line.next =
              answer -> {
                if (sender.receive(answer.frame())) {
                  reset();
                }
              };
          sender.sendBlock(blockSize);
        };
    line.send(Blocks.offer(address, data.length, true));
  }

  private void downloadBlocks(Frame offer) throws SdoException {
    Blocks.requireLength(offer, 4);
    admit(Blocks.sizeIn(offer));
    BlockReceiver receiver = new BlockReceiver(line, offer, true, Blocks.MOST_SEGMENTS, BLOCK_GAP);
    line.takesAll = true;
    line.next =
        segment -> {
          if (keep(receiver.receive(segment.frame()))) {
            line.send(Blocks.padded(Blocks.CONFIRM));
          }
        };
    line.allow(Duration.ZERO);
    receiver.answer(Blocks.invite(address, Blocks.MOST_SEGMENTS, true));
  }

  /** The state of one transfer. It falls silent when another takes its place. */
  private final class Line implements SdoLine {
    private Step next;
    private boolean takesAll;
    private Timer patience = Timer.NONE;

    @Override
    public void send(byte[] bytes, Runnable whenSent) {
      bus.send(Frame.of(channel.responseId(), bytes), whileCurrent(whenSent));
    }

    @Override
    public Timer after(Duration delay, Runnable action) {
      return scheduler.after(delay, whileCurrent(action));
    }

    @Override
    public void allow(Duration extra) {
      if (takesAll) {
        patience.cancel();
        patience = after(BLOCK_PATIENCE, () -> abort(AbortCode.TIMEOUT.code()));
      }
    }

    private Runnable whileCurrent(Runnable action) {
      return () -> {
        if (line == this) {
          action.run();
        }
      };
    }
  }
}
