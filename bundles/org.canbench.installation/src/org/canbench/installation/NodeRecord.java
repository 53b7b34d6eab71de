package org.canbench.installation;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The file through which runs on this machine share one node. A run locks it while it holds the
 * node, and marks it while the node is changed. The lock ends with the process; the mark does not.
 */
final class NodeRecord {
  private static final int SIZE = 1024;
  private static final int TEXT_START = 8;

  /** Beyond the content, since Windows keeps others from reading what is locked. */
  private static final long LOCKED_BYTE = 1 << 20;

  /**
   * Closing any channel on a file ends this process's lock on it, so these are not opened again.
   */
  private static final Map<Path, NodeRecord> HELD = new HashMap<>();

  private final Path file;
  private final FileChannel channel;
  private final MappedByteBuffer content;
  private final Optional<String> inherited;
  private boolean inheritedHolds;

  private NodeRecord(Path file, FileChannel channel) throws IOException {
    this.file = file;
    this.channel = channel;
    // Real bytes, so that marking can never meet a full disk.
    while (channel.size() < SIZE) {
      channel.write(ByteBuffer.allocate(SIZE - (int) channel.size()), channel.size());
    }
    content = channel.map(FileChannel.MapMode.READ_WRITE, 0, SIZE);
    inherited = markIn(content);
    inheritedHolds = inherited.isPresent();
  }

  /** Empty if another run holds it. */
  static Optional<NodeRecord> hold(Path file) throws IOException {
    synchronized (HELD) {
      if (HELD.containsKey(file)) {
        return Optional.empty();
      }
      Files.createDirectories(file.getParent());
      FileChannel channel =
          FileChannel.open(
              file, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
      try {
        if (channel.tryLock(LOCKED_BYTE, 1, false) != null) {
          HELD.put(file, new NodeRecord(file, channel));
        }
        return Optional.ofNullable(HELD.get(file));
      } finally {
        if (!HELD.containsKey(file)) {
          channel.close();
        }
      }
    }
  }

  /**
   * What a look at the file shows. {@code leftOn} describes a node that no living run looks after.
   */
  record Sight(boolean held, Optional<String> leftOn) {}

  static Sight look(Path file) throws IOException {
    synchronized (HELD) {
      NodeRecord own = HELD.get(file);
      if (own != null) {
        return new Sight(true, own.inherited.filter(any -> own.inheritedHolds));
      }
      if (!Files.exists(file)) {
        return new Sight(false, Optional.empty());
      }
      try (FileChannel channel = FileChannel.open(file, StandardOpenOption.READ);
          FileLock lock = channel.tryLock(LOCKED_BYTE, 1, true)) {
        ByteBuffer bytes = ByteBuffer.allocate(SIZE);
        channel.read(bytes, 0);
        return new Sight(lock == null, markIn(bytes).filter(any -> lock != null));
      }
    }
  }

  private static Optional<String> markIn(ByteBuffer bytes) {
    byte[] text = new byte[SIZE - TEXT_START];
    bytes.get(TEXT_START, text);
    return bytes.getLong(0) == 0
        ? Optional.empty()
        : Optional.of(new String(text, StandardCharsets.UTF_8).replaceAll("\\p{Cc}", " ").strip());
  }

  /** Zero if it is not marked. Nodes that were changed later have greater numbers. */
  long order() {
    return content.getLong(0);
  }

  /** Only touches memory, which the system writes to the file even if the process is killed. */
  void mark(long order, String description) {
    content.put(
        TEXT_START, Arrays.copyOf(description.getBytes(StandardCharsets.UTF_8), SIZE - TEXT_START));
    content.putLong(0, order);
  }

  void clear() {
    content.putLong(0, 0);
    inheritedHolds = false;
  }

  void release() throws IOException {
    synchronized (HELD) {
      HELD.remove(file);
      channel.close();
    }
  }
}
