package org.canbench.report.production;

import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.MalformedJsonException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.canbench.model.file.FileErrors;
import org.canbench.model.file.TextFile;
import org.canbench.report.JsonReport;
import org.canbench.runner.result.Verdict;

/** Reads results.json as a stream, since a tree for each of thousands of runs takes too long. */
final class ResultsJson {
  private static final int MOST_MEGABYTES = 256;
  private static final Pattern LINE = Pattern.compile(" at line (\\d+) ");

  /** Reads the value at which the reader stands. */
  private interface Part<T> {
    T read() throws IOException;
  }

  private final JsonReader json;

  private ResultsJson(String text) {
    json = new JsonReader(new StringReader(text));
  }

  static RunFolder read(Path folder) throws IOException {
    Path file = folder.resolve(JsonReport.FILE);
    ResultsJson reader;
    try (InputStream input = Files.newInputStream(file)) {
      reader = new ResultsJson(TextFile.decode(TextFile.readAtMost(input, MOST_MEGABYTES)).text());
    } catch (IOException e) {
      throw new IOException(file + ": " + FileErrors.reason(e), e);
    }
    try {
      return reader.run(folder);
    } catch (EOFException e) {
      throw new IOException(file + ": the file is cut off", e);
    } catch (MalformedJsonException e) {
      throw new IOException(file + reader.line() + ": this is not JSON", e);
    } catch (IllegalStateException | NumberFormatException | DateTimeParseException e) {
      throw new IOException(
          file
              + reader.line()
              + ": Canbench writes no such value at "
              + reader.json.getPreviousPath(),
          e);
    } catch (IOException e) {
      throw new IOException(file + reader.line() + ": " + e.getMessage(), e);
    }
  }

  /** Gson tells its position only in words. */
  private String line() {
    Matcher line = LINE.matcher(json.toString());
    return line.find() ? ":" + line.group(1) : "";
  }

  private RunFolder run(Path folder) throws IOException {
    Integer version = null;
    OffsetDateTime started = null;
    String mode = null;
    Optional<String> unit = Optional.empty();
    List<RunFolder.Test> tests = null;
    json.beginObject();
    while (json.hasNext()) {
      switch (json.nextName()) {
        case "version" -> version = knownVersion();
        case "started" -> started = OffsetDateTime.parse(json.nextString());
        case "mode" -> mode = json.nextString();
        case "unit" -> unit = text();
        case "tests" -> tests = list(this::test);
        default -> json.skipValue();
      }
    }
    json.endObject();
    // This throws if anything follows.
    json.peek();
    needed(version, "version");
    return new RunFolder(
        folder, needed(started, "started"), needed(mode, "mode"), unit, needed(tests, "tests"));
  }

  private int knownVersion() throws IOException {
    int version = json.nextInt();
    if (version != JsonReport.VERSION) {
      throw new IOException(
          "this is version " + version + ", and this Canbench reads only " + JsonReport.VERSION);
    }
    return version;
  }

  private RunFolder.Test test() throws IOException {
    String file = null;
    String title = null;
    Verdict verdict = null;
    long count = 0;
    List<Sample> samples = null;
    json.beginObject();
    while (json.hasNext()) {
      switch (json.nextName()) {
        case "file" -> file = json.nextString();
        case "title" -> title = json.nextString();
        case "verdict" -> verdict = verdictOf(json.nextString());
        case "checkCount" -> count = json.nextLong();
        case "checks" -> samples = list(this::sample);
        default -> json.skipValue();
      }
    }
    json.endObject();
    return new RunFolder.Test(
        needed(file, "file"),
        needed(title, "title"),
        needed(verdict, "verdict"),
        count,
        needed(samples, "checks"));
  }

  private static Verdict verdictOf(String words) throws IOException {
    return Stream.of(Verdict.values())
        .filter(verdict -> verdict.toString().equals(words))
        .findFirst()
        .orElseThrow(() -> new IOException("'" + words + "' is no verdict"));
  }

  private Sample sample() throws IOException {
    String name = null;
    String unit = "";
    double value = Double.NaN;
    double low = Double.NaN;
    double high = Double.NaN;
    Boolean passed = null;
    List<Sample.Point> sweep = List.of();
    json.beginObject();
    while (json.hasNext()) {
      switch (json.nextName()) {
        case "name" -> name = json.nextString();
        case "value" -> value = number();
        case "unit" -> unit = json.nextString();
        case "low" -> low = limit();
        case "high" -> high = limit();
        case "passed" -> passed = json.nextBoolean();
        case "sweep" -> sweep = list(this::point);
        default -> json.skipValue();
      }
    }
    json.endObject();
    return new Sample(
        needed(name, "name"), sweep, unit, value, low, high, needed(passed, "passed"));
  }

  private Sample.Point point() throws IOException {
    String name = null;
    String unit = "";
    String text = "";
    double number = Double.NaN;
    json.beginObject();
    while (json.hasNext()) {
      switch (json.nextName()) {
        case "name" -> name = json.nextString();
        case "unit" -> unit = json.nextString();
        case "value" -> {
          if (json.peek() == JsonToken.NUMBER) {
            number = number();
          } else {
            text = json.peek() == JsonToken.BOOLEAN ? "" + json.nextBoolean() : text().orElse("");
          }
        }
        default -> json.skipValue();
      }
    }
    json.endObject();
    return new Sample.Point(needed(name, "name"), number, text, unit);
  }

  private double limit() throws IOException {
    return text().map(Double::parseDouble).orElse(Double.NaN);
  }

  private double number() throws IOException {
    if (json.peek() == JsonToken.NUMBER) {
      return Double.parseDouble(json.nextString());
    }
    json.skipValue();
    return Double.NaN;
  }

  private Optional<String> text() throws IOException {
    if (json.peek() == JsonToken.NULL) {
      json.nextNull();
      return Optional.empty();
    }
    return Optional.of(json.nextString());
  }

  private <T> List<T> list(Part<T> item) throws IOException {
    List<T> items = new ArrayList<>();
    json.beginArray();
    while (json.hasNext()) {
      items.add(item.read());
    }
    json.endArray();
    return items;
  }

  private static <T> T needed(T value, String name) throws IOException {
    if (value == null) {
      throw new IOException("the field \"" + name + "\" is missing");
    }
    return value;
  }
}
