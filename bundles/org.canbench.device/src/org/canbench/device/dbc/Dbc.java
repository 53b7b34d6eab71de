package org.canbench.device.dbc;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.canbench.model.file.FileErrors;
import org.canbench.model.file.Location;
import org.canbench.model.file.Problem;
import org.canbench.model.file.TextFile;

/** The messages of DBC files. */
public final class Dbc {
  public static final Dbc EMPTY = new Dbc(List.of());

  private static final int MOST_MEGABYTES = 64;

  private final Map<Integer, DbcMessage> byId = new HashMap<>();
  private final Map<Integer, DbcMessage> byPgn = new HashMap<>();
  private final Map<Integer, DbcMessage> byPgnAndSource = new HashMap<>();

  private Dbc(List<DbcMessage> messages) {
    for (DbcMessage message : messages) {
      byId.put(message.extended() ? ~message.id() : message.id(), message);
      if (message.j1939()) {
        int pgn = J1939.pgnOf(message.id());
        byPgn.put(pgn, message);
        byPgnAndSource.put(pgn << 8 | J1939.sourceOf(message.id()), message);
      }
    }
  }

  /**
   * A statement that cannot be read is a warning. Where two files have a message, the later counts.
   *
   * @param encoding empty to let each file's content decide
   */
  public static Dbc read(List<Path> files, Optional<Charset> encoding, Consumer<Problem> problems)
      throws IOException {
    List<DbcMessage> messages = new ArrayList<>();
    for (Path file : files) {
      try (InputStream input = Files.newInputStream(file)) {
        messages.addAll(read(input, Location.nameOf(file), encoding, problems));
      } catch (IOException e) {
        throw new IOException(Location.nameOf(file) + ": error: " + FileErrors.reason(e), e);
      }
    }
    return new Dbc(messages);
  }

  /** The messages of one file, in its order. */
  public static List<DbcMessage> read(
      InputStream input, String name, Optional<Charset> encoding, Consumer<Problem> problems)
      throws IOException {
    byte[] bytes = TextFile.readAtMost(input, MOST_MEGABYTES);
    TextFile file =
        encoding.isPresent() ? TextFile.decode(bytes, encoding.get()) : TextFile.decode(bytes);
    List<DbcMessage> messages =
        new DbcParser(
                file.text(),
                (text, line) ->
                    problems.accept(
                        new Problem(
                            new Location(name, line, 1), 0, Problem.Severity.WARNING, text)))
            .read();
    if (encoding.isEmpty() && file.isGuessed()) {
      long plainLines =
          file.text().lines().takeWhile(line -> line.chars().allMatch(c -> c < 128)).count();
      problems.accept(
          new Problem(
              new Location(name, (int) plainLines + 1, 1),
              0,
              Problem.Severity.NOTE,
              "the encoding is guessed to be %s; --encoding or the variable %s chooses another"
                  .formatted(file.charset().name(), TextFile.CHOICE)));
    }
    return messages;
  }

  /** By its identifier, or else as J1939 by its parameter group. */
  public Optional<DbcMessage> message(int id, boolean extended) {
    return Optional.ofNullable(byId.get(extended ? ~id : id))
        .or(() -> extended ? group(J1939.pgnOf(id), J1939.sourceOf(id)) : Optional.empty());
  }

  /** A J1939 message. One that the file gives for this very source goes first. */
  public Optional<DbcMessage> group(int pgn, int source) {
    return Optional.ofNullable(byPgnAndSource.getOrDefault(pgn << 8 | source, byPgn.get(pgn)));
  }
}
