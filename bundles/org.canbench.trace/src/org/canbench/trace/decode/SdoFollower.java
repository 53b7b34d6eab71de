package org.canbench.trace.decode;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Optional;
import org.canbench.canopen.sdo.SdoMessage;
import org.canbench.model.Address;
import org.canbench.trace.Identifier;
import org.canbench.trace.TraceFrame;

/** Puts the transfers on one SDO channel back together. */
final class SdoFollower {
  private static final long PATIENCE = 1_000_000_000;
  private static final int ABORT = 0x80;

  private enum Phase {
    IDLE,
    OPENING,
    SEGMENTS,
    BLOCKS,
    BLOCKS_ENDING,
    BLOCKS_CLOSING
  }

  private final TracedNode node;
  private final FindingLog log;
  private final ByteArrayOutputStream segments = new ByteArrayOutputStream();
  private BlockCollector blocks;
  private Optional<byte[]> value = Optional.empty();
  private Phase phase = Phase.IDLE;
  private Address address = Address.of(0);
  private boolean writes;
  private boolean toggle;
  private boolean lastSegment;
  private boolean checksum;
  private Finding.Mark opening;
  private Finding.Mark waiting;
  private boolean answered;
  private long lastAnswer;

  SdoFollower(TracedNode node, FindingLog log) {
    this.node = node;
    this.log = log;
  }

  Route route(Identifier identifier, boolean requests) {
    return frame -> {
      SdoStep step =
          frame.kind != TraceFrame.Kind.DATA || frame.length == 0
              ? SdoStep.TOO_SHORT
              : requests ? request(frame) : response(frame);
      Meaning meaning = node.sdoMeaning(identifier, step, writes, address);
      report(step, meaning, frame);
      return meaning;
    };
  }

  private void report(SdoStep step, Meaning meaning, DecodedFrame frame) {
    Finding.Kind kind =
        switch (step) {
          case REFUSED, GIVEN_UP -> Finding.Kind.ABORTED_SDO;
          case WRONG_TOGGLE -> Finding.Kind.TOGGLE_ERROR;
          case WRONG_CRC -> Finding.Kind.CRC_ERROR;
          case REPEATED -> Finding.Kind.DUPLICATE_NODE_ID;
          default -> null;
        };
    if (kind != null) {
      frame.meaning = meaning;
      log.add(kind, Finding.Mark.of(frame), meaning.label(), frame::text);
    } else if (step == SdoStep.DONE) {
      node.transferred(address, frame.payload, writes);
    }
  }

  private SdoStep request(DecodedFrame frame) {
    answered = false;
    if (writes && isSegment(frame)) {
      blocks.add(frame);
      return SdoStep.BLOCK_SEGMENT;
    }
    SdoMessage message = new SdoMessage(frame.toFrame());
    if (!message.isWholeRequest()) {
      return SdoStep.TOO_SHORT;
    }
    return switch (message.request()) {
      case UPLOAD -> open(frame, message, false, SdoStep.ASK);
      case DOWNLOAD ->
          open(frame, message, true, message.isExpedited() ? SdoStep.GIVE : SdoStep.ANNOUNCE);
      case UPLOAD_SEGMENT, DOWNLOAD_SEGMENT -> requestSegment(frame, message);
      case BLOCK_DOWNLOAD ->
          (frame.at(0) & 1) == 0
              ? open(frame, message, true, SdoStep.ANNOUNCE_BLOCKS)
              : endBlocks(frame);
      case BLOCK_UPLOAD ->
          (frame.at(0) & 3) == 0
              ? open(frame, message, false, SdoStep.ANNOUNCE_BLOCKS)
              : steerBlocks(frame);
      case ABORT -> {
        reportUnanswered();
        yield abort(frame, message, SdoStep.GIVEN_UP);
      }
      case UNKNOWN -> SdoStep.UNKNOWN;
    };
  }

