package org.canbench.trace;

import java.io.ByteArrayOutputStream;
import java.util.Optional;
import org.canbench.canopen.AbortCode;
import org.canbench.canopen.SdoChannel;
import org.canbench.canopen.SdoMessage;
import org.canbench.model.Address;
import org.canbench.transport.Frame;

/** Follows the transfers on one SDO channel. */
final class SdoDecoder {
  private final SdoChannel channel;
  private final SeenValues seen;
  private final ByteArrayOutputStream segments = new ByteArrayOutputStream();
  private Address address = Address.of(0);

  SdoDecoder(SdoChannel channel, SeenValues seen) {
    this.channel = channel;
    this.seen = seen;
  }

  Optional<String> decode(Frame frame) {
    boolean request = frame.carries(channel.requestId());
    if (!request && !frame.carries(channel.responseId())) {
      return Optional.empty();
    }
    SdoMessage message = new SdoMessage(frame);
    if (frame.length() == 0 || !(request ? message.isWholeRequest() : message.isWholeResponse())) {
      return Optional.of("too short");
    }
    return Optional.of(request ? request(message) : response(message));
  }

  private String request(SdoMessage message) {
    return switch (message.request()) {
      case UPLOAD -> "read " + seen.nameOf(message.address());
      case DOWNLOAD -> "write " + open(message);
      case DOWNLOAD_SEGMENT -> segment(message);
      case UPLOAD_SEGMENT -> "next segment";
      case ABORT -> "gave up on " + abort(message);
      case BLOCK_UPLOAD, BLOCK_DOWNLOAD -> "block transfer";
      case UNKNOWN -> "unknown command";
    };
  }

  private String response(SdoMessage message) {
    return switch (message.response()) {
      case UPLOAD -> open(message);
      case DOWNLOAD -> "ok";
      case UPLOAD_SEGMENT -> segment(message);
      case DOWNLOAD_SEGMENT -> "segment ok";
      case ABORT -> "refused " + abort(message);
      case BLOCK_UPLOAD, BLOCK_DOWNLOAD -> "block transfer";
      case UNKNOWN -> "unknown command";
    };
  }

  private String open(SdoMessage message) {
    address = message.address();
    segments.reset();
    if (message.isExpedited()) {
      return seen.describe(address, message.expeditedData());
    }
    return seen.nameOf(address)
        + (message.size().isPresent() ? ", " + message.size().getAsLong() + " bytes" : "")
        + " in segments";
  }

  private String segment(SdoMessage message) {
    segments.writeBytes(message.segmentData());
    return message.isLastSegment() ? seen.describe(address, segments.toByteArray()) : "segment";
  }

  private String abort(SdoMessage message) {
    return seen.nameOf(message.address()) + ": " + AbortCode.describe(message.abortCode());
  }
}
