package org.canbench.report;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.canbench.runner.RunListener;
import org.canbench.trace.BusIncident;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.TraceRecord;
import org.canbench.trace.format.write.TraceWriter;

/** Writes trace.log as the run goes. A full disk is reported afterwards; it never stops a run. */
final class TraceLog implements RunListener, Closeable {

  private final OutputStream output;
  private final TraceWriter writer;
  private final TraceFrame frame = new TraceFrame();

  private IOException failure;

  TraceLog(Path file) throws IOException {
    output = Files.newOutputStream(file);
    writer = TraceWriter.of(file.toString(), output);
  }

  @Override
  public void frame(TraceRecord record) {
    frame.set(record);
    write();
  }

  @Override
  public void incident(BusIncident incident) {
    if (frame.set(incident)) {
      write();
    }
  }

  /** Any thread may call this. */
  synchronized void flush() throws IOException {
    writer.flush();
  }

  private synchronized void write() {
    try {
      if (failure == null) {
        writer.write(frame, 0);
      }
    } catch (IOException e) {
      failure = e;
    }
  }

  @Override
  public void close() throws IOException {
    try (output) {
      if (failure != null) {
        throw failure;
      }
      writer.finish();
    }
  }
}