  private boolean isSegment(DecodedFrame frame) {
    return phase == Phase.BLOCKS && frame.at(0) != ABORT && !blocks.endsWithoutSegment(frame);
  }

  private SdoStep open(DecodedFrame frame, SdoMessage message, boolean writing, SdoStep step) {
    reportUnanswered();
    begin(message, writing);
    opening = Finding.Mark.of(frame);
    waiting = opening;
    checksum = (frame.at(0) & 4) != 0;
    value = step == SdoStep.GIVE ? Optional.of(message.expeditedData()) : Optional.empty();
    lastSegment = step == SdoStep.GIVE;
    return step;
  }

  private void begin(SdoMessage message, boolean writing) {
    phase = Phase.OPENING;
    address = message.address();
    writes = writing;
    toggle = false;
    opening = null;
    value = Optional.empty();
    lastSegment = true;
    segments.reset();
  }

  private void reportUnanswered() {
    boolean probe = !writes && address.index() == 0x1000 && !node.liveness.hasBeenHeard();
    if (waiting != null && (!probe || log.admitsAbsent(waiting, node.label()))) {
      log.add(
          Finding.Kind.UNANSWERED_SDO,
          waiting,
          node.label(),
          () ->
              "no answer to the "
                  + (writes ? "write of " : "read of ")
                  + node.values().nameOf(address));
    }
    waiting = null;
  }

  /** A request at the very end of a trace may have been answered after it. */
  void finish(long end) {
    if (waiting != null && end - waiting.nanos() > PATIENCE) {
      reportUnanswered();
    }
  }

  private SdoStep requestSegment(DecodedFrame frame, SdoMessage message) {
    if (phase != Phase.SEGMENTS
        || writes != (message.request() == SdoMessage.Request.DOWNLOAD_SEGMENT)) {
      return SdoStep.STRAY;
    }
    boolean again = waiting != null;
    reportUnanswered();
    waiting = Finding.Mark.of(frame);
    if (message.toggle() != toggle) {
      return SdoStep.WRONG_TOGGLE;
    }
    if (writes && !again) {
      collect(message);
    }
    return writes ? SdoStep.SEGMENT : SdoStep.GO_ON;
  }

  private void collect(SdoMessage message) {
    if (segments.size() <= SdoMessage.MAX_TRANSFER) {
      segments.writeBytes(message.segmentData());
    }
    lastSegment = message.isLastSegment();
    value =
        lastSegment && segments.size() <= SdoMessage.MAX_TRANSFER
            ? Optional.of(segments.toByteArray())
            : Optional.empty();
  }

  private SdoStep response(DecodedFrame frame) {
    if (!writes && isSegment(frame)) {
      waiting = null;
      blocks.add(frame);
      return SdoStep.BLOCK_SEGMENT;
    }
    SdoMessage message = new SdoMessage(frame.toFrame());
    if (!message.isWholeResponse()) {
      return SdoStep.TOO_SHORT;
    }
    // The command's kind and the object are the same when two devices answer; the value need not
    // be.
    if (answered && ((frame.head() ^ lastAnswer) & 0xFFFFFFF0L) == 0) {
      return SdoStep.REPEATED;
    }
    answered = waiting != null;
    lastAnswer = frame.head();
    if (answered && phase == Phase.OPENING && message.address().equals(address)) {
      log.confirmCanopen();
    }
    SdoStep step =
        switch (message.response()) {
          case UPLOAD, DOWNLOAD -> confirm(frame, message);
          case UPLOAD_SEGMENT, DOWNLOAD_SEGMENT -> confirmSegment(frame, message);
          case BLOCK_UPLOAD -> (frame.at(0) & 1) == 0 ? acceptBlocks(frame) : endBlocks(frame);
          case BLOCK_DOWNLOAD -> (frame.at(0) & 3) == 0 ? acceptBlocks(frame) : steerBlocks(frame);
          case ABORT -> abort(frame, message, SdoStep.REFUSED);
          case UNKNOWN -> SdoStep.UNKNOWN;
        };
    waiting = null;
    return step;
  }

