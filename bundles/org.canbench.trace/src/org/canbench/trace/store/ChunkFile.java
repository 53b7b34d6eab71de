package org.canbench.trace.store;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * The chunks of a store that have left the memory, from its first one on. The file is made when it
 * is needed. It is no channel, since an interrupted reader would close that for all.
 */
final class ChunkFile {
  /** What is left on the disk for the user's own files. */
  private static final long RESERVE = 100 << 20;

  final Path folder;
  private Path path;
  private RandomAccessFile file;

  /** Where each chunk starts, and where the last one ends. */
  private long[] starts = new long[256];

  private int count;
  private boolean closed;

  ChunkFile(Path folder) {
    this.folder = folder;
  }

  synchronized void append(Chunk chunk) throws IOException {
    requireOpen();
    if (file == null) {
      open();
    }
    if (folder.toFile().getUsableSpace() < RESERVE) {
      throw new IOException("the disk is full");
    }
    file.seek(starts[count]);
    file.write(chunk.cells);
    file.write(chunk.extras, 0, chunk.extrasSize);
    starts = count + 1 < starts.length ? starts : Arrays.copyOf(starts, 2 * starts.length);
    starts[++count] = file.getFilePointer();
  }

  private void open() throws IOException {
    path = Files.createTempFile(Files.createDirectories(folder), "frames", ".tmp");
    file = new RandomAccessFile(path.toFile(), "rw");
    // Without a name, the file is gone even after a crash. Windows keeps that of an open one.
    if (!path.toFile().delete()) {
      deleteLeftOvers();
    }
  }

  private void deleteLeftOvers() throws IOException {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "frames*.tmp")) {
      files.forEach(old -> old.toFile().delete());
    }
  }

  private void requireOpen() throws IOException {
    if (closed) {
      throw new IOException("the trace was closed");
    }
  }

  Chunk read(int index) throws IOException {
    Chunk chunk = new Chunk(sizeOf(index) - Chunk.CELL * Chunk.FRAMES);
    synchronized (this) {
      requireOpen();
      file.seek(starts[index]);
      file.readFully(chunk.cells);
      file.readFully(chunk.extras);
    }
    return chunk;
  }

  private synchronized int sizeOf(int index) {
    return (int) (starts[index + 1] - starts[index]);
  }

  synchronized void close() throws IOException {
    closed = true;
    if (file != null) {
      file.close();
      Files.deleteIfExists(path);
    }
  }
}
