package org.canbench.report;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.canbench.installation.BusChoice;
import org.canbench.runner.Cancellation;
import org.canbench.runner.RunListener;
import org.canbench.runner.plan.PlannedTest;
import org.canbench.runner.result.Measurement;
import org.canbench.runner.result.TestResult;
import org.canbench.trace.BusIncident;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.TraceRecord;
import org.canbench.trace.format.MessageLog;
import org.canbench.trace.format.write.TraceWriter;
import org.canbench.transport.scpi.InstrumentMessage;

/**
 * Streams results.csv, trace.log and trace.scpi to disk as the run goes. A full or stalled disk is
 * reported afterwards; it never stops a run.
 */
final class ResultStreams implements RunListener {
  private static final int BATCH_BYTES = 65_536;
  private static final int BATCH_CHECKS = 256;

  /** About what a measurement takes in memory. */
  private static final int CHECK_BYTES = 400;

  private final CsvReport csv;
  private final OutputStream traceFile;
  private final ByteArrayOutputStream traceText = new ByteArrayOutputStream();
  private final Path messageFile;
  private final StringBuilder messages = new StringBuilder();
  private final TraceWriter trace;
  private final TraceFrame frame = new TraceFrame();
  private final Spooler spooler;
  private List<Measurement> checks = new ArrayList<>();
  private Optional<PlannedTest> test = Optional.empty();

  ResultStreams(Path csvFile, Path logFile, BusChoice buses, Cancellation cancellation)
      throws IOException {
    messageFile = MessageLog.fileOf(logFile).orElseThrow();
    // Those of an earlier run must not turn up among the frames of this one.
    Files.deleteIfExists(messageFile);
    traceFile = Files.newOutputStream(logFile);
    try {
      csv = new CsvReport(csvFile, buses);
    } catch (IOException e) {
      traceFile.close();
      throw e;
    }
    trace = TraceWriter.of(logFile.toString(), traceText);
    boolean simulated = buses.mode() == BusChoice.Mode.SIMULATED;
    spooler = new Spooler("results", () -> simulated && !cancellation.isRequested(), csv::flush);
  }

  @Override
  public synchronized void unitKnown(String serial) {
    handOverChecks();
    offer(2 * serial.length(), () -> csv.setUnit(serial));
  }

  @Override
  public synchronized void testStarted(PlannedTest started) {
    test = Optional.of(started);
  }

  @Override
  public synchronized void measured(Measurement measurement) {
    checks.add(measurement);
    if (checks.size() == BATCH_CHECKS) {
      handOverChecks();
    }
  }

  @Override
  public synchronized void testFinished(TestResult result) {
    handOverChecks();
    List<String> warnings = new ArrayList<>(result.warnings());
    result.unconfirmed().forEach(outcome -> warnings.add(outcome.toString()));
    for (String warning : warnings) {
      offer(2 * warning.length(), () -> csv.addWarning(result.test(), warning));
    }
  }

  @Override
  public synchronized void frame(TraceRecord record) {
    frame.set(record);
    writeFrame();
  }

  @Override
  public synchronized void incident(BusIncident incident) {
    if (frame.set(incident)) {
      writeFrame();
    }
  }

  @Override
  public synchronized void message(InstrumentMessage message) {
    if (messages.append(MessageLog.lineOf(message)).length() >= BATCH_BYTES) {
      handOverMessages();
    }
  }

  /** A run without instruments leaves no such file. */
  private void handOverMessages() {
    if (!messages.isEmpty()) {
      String text = messages.toString();
      messages.setLength(0);
      offer(
          text.length(),
          () ->
              Files.writeString(
                  messageFile, text, StandardOpenOption.CREATE, StandardOpenOption.APPEND));
    }
  }

  private void writeFrame() {
    inMemory(() -> trace.write(frame, 0));
    if (traceText.size() >= BATCH_BYTES) {
      handOverFrames();
    }
  }

  private void inMemory(Spooler.Job job) {
    try {
      job.run();
    } catch (IOException e) {
      spooler.fail(e);
    }
  }

  /** Any thread may call this. */
  synchronized void flush() {
    handOverChecks();
    inMemory(trace::flush);
    handOverFrames();
    handOverMessages();
  }

  private void handOverChecks() {
    if (!checks.isEmpty()) {
      List<Measurement> batch = checks;
      PlannedTest owner = test.orElseThrow();
      checks = new ArrayList<>();
      offer(
          CHECK_BYTES * batch.size(),
          () -> {
            for (Measurement point : batch) {
              csv.add(owner, point);
            }
          });
    }
  }

  private void handOverFrames() {
    if (traceText.size() > 0) {
      byte[] bytes = traceText.toByteArray();
      traceText.reset();
      offer(bytes.length, () -> traceFile.write(bytes));
    }
  }

  private void offer(int bytes, Spooler.Job job) {
    if (!spooler.offer(bytes, job)) {
      spooler.fail(new IOException("the disk did not keep up with the run"));
    }
  }

  /** Waits for the disk, unless it stalls after the user has interrupted the run. */
  void finish(Cancellation cancellation) throws IOException {
    synchronized (this) {
      inMemory(trace::finish);
      flush();
    }
    spooler.close();
    while (!spooler.drain(Duration.ofSeconds(5))) {
      if (cancellation.isRequested()) {
        throw new IOException("the disk does not answer");
      }
    }
    try (traceFile;
        csv) {
      if (spooler.failure().isPresent()) {
        throw spooler.failure().get();
      }
    }
  }
}
