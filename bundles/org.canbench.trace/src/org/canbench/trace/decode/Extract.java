package org.canbench.trace.decode;

import java.util.Arrays;
import org.canbench.canopen.sdo.SdoMessage;
import org.canbench.model.DataType;
import org.canbench.trace.TraceFrame;

/** Where the bytes of an object, a block or a layout lie in a frame. */
interface Extract {
  /** The data of a finished transfer. */
  Extract PAYLOAD =
      new Extract() {
        @Override
        public int sizeIn(DecodedFrame frame) {
          return frame.payload.length;
        }

        @Override
        public long wordIn(DecodedFrame frame, int start) {
          long word = 0;
          for (int i = Math.min(frame.payload.length, start + Long.BYTES) - 1; i >= start; i--) {
            word = word << 8 | frame.payload[i] & 0xFF;
          }
          return word;
        }

        @Override
        public byte[] bytesIn(DecodedFrame frame) {
          return frame.payload;
        }
      };

  /** The data of a frame. */
  Extract DATA =
      new Extract() {
        @Override
        public int sizeIn(DecodedFrame frame) {
          return frame.dataLength();
        }

        @Override
        public long wordIn(DecodedFrame frame, int start) {
          // The last eight bytes are the last word that the frame has.
          int from = Math.min(start, TraceFrame.LONGEST - Long.BYTES);
          return frame.length <= Long.BYTES
              ? frame.head() >>> 8 * start
              : frame.wordAt(from) >>> 8 * (start - from);
        }

        @Override
        public byte[] bytesIn(DecodedFrame frame) {
          return frame.bytes();
        }
      };

  /** The value in a request for an expedited write. */
  Extract EXPEDITED =
      new Extract() {
        @Override
        public int sizeIn(DecodedFrame frame) {
          return new SdoMessage(frame.toFrame()).expeditedData().length;
        }

        @Override
        public long wordIn(DecodedFrame frame, int start) {
          return frame.head() >>> 32 >>> 8 * start;
        }
      };

  /** Some bits of a PDO, widened to the size of their object. */
  record Mapped(int position, int bits, int size, boolean signed) implements Extract {
    @Override
    public int sizeIn(DecodedFrame frame) {
      return 8 * frame.dataLength() < position + bits ? 0 : size;
    }

    @Override
    public long wordIn(DecodedFrame frame, int start) {
      long top = frame.head() << 64 - position - bits;
      return (signed ? top >> 64 - bits : top >>> 64 - bits) >> 8 * start;
    }
  }

  /** Zero if the frame does not carry them. */
  int sizeIn(DecodedFrame frame);

  /** Eight of the bytes, the first one lowest. Those beyond the size mean nothing. */
  long wordIn(DecodedFrame frame, int start);

  default byte[] bytesIn(DecodedFrame frame) {
    return Arrays.copyOf(DataType.UNSIGNED64.bytesOf(wordIn(frame, 0)), sizeIn(frame));
  }
}
