package org.canbench.installation.live;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;
import org.canbench.model.file.CsvText;
import org.canbench.model.file.FileErrors;

/** Writes samples into a CSV file as they come, on a thread of its own, so that no bus waits. */
public final class Recording implements AutoCloseable {
  private static final int MOST_WAITING = 500_000;

  private record Row(Watch watch, Sample sample) {}

  private final Path file;
  private final Writer out;
  private final BlockingQueue<Row> waiting = new LinkedBlockingQueue<>(MOST_WAITING);
  private final Thread writer = new Thread(this::write, "Canbench recording");
  private volatile boolean closing;
  private volatile long rows;
  private volatile Optional<String> failure = Optional.empty();

  public Recording(Path file) throws IOException {
    this.file = file;
    out = Files.newBufferedWriter(file);
    out.write("time (s),name,value,unit,source,remark\r\n");
    writer.setDaemon(true);
    writer.start();
  }

  void add(Watch watch, Sample sample) {
    if (failure.isEmpty() && !waiting.offer(new Row(watch, sample))) {
      failure = Optional.of("the disk is too slow for these values");
    }
  }

  private void write() {
    try (out) {
      while (!closing && failure.isEmpty() || !waiting.isEmpty()) {
        Row row = waiting.poll(100, TimeUnit.MILLISECONDS);
        if (row == null || rows % 100 == 0) {
          out.flush();
        }
        if (row != null) {
          out.write(lineOf(row.watch(), row.sample()));
          rows++;
        }
      }
    } catch (IOException e) {
      failure = Optional.of(FileErrors.reason(e));
    } catch (InterruptedException e) {
      failure = Optional.of("it was interrupted");
    }
  }

  /** Where there is no value, its cell is empty and the remark says why. */
  private static String lineOf(Watch watch, Sample sample) {
    Optional<Value> value = sample.value().filter(known -> !(known instanceof Value.Invalid));
    return String.join(
            ",",
            BigDecimal.valueOf(sample.time().toNanos() / 1000, 6).toPlainString(),
            CsvText.of(watch.toString()),
            value.map(Recording::cellOf).orElse(""),
            CsvText.of(sample.unit()),
            sample.origin().toString(),
            value.isEmpty() ? CsvText.of(sample.text()) : "")
        + "\r\n";
  }

  private static String cellOf(Value value) {
    return value instanceof Quantity number
        ? (number.isWhole() ? number.amount() : number.amount().round(MathContext.DECIMAL64))
            .stripTrailingZeros()
            .toPlainString()
        : CsvText.of(value.toString());
  }

  public Path file() {
    return file;
  }

  public long rows() {
    return rows;
  }

  /** Why it has ended early. The rows before that are in the file. */
  public Optional<String> failure() {
    return failure;
  }

  /** Returns once all rows are written. */
  @Override
  public void close() {
    closing = true;
    try {
      writer.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
