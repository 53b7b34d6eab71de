package org.canbench.installation;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.stream.Collectors;
import org.canbench.model.file.FileErrors;
import org.canbench.model.file.Location;
import org.canbench.model.file.Problem;

/** A run that cannot start. The message has one line for each fault. */
public final class BadInputException extends Exception {
  private static final long serialVersionUID = 1L;

  public BadInputException(String message) {
    super(message);
  }

  public static BadInputException of(Collection<Problem> problems) {
    return new BadInputException(
        problems.stream().map(Problem::toString).collect(Collectors.joining("\n")));
  }

  /** A fault that has no place in a file. */
  public static BadInputException plain(String message) {
    return new BadInputException("error: " + message);
  }

  public static BadInputException unreadable(Path file, IOException cause) {
    return new BadInputException(Location.nameOf(file) + ": error: " + FileErrors.reason(cause));
  }
}
