package org.canbench.report;

import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.canbench.runner.RunListener;
import org.canbench.trace.BusIncident;
import org.canbench.trace.TraceRecord;

/** Writes trace.log as the run goes. A full disk is reported afterwards; it never stops a run. */
final class TraceLog implements RunListener, Closeable {
  private final Writer writer;
  private IOException failure;

  TraceLog(Path file) throws IOException {
    writer = Files.newBufferedWriter(file);
  }

  @Override
  public void frame(TraceRecord record) {
    write(record.toCandump());
  }

  @Override
  public void incident(BusIncident incident) {
    incident.toCandump().ifPresent(this::write);
  }

  private void write(String line) {
    try {
      if (failure == null) {
        writer.write(line + "\n");
      }
    } catch (IOException e) {
      failure = e;
    }
  }

  @Override
  public void close() throws IOException {
    writer.close();
    if (failure != null) {
      throw failure;
    }
  }
}
