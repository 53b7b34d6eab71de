package org.canbench.trace.format.mdf;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/** The blocks of an MDF 4 file, which name each other by their places in it. */
final class MdfFile implements Closeable {
  static final int HEADER = 24;

  private static final int MOST_BLOCKS = 1_000_000;
  private static final int MOST_LINKS = 1_000_000;
  private static final int LONGEST_TEXT = 256;

  /** The file is cut off or wrong at some place. */
  static final class Broken extends IOException {
    private static final long serialVersionUID = 1L;

    Broken(String what, long place) {
      super(what + " at byte " + place);
    }
  }

  /**
   * {@code kind} is two letters, such as DT. The block's own content lies between start and end.
   */
  record Block(String kind, long place, long[] links, long start, long end) {
    /** Zero for none. */
    long link(int index) {
      return index < links.length ? links[index] : 0;
    }
  }

  private final FileChannel channel;
  private final long size;
  private final NavigableSet<Long> places = new TreeSet<>();
  private long visits;

  MdfFile(FileChannel channel) throws IOException {
    this.channel = channel;
    size = channel.size();
  }

  long size() {
    return size;
  }

  /** Where the next block begins of those that have been read, or else the file ends. */
  long nextPlaceAfter(long place) {
    return Objects.requireNonNullElse(places.higher(place), size);
  }

  ByteBuffer read(long place, int length) throws IOException {
    if (place < 0 || place > size - length) {
      throw new Broken("the file is cut off", size);
    }
    ByteBuffer bytes = ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
    fill(bytes, place);
    return bytes.flip();
  }

  void fill(ByteBuffer bytes, long place) throws IOException {
    while (bytes.hasRemaining()) {
      if (channel.read(bytes, place + bytes.position()) < 0) {
        throw new Broken("the file is cut off", place + bytes.position());
      }
    }
  }

  Block block(long place) throws IOException {
    ByteBuffer header = read(place, HEADER);
    long length = header.getLong(8);
    long count = header.getLong(16);
    if (header.getShort(0) != ('#' << 8 | '#')
        || count < 0
        || count > MOST_LINKS
        || length < HEADER + 8 * count
        || place + length < 0) {
      throw new Broken("a block is damaged", place);
    }
    // A sound file has each block read a few times at most.
    visits += 1 + count / 64;
    if (visits > Math.min(MOST_BLOCKS, size)) {
      throw new Broken("the blocks form a loop, or are more than a million,", place);
    }
    long[] links = new long[(int) count];
    read(place + HEADER, 8 * links.length).asLongBuffer().get(links);
    places.add(place);
    return new Block(
        new String(header.array(), 2, 2, StandardCharsets.US_ASCII),
        place,
        links,
        place + HEADER + 8 * count,
        place + length);
  }

  /** The first bytes of a block's own content. */
  ByteBuffer content(Block block, int length) throws IOException {
    if (block.end - block.start < length) {
      throw new Broken("a block is too short", block.place);
    }
    return read(block.start, length);
  }

  /** The blocks of a list, each of which has the next as its first link. */
  List<Block> chain(long first, String kind) throws IOException {
    List<Block> blocks = new ArrayList<>();
    Set<Long> seen = new HashSet<>();
    for (long place = first; place != 0; place = blocks.get(blocks.size() - 1).link(0)) {
      Block block = block(place);
      if (!block.kind.equals(kind) || !seen.add(place)) {
        throw new Broken("a list of blocks is damaged", place);
      }
      blocks.add(block);
    }
    return blocks;
  }

  String text(long place) throws IOException {
    if (place == 0) {
      return "";
    }
    Block block = block(place);
    byte[] bytes = content(block, (int) Math.min(LONGEST_TEXT, block.end - block.start)).array();
    return new String(bytes, StandardCharsets.UTF_8).split("\0", -1)[0].strip();
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
