package org.canbench.model.file;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** Replaces a file so that a reader sees all of the old content or all of the new. */
public final class AtomicFile {
  private static final int TRIES_ON_WINDOWS = 20;
  private static final Duration BETWEEN_TRIES = Duration.ofMillis(50);

  private AtomicFile() {}

  /** Produces a file's bytes. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream output) throws IOException;
  }

  public static void write(Path file, byte[] content) throws IOException {
    stream(file, output -> output.write(content));
  }

  /** The content must leave the stream open. */
  public static void stream(Path file, Content content) throws IOException {
    // Through a symbolic link, not over it.
    Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
    if (Files.exists(target) && !Files.isWritable(target)) {
      // Renaming over it would succeed, and so get round the protection.
      throw new AccessDeniedException(target.toString());
    }
    Path draft =
        target.resolveSibling(
            "."
                + target.getFileName()
                + "."
                + ProcessHandle.current().pid()
                + "-"
                + Thread.currentThread().getId());
    try {
      try (FileChannel channel =
          FileChannel.open(
              draft,
              StandardOpenOption.CREATE,
              StandardOpenOption.WRITE,
              StandardOpenOption.TRUNCATE_EXISTING)) {
        content.writeTo(Channels.newOutputStream(channel));
        channel.force(true);
      }
      if (Files.exists(target)
          && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
        Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
      }
      replace(target, draft);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  /** Windows refuses while a program has the file open, as virus scanners do for a moment. */
  private static void replace(Path target, Path draft) throws IOException {
    for (int tries = 1; ; tries++) {
      try {
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
        return;
      } catch (FileSystemException e) {
        if (File.separatorChar == '/' || !Files.isRegularFile(target)) {
          throw e;
        }
        if (tries == TRIES_ON_WINDOWS) {
          throw new FileSystemException(
              target.toString(), null, "another program has it open; close it there and try again");
        }
        LockSupport.parkNanos(BETWEEN_TRIES.toNanos());
      }
    }
  }
}
