package org.canbench.api;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Objects;
import java.util.Optional;

/** A kind of trace file. A jar in the folder "dropins" offers it as a Java service. */
public interface TraceFormatPlugin {
  /**
   * A frame of a trace.
   *
   * @param nanos counted from 1970, or from the start of the recording
   * @param sent whether the recording tool sent it
   */
  record Entry(long nanos, String bus, CanFrame frame, boolean sent) {
    public Entry {
      Objects.requireNonNull(bus);
      Objects.requireNonNull(frame);
    }
  }

  /** Reads one file. */
  @FunctionalInterface
  interface Reader {
    /**
     * Empty at the end. An exception also ends the file: Canbench keeps the frames before it, and
     * shows its message, which should name the line or the byte.
     */
    Optional<Entry> next() throws IOException;
  }

  /** Writes one file. Closing it adds whatever ends the file. */
  @FunctionalInterface
  interface Writer extends Closeable {
    void write(Entry entry) throws IOException;

    @Override
    default void close() throws IOException {}
  }

  /** A short name, such as "acme-log". */
  String name();

  /** That of its files, without the dot. */
  String extension();

  /** Whether a file is of this kind, by its first 64 kB or less. It is asked about every trace. */
  boolean recognises(byte[] start);

  /** The stream begins at the start of the file, already unzipped. Canbench closes it. */
  Reader read(InputStream file) throws IOException;

  default boolean writes() {
    return false;
  }

  /** Canbench buffers the stream and closes it. */
  default Writer write(OutputStream file) throws IOException {
    throw new IOException(name() + " can only be read");
  }
}