  private SdoStep confirm(DecodedFrame frame, SdoMessage message) {
    boolean upload = message.response() == SdoMessage.Response.UPLOAD;
    boolean expected = phase == Phase.OPENING && message.address().equals(address);
    if (expected && !upload && !writes && node.confirmsReadsAsWrites()) {
      value = Optional.of(Arrays.copyOfRange(frame.data, 4, Math.max(4, frame.length)));
      return done(frame);
    }
    if (!expected || writes == upload) {
      reportUnanswered();
      begin(message, !upload);
    }
    if (upload) {
      lastSegment = message.isExpedited();
      value = lastSegment ? Optional.of(message.expeditedData()) : Optional.empty();
    }
    if (lastSegment) {
      return done(frame);
    }
    phase = Phase.SEGMENTS;
    return upload ? SdoStep.ANNOUNCE : SdoStep.GO_ON;
  }

  private SdoStep confirmSegment(DecodedFrame frame, SdoMessage message) {
    if (phase != Phase.SEGMENTS
        || writes != (message.response() == SdoMessage.Response.DOWNLOAD_SEGMENT)) {
      return SdoStep.STRAY;
    }
    if (message.toggle() != toggle) {
      return SdoStep.WRONG_TOGGLE;
    }
    toggle = !toggle;
    if (!writes) {
      collect(message);
    }
    return lastSegment ? done(frame) : writes ? SdoStep.GO_ON : SdoStep.SEGMENT;
  }

  private SdoStep acceptBlocks(DecodedFrame frame) {
    if (phase != Phase.OPENING) {
      return SdoStep.STRAY;
    }
    checksum &= (frame.at(0) & 4) != 0;
    blocks = new BlockCollector();
    phase = Phase.BLOCKS;
    return SdoStep.GO_ON;
  }

  /** What the receiver of blocks says: start, acknowledge or confirm. */
  private SdoStep steerBlocks(DecodedFrame frame) {
    int command = frame.at(0) & 3;
    if (phase == Phase.BLOCKS && command != 1) {
      phase =
          command == 2 && frame.length > 1 && blocks.acknowledge(frame.at(1) & 0x7F)
              ? Phase.BLOCKS_ENDING
              : phase;
      return SdoStep.GO_ON;
    }
    return phase == Phase.BLOCKS_CLOSING && command == 1 ? done(frame) : SdoStep.STRAY;
  }

  private SdoStep endBlocks(DecodedFrame frame) {
    if (phase != Phase.BLOCKS_ENDING
        && !(phase == Phase.BLOCKS && blocks.endsWithoutSegment(frame))) {
      return SdoStep.STRAY;
    }
    phase = Phase.BLOCKS_CLOSING;
    value = blocks.content(frame.at(0) >> 2 & 7);
    if (checksum
        && value
            .filter(data -> SdoMessage.crcOf(data) != (frame.head() >> 8 & 0xFFFF))
            .isPresent()) {
      value = Optional.empty();
      return SdoStep.WRONG_CRC;
    }
    return SdoStep.BLOCK_END;
  }

  private SdoStep abort(DecodedFrame frame, SdoMessage message, SdoStep step) {
    if (phase == Phase.IDLE) {
      begin(message, writes);
    }
    close(frame);
    return step;
  }

  private SdoStep done(DecodedFrame frame) {
    close(frame);
    value.ifPresent(data -> frame.payload = data);
    return value.isPresent() ? SdoStep.DONE : SdoStep.DONE_UNSEEN;
  }

  private void close(DecodedFrame frame) {
    phase = Phase.IDLE;
    frame.latency = opening == null ? DecodedFrame.NO_LATENCY : frame.nanos - opening.nanos();
  }
}
