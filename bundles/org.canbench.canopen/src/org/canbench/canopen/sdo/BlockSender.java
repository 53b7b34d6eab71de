package org.canbench.canopen.sdo;

import java.time.Duration;
import org.canbench.transport.Frame;

/** The side of a block transfer that has the data, in either role. */
final class BlockSender {
  /** An adapter takes a whole block at once, and at 10 kbit/s each frame then needs this long. */
  private static final Duration SLOWEST_FRAME = Duration.ofMillis(14);

  private final SdoLine line;
  private final byte[] data;
  private final boolean crc;
  private final int segments;
  private Frame previous;
  private int acknowledged;
  private int inBlock;
  private int queued;
  private boolean blockHasLeft;
  private int blocks;
  private int fruitless;

  /** {@code signal} is the frame that let the data start. */
  BlockSender(SdoLine line, byte[] data, boolean crc, Frame signal) {
    this.line = line;
    this.data = data;
    this.crc = crc;
    previous = signal;
    segments = Math.max(1, (data.length + SdoMessage.SEGMENT_SIZE - 1) / SdoMessage.SEGMENT_SIZE);
  }

  int bytesDone() {
    return Math.min(data.length, acknowledged * SdoMessage.SEGMENT_SIZE);
  }

  void sendBlock(int size) {
    inBlock = Math.min(size, segments - acknowledged);
    queued = 0;
    blockHasLeft = false;
    sendSegment(++blocks);
  }

  /** One at a time: a server that has aborted would take the rest for commands. */
  private void sendSegment(int block) {
    if (block != blocks) {
      return;
    }
    if (queued == inBlock) {
      blockHasLeft = true;
      line.allow(SLOWEST_FRAME.multipliedBy(inBlock));
      return;
    }
    int offset = (acknowledged + queued++) * SdoMessage.SEGMENT_SIZE;
    byte[] bytes = Blocks.padded(queued | (acknowledged + queued == segments ? Blocks.LAST : 0));
    System.arraycopy(
        data, offset, bytes, 1, Math.min(SdoMessage.SEGMENT_SIZE, data.length - offset));
    line.send(bytes, () -> sendSegment(block));
  }

  /** Returns true once the receiver has confirmed the whole. */
  boolean receive(Frame frame) throws SdoException {
    boolean repeated = frame.equals(previous);
    previous = frame;
    int command = Blocks.commandOf(frame);
    boolean ended = acknowledged == segments;
    if (ended && command == Blocks.CONFIRM) {
      return true;
    }
    if (!ended && command == Blocks.ACKNOWLEDGE) {
      Blocks.requireLength(frame, 3);
      if (!repeated || blockHasLeft && frame.at(1) <= queued) {
        resumeAfter(frame);
        return false;
      }
    } else if (!repeated && command != Blocks.ACKNOWLEDGE) {
      throw SdoException.refusal(AbortCode.BAD_COMMAND);
    }
    line.passOver();
    return false;
  }

  private void resumeAfter(Frame acknowledgement) throws SdoException {
    int good = acknowledgement.at(1);
    fruitless = good == 0 ? fruitless + 1 : 0;
    if (good > queued || fruitless > Blocks.FRUITLESS_BLOCKS) {
      throw SdoException.refusal(AbortCode.SEQUENCE);
    }
    acknowledged += good;
    if (acknowledged < segments) {
      sendBlock(Blocks.blockSizeIn(acknowledgement, 2));
    } else {
      int check = crc ? Blocks.crcOf(data) : 0;
      line.send(
          Blocks.padded(
              Blocks.END | segments * SdoMessage.SEGMENT_SIZE - data.length << 2,
              check,
              check >> 8));
    }
  }
}
