package org.canbench.lang;

import com.google.inject.Injector;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import org.canbench.device.value.ValueException;
import org.canbench.lang.ast.CheckStatement;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.SourceFile;
import org.canbench.lang.ast.Statement;
import org.canbench.lang.model.Imports;
import org.canbench.lang.model.Inheritance;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.parsing.Nesting;
import org.canbench.lang.scoping.Anchor;
import org.canbench.model.file.FileErrors;
import org.canbench.model.file.FileNames;
import org.canbench.model.file.Location;
import org.canbench.model.file.Problem;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.emf.ecore.resource.ResourceSet;
import org.eclipse.xtext.EcoreUtil2;
import org.eclipse.xtext.diagnostics.Severity;
import org.eclipse.xtext.resource.IResourceFactory;
import org.eclipse.xtext.resource.XtextResource;
import org.eclipse.xtext.resource.XtextSyntaxDiagnostic;
import org.eclipse.xtext.util.CancelIndicator;
import org.eclipse.xtext.validation.CheckMode;
import org.eclipse.xtext.validation.IResourceValidator;
import org.eclipse.xtext.validation.Issue;

/** Loads device, bench and sequence files. Costly to create; safe to share between threads. */
public final class Language {
  private final DeviceLibrary library;
  private final Injector injector;

  public Language(DeviceLibrary library) {
    this(library, new CanbenchStandaloneSetup(library).createInjectorAndDoEMFRegistration());
  }

  public Language(DeviceLibrary library, Injector injector) {
    this.library = library;
    this.injector = injector;
  }

  /** Fails only if the file itself cannot be read; everything else is a problem of the program. */
  public Program load(Path file) throws IOException {
    return load(file, Map.of());
  }

  /** Takes the text of an editor in place of the file's. */
  public Program load(Path file, String text) throws IOException {
    return load(file, Map.of(file.toAbsolutePath().normalize(), text));
  }

  public List<DeviceDecl> builtInDevices() {
    return sourceSet(Map.of()).builtInDevices(text -> true);
  }

  private SourceSet sourceSet(Map<Path, String> edited) {
    return new SourceSet(injector.getInstance(IResourceFactory.class), library, edited);
  }

  /** Without validation. {@code edited} has the text of open editors, by absolute path. */
  public XtextResource parse(Path file, Map<Path, String> edited) throws IOException {
    if (Files.isDirectory(file)
        || !(Imports.load(sourceSet(edited), Imports.uriOf(file))
            instanceof XtextResource source)) {
      throw new IOException("this is no sequence, bench or device description");
    }
    return source;
  }

  /**
   * Reads a condition as if it stood before that statement. Throws a ValueException for a faulty
   * one.
   */
  public Expression conditionAt(Statement statement, String text) {
    ResourceSet resources = statement.eResource().getResourceSet();
    Resource snippet =
        resources.createResource(
            URI.createURI("snippet:/" + resources.getResources().size() + ".seq"));
    snippet.eAdapters().add(new Anchor(statement));
    try {
      snippet.load(
          new ByteArrayInputStream(
              ("setup { check " + text.replaceAll("\\R", " ") + "\n}")
                  .getBytes(StandardCharsets.UTF_8)),
          Map.of());
    } catch (IOException e) {
      throw new ValueException(e.getMessage());
    }
    syntaxProblem(snippet)
        .or(() -> validate(snippet).stream().filter(Problem::isError).findFirst())
        .ifPresent(
            problem -> {
              throw new ValueException(problem.message());
            });
    return EcoreUtil2.getAllContentsOfType(snippet.getContents().get(0), CheckStatement.class)
        .get(0)
        .getCondition();
  }

  public Program load(Path file, Map<Path, String> edited) throws IOException {
    Resource resource = parse(file, edited);
    Optional<SourceFile> root = Imports.contentOf(resource);
    String name = Location.nameOf(file);
    try {
      return new Program(name, root, problemsOf(resource, root));
    } catch (StackOverflowError e) {
      return new Program(
          name,
          root,
          List.of(
              Problem.error(
                  Location.startOf(name), "definitions build on each other in too long a chain")));
    }
  }

