package org.canbench.cli.terminal;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.canbench.report.Json;
import org.canbench.runner.result.ExitStatus;

/**
 * What {@code --json} makes of a command's streams. Standard output gets one object at the end, and
 * all text for people goes to standard error.
 */
final class JsonOutput {
  private static final int MOST_MESSAGES = 1000;

  /**
   * The one form in which all commands complain: {@code [file[:line[:column]]: ]severity: text}.
   */
  private static final Pattern MESSAGE =
      Pattern.compile(
          "(?:(.+?)(?::(\\d{1,9}))?(?::(\\d{1,9}))?: )??(error|warning|note): (.*)",
          Pattern.CASE_INSENSITIVE);

  private final OutputStream output;
  private final PrintWriter err;
  private final Json result = new Json();
  private final List<MatchResult> messages = new ArrayList<>();
  private Optional<String> error = Optional.empty();
  private boolean inLines;

  /** The start of a line whose end is still to come. It also guards the output. */
  private final ByteArrayOutputStream openLine = new ByteArrayOutputStream();

  private boolean finished;

  JsonOutput(OutputStream output, PrintWriter err) {
    this.output = output;
    this.err = err;
  }

  /**
   * Stands in for standard output. It passes on whole lines, so that no character is cut in two.
   */
  OutputStream text() {
    return new OutputStream() {
      private final ByteArrayOutputStream line = new ByteArrayOutputStream();

      @Override
      public synchronized void write(int next) {
        line.write(next);
        if (next == '\n') {
          err.print(line.toString(StandardCharsets.UTF_8));
          line.reset();
        }
      }

      @Override
      public void flush() {
        err.flush();
      }
    };
  }

  /** Stands in for standard error, and notes the errors, warnings and notes that pass. */
  PrintWriter complaints() {
    return new PrintWriter(
        new Writer() {
          private final StringBuilder line = new StringBuilder();

          @Override
          public void write(char[] text, int start, int length) {
            for (int i = start; i < start + length; i++) {
              if (text[i] == '\n' || text[i] == '\r') {
                note(line.toString());
                line.setLength(0);
              } else {
                line.append(text[i]);
              }
            }
            err.write(text, start, length);
          }

          @Override
          public void flush() {
            err.flush();
          }

          @Override
          public void close() {
            flush();
          }
        },
        true);
  }

  private synchronized void note(String line) {
    Matcher message = MESSAGE.matcher(line);
    if (message.matches() && messages.size() < MOST_MESSAGES) {
      messages.add(message.toMatchResult());
    }
  }

  synchronized void report(Consumer<Json> fields) {
    fields.accept(result);
  }

  synchronized void fail(String message) {
    error = Optional.of(message);
  }

  /** Passes on whole lines, so that the result can follow at any moment, and none after it. */
  synchronized OutputStream lines() {
    inLines = true;
    return new OutputStream() {
      @Override
      public void write(int next) throws IOException {
        write(new byte[] {(byte) next}, 0, 1);
      }

      @Override
      public void write(byte[] bytes, int start, int length) throws IOException {
        int end = start + length;
        while (end > start && bytes[end - 1] != '\n') {
          end--;
        }
        synchronized (openLine) {
          if (end > start && !finished) {
            openLine.writeTo(output);
            openLine.reset();
            output.write(bytes, start, end - start);
          }
          openLine.write(bytes, end, start + length - end);
        }
      }

      @Override
      public void flush() throws IOException {
        output.flush();
      }
    };
  }

  void interrupt() {
    try {
      finish(ExitStatus.INTERRUPTED);
    } catch (IOException e) {
      // Ctrl-C has ended the reader too.
    }
  }

  /** Only the first call prints. */
  void finish(ExitStatus status) throws IOException {
    synchronized (openLine) {
      if (!finished) {
        finished = true;
        output.write((resultWith(status) + "\n").getBytes(StandardCharsets.UTF_8));
        output.flush();
      }
    }
  }

  /** An object that holds nothing but an error takes one line, so that it suits either reader. */
  private synchronized String resultWith(ExitStatus status) {
    boolean oneLine = inLines || result.isEmpty();
    result
        .put("exitStatus", status.code())
        .put("outcome", status)
        .put("error", status == ExitStatus.DONE ? Optional.empty() : cause())
        .list("messages", messages, JsonOutput::describe);
    return oneLine ? result.toString() : result.indented();
  }

  private Optional<String> cause() {
    return error
        .or(
            () ->
                messages.stream()
                    .filter(message -> message.group(4).equalsIgnoreCase("error"))
                    .map(MatchResult::group)
                    .findFirst())
        .map(text -> text.replaceFirst("^error: ", ""));
  }

  private static void describe(Json json, MatchResult message) {
    json.put("severity", message.group(4).toLowerCase(Locale.ROOT))
        .put("message", message.group(5))
        .put("file", Optional.ofNullable(message.group(1)))
        .put("line", numberOf(message.group(2)))
        .put("column", numberOf(message.group(3)));
  }

  private static OptionalInt numberOf(String digits) {
    return digits == null ? OptionalInt.empty() : OptionalInt.of(Integer.parseInt(digits));
  }
}
