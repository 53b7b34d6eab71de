package org.canbench.canopen.sdo;

import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.canbench.transport.Frame;
import org.canbench.transport.Timer;

/** The side of a block transfer that collects the data, in either role. */
final class BlockReceiver {
  private final SdoLine line;
  private final OptionalLong size;
  private final boolean crc;
  private final int blockSize;
  private final Duration gap;
  private final ByteArrayOutputStream data = new ByteArrayOutputStream();
  private Timer gapTimer = Timer.NONE;
  private Frame previous;
  private int inOrder;
  private int fruitless;
  private boolean hasSegment;
  private boolean hasLast;
  private boolean answering;
  private boolean awaitsFirst;

  /**
   * Takes the frame that offered the data.
   *
   * @param gap after so long a pause, the rest of a block counts as lost
   */
  BlockReceiver(SdoLine line, Frame offer, boolean crcWanted, int blockSize, Duration gap)
      throws SdoException {
    this.line = line;
    this.blockSize = blockSize;
    this.gap = gap;
    previous = offer;
    crc = crcWanted && Blocks.offersCrc(offer);
    size = SegmentCollector.admit(Blocks.sizeIn(offer));
  }

  SdoProgress progress() {
    return new SdoProgress(Math.min(data.size(), size.orElse(Long.MAX_VALUE)), size);
  }

  /** Sends a frame that the sender waits for. What comes before it has left is no answer. */
  void answer(byte[] bytes) {
    answering = true;
    line.send(bytes, () -> answering = false);
  }

  /** Returns the value once it is whole and checked. The caller confirms it. */
  Optional<byte[]> receive(Frame frame) throws SdoException {
    boolean repeated = frame.equals(previous);
    previous = frame;
    if (answering) {
      line.passOver();
    } else if (endsEmptyValue(frame)) {
      return Optional.of(new byte[0]);
    } else if (hasLast) {
      try {
        return Optional.of(finish(frame));
      } catch (SdoException e) {
        // An end can have the very bytes of the last segment, so only one that fails is a double.
        if (!repeated) {
          throw e;
        }
        line.passOver();
      }
    } else {
      segment(frame, repeated);
    }
    return Optional.empty();
  }

  /**
   * Some senders have one empty segment for no bytes. Others, such as Lely, go straight to the end.
   */
  private boolean endsEmptyValue(Frame frame) {
    return !hasSegment
        && size.orElse(0) == 0
        && Blocks.commandOf(frame) == Blocks.END
        && IntStream.range(1, frame.length()).allMatch(i -> frame.at(i) == 0);
  }

  private void segment(Frame frame, boolean repeated) throws SdoException {
    int number = frame.at(0) & ~Blocks.LAST;
    boolean last = number != frame.at(0);
    boolean fits = number == inOrder + 1 && (frame.length() == 8 || last && isAnnouncedRest(frame));
    if (!fits && (repeated || awaitsFirst)) {
      line.passOver();
      return;
    }
    hasSegment = true;
    if (number > blockSize || number == 0 || fruitless > Blocks.FRUITLESS_BLOCKS) {
      throw SdoException.refusal(AbortCode.SEQUENCE);
    }
    if (fits) {
      SegmentCollector.checkSize(size, data.size(), false);
      data.writeBytes(Arrays.copyOfRange(frame.data(), 1, 8));
      inOrder++;
      hasLast = last;
      awaitsFirst = false;
    }
    line.allow(Duration.ZERO);
    gapTimer.cancel();
    if (last || number == blockSize) {
      acknowledge();
    } else {
      gapTimer =
          line.after(
              gap,
              () -> {
                // If the rest was only late, it must not be acknowledged a second time.
                awaitsFirst = true;
                acknowledge();
              });
    }
  }

  private boolean isAnnouncedRest(Frame frame) {
    return data.size() + frame.length() - 1 >= size.orElse(Long.MAX_VALUE);
  }

  private void acknowledge() {
    int good = inOrder;
    fruitless = good == 0 ? fruitless + 1 : 0;
    inOrder = 0;
    answer(Blocks.padded(Blocks.ACKNOWLEDGE, good, blockSize));
  }

  private byte[] finish(Frame end) throws SdoException {
    if (Blocks.commandOf(end) != Blocks.END) {
      throw SdoException.refusal(AbortCode.BAD_COMMAND);
    }
    byte[] value = Arrays.copyOf(data.toByteArray(), data.size() - (end.at(0) >> 2 & 7));
    SegmentCollector.checkSize(size, value.length, true);
    if (crc && (end.length() < 3 || end.unsigned(1, 2) != Blocks.crcOf(value))) {
      throw SdoException.refusal(AbortCode.CRC);
    }
    return value;
  }
}
