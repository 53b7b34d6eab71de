package org.canbench.lang;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.device.Bench;
import org.canbench.device.check.BenchChecks;
import org.canbench.lang.ast.BenchDecl;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.lang.ast.SourceFile;
import org.canbench.lang.ast.TestDecl;
import org.canbench.lang.compile.Benches;
import org.canbench.lang.model.Devices;
import org.canbench.lang.model.Imports;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.validation.Cases;
import org.canbench.lang.validation.Preflight;
import org.canbench.model.file.Problem;
import org.eclipse.emf.common.util.URI;

/** A file with everything that it imports, parsed, linked and validated. */
public final class Program {
  private final String name;
  private final Optional<SourceFile> root;
  private final List<Problem> problems;

  Program(String name, Optional<SourceFile> root, List<Problem> problems) {
    this.name = name;
    this.root = root;
    this.problems = List.copyOf(problems);
  }

  /** The file, as messages name it. */
  public String name() {
    return name;
  }

  /** What is wrong whatever the parameters of the tests are. */
  public List<Problem> problems() {
    return problems;
  }

  /** The problems, and what would stop each test with its default parameters. */
  public List<Problem> problemsWithDefaults() {
    return Stream.concat(problems.stream(), tests().stream().flatMap(Program::problemsOf))
        .distinct()
        .sorted(Problem.IN_READING_ORDER)
        .toList();
  }

  private static Stream<Problem> problemsOf(TestDecl test) {
    List<Problem> found = new ArrayList<>();
    Cases.of(test, found::add).forEach(row -> found.addAll(Preflight.check(test, row.values())));
    return found.stream();
  }

  /** The user's files that it was made from: sources, device files, DBC files and tables. */
  public List<Path> files() {
    return Stream.concat(
            root.stream()
                .flatMap(file -> file.eResource().getResourceSet().getResources().stream())
                .map(Devices::sourceOf)
                .filter(URI::isFile)
                .map(uri -> Path.of(uri.toFileString())),
            tests().stream().flatMap(test -> Cases.fileOf(test).stream()))
        .distinct()
        .toList();
  }

  public boolean hasErrors() {
    return problems.stream().anyMatch(Problem::isError);
  }

  /** The file's own tests; none if it has errors, so that it cannot be run. */
  public List<TestDecl> tests() {
    return root.filter(file -> !hasErrors())
        .map(file -> Syntax.all(file.getDeclarations(), TestDecl.class))
        .orElse(List.of());
  }

  /** The file's own descriptions; none if it has errors. */
  public List<DeviceDecl> devices() {
    return root.filter(file -> !hasErrors())
        .map(file -> Syntax.all(file.getDeclarations(), DeviceDecl.class))
        .orElse(List.of());
  }

  /** All that {@code canbench check} says about the file. */
  public List<Problem> allProblems() {
    return Stream.concat(
            problemsWithDefaults().stream(),
            benchDeclaration()
                .filter(bench -> Syntax.locationOf(bench).file().equals(name))
                .map(Benches::of)
                .stream()
                .flatMap(bench -> BenchChecks.of(bench).stream()))
        .sorted(Problem.IN_READING_ORDER)
        .toList();
  }

  /** The bench that it declares or imports; none if it has errors. */
  public Optional<Bench> bench() {
    return benchDeclaration().map(Benches::of);
  }

  public Optional<BenchDecl> benchDeclaration() {
    return root.filter(file -> !hasErrors())
        .flatMap(file -> Imports.visible(file, BenchDecl.class).stream().findFirst());
  }
}
