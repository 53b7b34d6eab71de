package org.canbench.trace.format.mdf;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;

/** The bytes of a data block, or of a list of them, in their order and unpacked. */
final class MdfData {
  private static final int BUFFER = 1 << 14;
  private static final int PACKED_HEADER = 24;
  private static final int MOST_MEGABYTES = 64;

  private final MdfFile file;
  private final boolean unfinished;
  private final Deque<Long> waiting = new ArrayDeque<>();
  private final ByteBuffer plain = ByteBuffer.allocate(BUFFER);
  private ByteBuffer buffer = ByteBuffer.allocate(0);
  private long place;
  private long end;

  /** In an {@code unfinished} file, the last data block does not know its length. */
  MdfData(MdfFile file, long first, boolean unfinished) {
    this.file = file;
    this.unfinished = unfinished;
    if (first != 0) {
      waiting.add(first);
    }
  }

  /** Where in the file the next byte lies, or the packed block that has it. */
  long place() {
    return buffer == plain ? place - buffer.remaining() : place;
  }

  boolean hasMore() throws IOException {
    while (!buffer.hasRemaining()) {
      if (place < end) {
        if (place >= file.size()) {
          throw new MdfFile.Broken("the file is cut off", file.size());
        }
        buffer = plain.clear().limit((int) Math.min(BUFFER, Math.min(end, file.size()) - place));
        file.fill(buffer, place);
        place += buffer.flip().limit();
      } else if (waiting.isEmpty()) {
        return false;
      } else {
        enter(file.block(waiting.pop()));
      }
    }
    return true;
  }

  private void enter(MdfFile.Block block) throws IOException {
    switch (block.kind()) {
      case "DT", "SD" -> {
        place = block.start();
        end =
            unfinished && waiting.isEmpty() && block.kind().equals("DT")
                ? Math.max(block.end(), file.nextPlaceAfter(block.place()))
                : block.end();
      }
      case "DZ" -> {
        place = block.place();
        end = place;
        buffer = ByteBuffer.wrap(unpack(block));
      }
      case "DL", "HL" -> {
        // The first link leads to the next list, and the others to the data that comes before it.
        push(block.link(0));
        for (int i = block.links().length - 1; i > 0; i--) {
          push(block.link(i));
        }
      }
      default -> throw new MdfFile.Broken("a data block is of an unknown kind", block.place());
    }
  }

  private void push(long link) {
    if (link != 0) {
      waiting.push(link);
    }
  }

  private byte[] unpack(MdfFile.Block block) throws IOException {
    ByteBuffer header = file.content(block, PACKED_HEADER);
    long length = header.getLong(8);
    long packed = header.getLong(16);
    if (length < 0 || packed < 0 || Math.max(length, packed) > MOST_MEGABYTES << 20) {
      throw new MdfFile.Broken("a block is larger than " + MOST_MEGABYTES + " MB", block.place());
    } else if ((header.get(2) & 0xFF) > 1) {
      throw new MdfFile.Broken("a block has another compression than deflate", block.place());
    }
    byte[] zipped = file.read(block.start() + PACKED_HEADER, (int) packed).array();
    try (InputStream input = new InflaterInputStream(new ByteArrayInputStream(zipped))) {
      // Reading past the end makes it check its sum.
      byte[] bytes = input.readNBytes((int) length + 1);
      if (bytes.length != length) {
        throw new EOFException();
      }
      return header.get(2) == 1 ? transposed(bytes, header.getInt(4)) : bytes;
    } catch (EOFException | ZipException e) {
      throw new MdfFile.Broken("a compressed block is damaged", block.place());
    }
  }

  /** To pack better, the first bytes of all records may come first, then all second ones. */
  private static byte[] transposed(byte[] bytes, int recordSize) {
    byte[] records = bytes.clone();
    int count = recordSize <= 0 ? 0 : bytes.length / recordSize;
    for (int i = 0; i < count * recordSize; i++) {
      records[i] = bytes[i % recordSize * count + i / recordSize];
    }
    return records;
  }

  private int available(long wanted) throws IOException {
    if (!hasMore()) {
      throw new MdfFile.Broken("the last record is cut off", place());
    }
    return (int) Math.min(wanted, buffer.remaining());
  }

  void read(byte[] bytes, int length) throws IOException {
    for (int done = 0; done < length; ) {
      int count = available(length - done);
      buffer.get(bytes, done, count);
      done += count;
    }
  }

  void skip(long length) throws IOException {
    for (long left = length; left > 0; ) {
      int count = available(left);
      buffer.position(buffer.position() + count);
      left -= count;
    }
  }

  /** Unsigned and little-endian. */
  long number(int size) throws IOException {
    long number = 0;
    for (int i = 0; i < size; i++) {
      available(1);
      number |= (buffer.get() & 0xFFL) << 8 * i;
    }
    return number;
  }
}