  private List<Problem> problemsOf(Resource resource, Optional<SourceFile> root) {
    Set<Resource> sources = new LinkedHashSet<>(List.of(resource));
    root.ifPresent(
        file -> Imports.reachableFrom(file).forEach(reached -> sources.add(reached.eResource())));
    // An import that did not even begin to parse has no content to be reached through.
    resource.getResourceSet().getResources().stream()
        .filter(loaded -> loaded instanceof XtextResource && loaded.getURI().isFile())
        .filter(loaded -> !Inheritance.isMadeUp(loaded))
        .forEach(sources::add);
    List<Problem> problems =
        sources.stream().flatMap(source -> syntaxProblem(source).stream()).toList();
    if (problems.isEmpty()) {
      problems = sources.stream().flatMap(source -> validate(source).stream()).toList();
    }
    List<Problem> all = new ArrayList<>(problems);
    if (problems.stream().noneMatch(Problem::isError)) {
      all.addAll(InheritedProblems.in(resource.getResourceSet(), this::validate));
    }
    return all.stream().sorted(Problem.IN_READING_ORDER).toList();
  }

  /** Only the first, since the parser's later complaints mostly follow from it. */
  private static Optional<Problem> syntaxProblem(Resource source) {
    String name = FileNames.nameOf(source.getURI());
    return source.getErrors().stream()
        .filter(XtextSyntaxDiagnostic.class::isInstance)
        .map(XtextSyntaxDiagnostic.class::cast)
        .findFirst()
        .map(
            error ->
                new Problem(
                    new Location(name, error.getLine(), error.getColumn()),
                    error.getLength(),
                    Problem.Severity.ERROR,
                    "syntax error: " + error.getMessage()))
        .or(
            () ->
                Imports.contentOf(source)
                    .flatMap(Nesting::firstTooDeep)
                    .map(node -> Problem.error(Syntax.locationOf(node), Nesting.TOO_DEEP)));
  }

  private Collection<Problem> validate(Resource source) {
    record Fault(int line, String message) {}
    Map<Fault, Problem> problems = new LinkedHashMap<>();
    for (Issue issue :
        injector
            .getInstance(IResourceValidator.class)
            .validate(source, CheckMode.ALL, CancelIndicator.NullImpl)) {
      Location location =
          new Location(
              FileNames.nameOf(source.getURI()),
              Objects.requireNonNullElse(issue.getLineNumber(), 1),
              Objects.requireNonNullElse(issue.getColumn(), 1));
      Problem problem =
          new Problem(
              location,
              Objects.requireNonNullElse(issue.getLength(), 0),
              issue.getSeverity() == Severity.ERROR
                  ? Problem.Severity.ERROR
                  : Problem.Severity.WARNING,
              issue.getMessage());
      // Rules on enclosing nodes meet the same fault again; the narrowest place is the best.
      problems.merge(
          new Fault(location.line(), problem.message()),
          problem,
          BinaryOperator.minBy(Comparator.comparingInt(Problem::length)));
    }
    return problems.values();
  }

  /**
   * For an editor: an error in an imported file stops this one too, so it is put on the first line.
   */
  public List<Problem> problemsIn(Path file, Map<Path, String> edited) {
    Location start = Location.startOf(Location.nameOf(file));
    try {
      return load(file, edited).allProblems().stream()
          .filter(problem -> problem.isError() || problem.location().file().equals(start.file()))
          .map(
              problem ->
                  problem.location().file().equals(start.file())
                      ? problem
                      : Problem.error(start, problem.location() + ": " + problem.message()))
          .toList();
    } catch (IOException e) {
      return List.of(Problem.error(start, FileErrors.reason(e)));
    }
  }
}
