package org.canbench.installation;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.canbench.device.Bench;
import org.canbench.lang.Language;
import org.canbench.lang.Program;
import org.canbench.lang.ast.BenchDecl;
import org.canbench.lang.compile.Benches;
import org.canbench.simulation.Behaviour;
import org.canbench.transport.live.Adapters;

/**
 * What this installation can read, simulate and connect to. The language and the adapters are
 * loaded on demand.
 */
public record Installation(
    Supplier<Language> language, Map<String, Behaviour> behaviours, Supplier<Adapters> adapters) {
  private static final String PROFILE = "cia";

  /** The simulated behaviour of a device profile, which is named by its number, such as 402. */
  public Behaviour profile(String number) throws BadInputException {
    Behaviour behaviour = behaviours.get(PROFILE + number);
    if (behaviour == null) {
      throw BadInputException.plain(
          "no profile '"
              + number
              + "' can be simulated; choose from: "
              + behaviours.keySet().stream()
                  .filter(model -> model.startsWith(PROFILE))
                  .map(model -> model.substring(PROFILE.length()))
                  .sorted()
                  .collect(Collectors.joining(", ")));
    }
    return behaviour;
  }

  /** A bench file, or the bench that a sequence imports. */
  public Bench readBench(Path file) throws BadInputException {
    return Benches.of(readBenchDeclaration(file));
  }

  /** The same with its code, which the compiled bench does not hold. */
  public BenchDecl readBenchDeclaration(Path file) throws BadInputException {
    return readBenchDeclaration(file, sources -> {});
  }

  /** Also tells which files it was made from, even if they have errors. */
  public BenchDecl readBenchDeclaration(Path file, Consumer<List<Path>> sources)
      throws BadInputException {
    try {
      Program program = language.get().load(file);
      sources.accept(program.files());
      if (program.hasErrors()) {
        throw BadInputException.of(program.problems());
      }
      return program
          .benchDeclaration()
          .orElseThrow(() -> BadInputException.plain(program.name() + " has no bench"));
    } catch (IOException e) {
      throw BadInputException.unreadable(file, e);
    }
  }
}
