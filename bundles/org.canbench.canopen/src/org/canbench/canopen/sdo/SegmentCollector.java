package org.canbench.canopen.sdo;

import java.io.ByteArrayOutputStream;
import java.util.Optional;
import java.util.OptionalLong;

/** The receiving side of a segmented transfer, in either role. */
final class SegmentCollector {
  private static final int MOST_EMPTY = 100;
  private final ByteArrayOutputStream data = new ByteArrayOutputStream();
  private final OptionalLong size;
  private boolean toggle;
  private int empty;

  SegmentCollector(OptionalLong size) throws SdoException {
    this.size = admit(size);
  }

  static OptionalLong admit(OptionalLong size) throws SdoException {
    if (size.orElse(0) > SdoMessage.MAX_TRANSFER) {
      throw SdoException.refusal(
          AbortCode.OUT_OF_MEMORY,
          "it announced "
              + size.getAsLong()
              + " bytes, and the limit is "
              + (SdoMessage.MAX_TRANSFER >> 20)
              + " MB");
    }
    return size;
  }

  /**
   * Holds the bytes that have come against the size that was announced, or else against the limit.
   */
  static void checkSize(OptionalLong size, int received, boolean complete) throws SdoException {
    if (size.isPresent()
        && (complete ? received != size.getAsLong() : received > size.getAsLong())) {
      throw SdoException.wrongSize(size.getAsLong(), received, complete);
    }
    if (received > SdoMessage.MAX_TRANSFER) {
      throw SdoException.refusal(AbortCode.OUT_OF_MEMORY);
    }
  }

  SdoProgress progress() {
    return new SdoProgress(data.size(), size);
  }

  /** The toggle bit that the next segment must have. */
  boolean toggle() {
    return toggle;
  }

  /** Returns the whole value once the last segment is in. */
  Optional<byte[]> add(SdoMessage segment) throws SdoException {
    if (segment.toggle() != toggle) {
      throw SdoException.refusal(AbortCode.TOGGLE);
    }
    // Empty segments that are not the last could go on for ever.
    if (segment.segmentData().length == 0 && !segment.isLastSegment() && ++empty > MOST_EMPTY) {
      throw SdoException.refusal(AbortCode.TOO_SHORT);
    }
    toggle = !toggle;
    data.writeBytes(segment.segmentData());
    checkSize(size, data.size(), segment.isLastSegment());
    return segment.isLastSegment() ? Optional.of(data.toByteArray()) : Optional.empty();
  }
}
