package org.canbench.canopen;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import org.canbench.canopen.SdoMessage.Request;
import org.canbench.canopen.SdoMessage.Response;
import org.canbench.model.Address;
import org.canbench.transport.Frame;

/** Answers expedited and segmented transfers on one channel. */
public final class SdoServer {
  private final SdoChannel channel;
  private final Consumer<Frame> bus;
  private final ObjectStore store;
  private Address address = Address.of(0);
  private SegmentCollector incoming;
  private byte[] outgoing;
  private int sent;

  public SdoServer(SdoChannel channel, Consumer<Frame> bus, ObjectStore store) {
    this.channel = channel;
    this.bus = bus;
    this.store = store;
  }

  /** Forgets a transfer that is under way. */
  public void reset() {
    incoming = null;
    outgoing = null;
  }

  public void receive(Frame frame) {
    if (!frame.carries(channel.requestId()) || frame.length() == 0) {
      return;
    }
    SdoMessage request = new SdoMessage(frame);
    if (request.request() == Request.ABORT) {
      reset();
      return;
    }
    if (request.request() != Request.DOWNLOAD_SEGMENT
        && request.request() != Request.UPLOAD_SEGMENT) {
      reset();
      address = request.address();
    }
    byte[] response;
    try {
      response = answer(request);
    } catch (SdoException e) {
      reset();
      response = SdoMessage.abort(address, e.abortCode());
    }
    bus.accept(Frame.of(channel.responseId(), response));
  }

  private byte[] answer(SdoMessage request) throws SdoException {
    if (!request.isWholeRequest()) {
      throw SdoException.refusal(AbortCode.WRONG_LENGTH);
    }
    return switch (request.request()) {
      case UPLOAD -> openUpload();
      case UPLOAD_SEGMENT -> uploadSegment(request);
      case DOWNLOAD -> openDownload(request);
      case DOWNLOAD_SEGMENT -> downloadSegment(request);
      default -> throw SdoException.refusal(AbortCode.BAD_COMMAND);
    };
  }

  private byte[] openUpload() throws SdoException {
    byte[] data = store.read(address);
    if (!SdoMessage.fitsExpedited(data)) {
      outgoing = data;
      sent = 0;
    }
    return SdoMessage.initiate(Response.UPLOAD.ordinal(), address, data);
  }

  private byte[] uploadSegment(SdoMessage request) throws SdoException {
    if (outgoing == null) {
      throw SdoException.refusal(AbortCode.BAD_COMMAND);
    }
    if (request.toggle() != (sent / SdoMessage.SEGMENT_SIZE % 2 == 1)) {
      throw SdoException.refusal(AbortCode.TOGGLE);
    }
    byte[] segment = SdoMessage.segment(outgoing, sent, request.toggle());
    sent += SdoMessage.SEGMENT_SIZE;
    if (sent >= outgoing.length) {
      reset();
    }
    return segment;
  }

  private byte[] openDownload(SdoMessage request) throws SdoException {
    int typeSize = store.checkWritable(address);
    if (request.isExpedited()) {
      byte[] data = request.expeditedData();
      boolean padded = !request.isSized() && typeSize > 0 && typeSize < data.length;
      store.write(address, padded ? Arrays.copyOf(data, typeSize) : data);
    } else {
      incoming = new SegmentCollector(request.size());
    }
    return SdoMessage.plain(Response.DOWNLOAD.ordinal(), address);
  }

  private byte[] downloadSegment(SdoMessage request) throws SdoException {
    if (incoming == null) {
      throw SdoException.refusal(AbortCode.BAD_COMMAND);
    }
    Optional<byte[]> value = incoming.add(request);
    if (value.isPresent()) {
      reset();
      store.write(address, value.get());
    }
    return SdoMessage.toggled(Response.DOWNLOAD_SEGMENT.ordinal(), request.toggle());
  }
}
