package org.canbench.installation.live;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.canbench.device.Bench;
import org.canbench.installation.BadInputException;
import org.canbench.installation.Installation;
import org.canbench.lang.ast.BenchDecl;
import org.canbench.lang.compile.Benches;

/** The file of a connected bench, which the user may go on editing. */
public final class BenchFile {
  private record Stamp(long modified, long length) {
    static Stamp of(Path file) {
      return new Stamp(file.toFile().lastModified(), file.toFile().length());
    }
  }

  private final Path path;
  private final Installation installation;
  private final Map<Path, Stamp> stamps = new HashMap<>();
  private volatile BenchDecl declaration;
  private volatile Optional<String> problem = Optional.empty();

  public BenchFile(Path path, Installation installation) throws BadInputException {
    this.path = path;
    this.installation = installation;
    declaration = read();
  }

  private BenchDecl read() throws BadInputException {
    // Stamped before the reading, so that a save during it is noticed next time.
    stamps.put(path, Stamp.of(path));
    stamps.replaceAll((file, old) -> Stamp.of(file));
    return installation.readBenchDeclaration(
        path, files -> files.forEach(file -> stamps.putIfAbsent(file, Stamp.of(file))));
  }

  /** Whether it, or a file that it uses, has been saved since the last reading. */
  public synchronized boolean isOutdated() {
    return stamps.entrySet().stream()
        .anyMatch(known -> !Stamp.of(known.getKey()).equals(known.getValue()));
  }

  /**
   * Returns whether there is a new bench. One that has errors, or other buses than are connected,
   * is not taken.
   */
  public synchronized boolean readAgain() {
    if (!isOutdated() && problem.isEmpty()) {
      return false;
    }
    try {
      BenchDecl fresh = read();
      if (Set.copyOf(Benches.of(fresh).buses()).equals(Set.copyOf(bench().buses()))) {
        declaration = fresh;
        problem = Optional.empty();
      } else {
        problem = Optional.of("the buses of the bench have changed; connect again");
      }
    } catch (BadInputException e) {
      problem = Optional.of(e.getMessage());
    }
    return problem.isEmpty();
  }

  /** Why the saved file is not the bench in use. */
  public Optional<String> problem() {
    return problem;
  }

  public Path path() {
    return path;
  }

  /** The last good one, so that its safe blocks can run whatever is being typed. */
  public BenchDecl declaration() {
    return declaration;
  }

  public Bench bench() {
    return Benches.of(declaration);
  }
}
