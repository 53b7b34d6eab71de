package org.canbench.lang.ide;

import com.google.inject.Injector;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.canbench.device.value.ValueException;
import org.canbench.lang.DeviceLibrary;
import org.canbench.lang.Language;
import org.canbench.lang.ast.Builtin;
import org.canbench.lang.ast.ObjectAccess;
import org.canbench.lang.model.Devices;
import org.canbench.lang.model.Dictionaries;
import org.canbench.lang.model.Imports;
import org.canbench.lang.model.Regions;
import org.canbench.lang.model.Syntax;
import org.canbench.model.Address;
import org.canbench.model.file.AtomicFile;
import org.canbench.model.file.Problem;
import org.canbench.model.file.TextFile;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.xtext.ide.editor.folding.FoldingRange;
import org.eclipse.xtext.ide.editor.folding.IFoldingRangeProvider;
import org.eclipse.xtext.nodemodel.ILeafNode;
import org.eclipse.xtext.nodemodel.INode;
import org.eclipse.xtext.nodemodel.util.NodeModelUtils;
import org.eclipse.xtext.resource.XtextResource;
import org.eclipse.xtext.util.CancelIndicator;
import org.eclipse.xtext.util.LineAndColumn;

/** What the workbench's editor and the language server offer. Safe to share between threads. */
public final class EditorServices {
  private final DeviceLibrary library;
  private final Path libraryFolder;
  private final Injector injector;
  private final Language language;

  /** A built-in file that the user wants to see is copied into the folder. */
  public EditorServices(DeviceLibrary library, Path libraryFolder) {
    this.library = library;
    this.libraryFolder = libraryFolder;
    injector = new CanbenchIdeSetup(library).createInjectorAndDoEMFRegistration();
    language = new Language(library, injector);
  }

  public Language language() {
    return language;
  }

  private XtextResource parse(Draft draft) throws IOException {
    return language.parse(draft.file(), draft.edited());
  }

  public List<Completion.Proposal> complete(Draft draft, int offset) throws IOException {
    return new Completion(language, injector, draft, offset).proposals();
  }

  private static <T extends EObject> Optional<T> around(
      XtextResource resource, int offset, Class<T> kind) {
    return Optional.ofNullable(
            NodeModelUtils.findLeafNodeAtOffset(resource.getParseResult().getRootNode(), offset))
        .filter(leaf -> !leaf.isHidden())
        .map(NodeModelUtils::findActualSemanticObjectFor)
        .flatMap(element -> Syntax.around(element, kind));
  }

  public Optional<String> hover(Draft draft, int offset) throws IOException {
    XtextResource resource = parse(draft);
    return Occurrence.at(resource, offset)
        .map(found -> Explanations.of(found.target()))
        .or(
            () ->
                around(resource, offset, ObjectAccess.class)
                    .flatMap(Dictionaries::entryOf)
                    .map(Explanations::of));
  }

  /** The declaration of a name, an object's section in its EDS, or the file that a path names. */
  public Optional<Place> definition(Draft draft, int offset) throws IOException {
    XtextResource resource = parse(draft);
    Optional<EObject> target = Occurrence.at(resource, offset).map(Occurrence::target);
    if (target.isPresent()) {
      return target.get() instanceof Builtin
          ? Optional.empty()
          : Optional.of(
              placeOf(
                  NodeModelUtils.findNodesForFeature(
                          target.get(), target.get().eClass().getEStructuralFeature("name"))
                      .get(0),
                  fileOf(target.get().eResource())));
    }
    Optional<ObjectAccess> access =
        around(resource, offset, ObjectAccess.class)
            .filter(found -> Dictionaries.entryOf(found).isPresent());
    if (access.isPresent()) {
      return Optional.of(
          sectionOf(
              Dictionaries.entryOf(access.get()).orElseThrow().address(),
              fileOf(
                  Dictionaries.load(Dictionaries.ownerOf(access.get()).orElseThrow()).getURI())));
    }
    ILeafNode leaf =
        NodeModelUtils.findLeafNodeAtOffset(resource.getParseResult().getRootNode(), offset);
    if (leaf != null
        && leaf.getText().matches("(?i)\".+\\.(seq|bench|device|eds|dcf|xdd|xdc|csv|dbc)\"")
        && !resource.getContents().isEmpty()) {
      return Optional.of(
          new Place(
              fileOf(
                  Imports.resolve(resource.getContents().get(0), leaf.getText().replace("\"", ""))),
              1,
              1,
              0));
    }
    return Optional.empty();
  }

  private static Place sectionOf(Address address, Path file) throws IOException {
    List<String> lines = TextFile.decode(Files.readAllBytes(file)).text().lines().toList();
    return Stream.of("\\s*\\[%04Xsub0?%X\\].*", "\\s*\\[%04X\\].*", ".*\\bindex=\"%04X\".*")
        .map(
            form ->
                Pattern.compile(
                    String.format(form, address.index(), address.subIndex()),
                    Pattern.CASE_INSENSITIVE))
        .flatMapToInt(
            pattern ->
                IntStream.range(0, lines.size())
                    .filter(i -> pattern.matcher(lines.get(i)).matches()))
        .mapToObj(i -> new Place(file, i + 1, 1, lines.get(i).length()))
        .findFirst()
        .orElse(new Place(file, 1, 1, 0));
  }

  private static Place placeOf(INode name, Path file) {
    LineAndColumn start = NodeModelUtils.getLineAndColumn(name, name.getOffset());
    return new Place(file, start.getLine(), start.getColumn(), name.getLength());
  }

  private synchronized Path fileOf(Resource resource) throws IOException {
    Optional<Devices.Derived> derived = Devices.derivedIn(resource);
    if (derived.isEmpty()) {
      return fileOf(resource.getURI());
    }
    Files.createDirectories(libraryFolder);
    return keep(
        URI.decode(resource.getURI().lastSegment()),
        derived.get().text().getBytes(StandardCharsets.UTF_8));
  }

  /** The copy of a built-in file stands for that file. */
  public URI uriOf(Path file) {
    return libraryFolder.equals(file.getParent())
        ? Imports.LIBRARY.appendSegment(file.getFileName().toString())
        : Imports.uriOf(file);
  }

  /** A built-in description is copied with its EDS, so that it opens free of errors. */
  public synchronized Path fileOf(URI uri) throws IOException {
    if (uri.isFile()) {
      return Path.of(uri.toFileString());
    }
    Files.createDirectories(libraryFolder);
    copy(uri.lastSegment());
    String description =
        uri.lastSegment().endsWith(".device")
            ? Files.readString(libraryFolder.resolve(uri.lastSegment()))
            : "";
    for (MatchResult eds :
        Pattern.compile("from \"(.+\\.eds)\"").matcher(description).results().toList()) {
      copy(eds.group(1));
    }
    return libraryFolder.resolve(uri.lastSegment());
  }

  private void copy(String name) throws IOException {
    try (InputStream input = library.open(name)) {
      keep(name, input.readAllBytes());
    }
  }

  private Path keep(String name, byte[] content) throws IOException {
    Path file = libraryFolder.resolve(name);
    if (!Files.exists(file) || !Arrays.equals(content, Files.readAllBytes(file))) {
      file.toFile().setWritable(true);
      AtomicFile.write(file, content);
      file.toFile().setReadOnly();
    }
    return file;
  }

  private Map<Path, List<Occurrence>> occurrences(
      Occurrence wanted, Draft draft, Collection<Path> files) throws IOException {
    Set<Path> searched = new LinkedHashSet<>(List.of(draft.file()));
    Optional.ofNullable(wanted.key().file().toFileString()).map(Path::of).ifPresent(searched::add);
    searched.addAll(files);
    Map<Path, List<Occurrence>> found = new LinkedHashMap<>();
    String name = Syntax.nameOf(wanted.target());
    for (Path file : searched) {
      if (textOf(file, draft).contains(name)) {
        found.put(
            file,
            Occurrence.allIn(language.parse(file, draft.edited()))
                .filter(other -> other.key().equals(wanted.key()))
                .sorted(Comparator.comparingInt(other -> other.node().getOffset()))
                .toList());
      }
    }
    found.values().removeIf(List::isEmpty);
    return found;
  }

  public static String textOf(Path file, Draft draft) throws IOException {
    return draft.edited().containsKey(file)
        ? draft.edited().get(file)
        : TextFile.decode(Files.readAllBytes(file)).text();
  }

  /** The declaration and its uses, in these files too. */
  public List<Place> references(Draft draft, int offset, Collection<Path> files)
      throws IOException {
    Optional<Occurrence> wanted = Occurrence.at(parse(draft), offset);
    List<Place> places = new ArrayList<>();
    if (wanted.isPresent()) {
      for (Map.Entry<Path, List<Occurrence>> file :
          occurrences(wanted.get(), draft, files).entrySet()) {
        for (Occurrence occurrence : file.getValue()) {
          places.add(placeOf(occurrence.node(), file.getKey().toAbsolutePath().normalize()));
        }
      }
    }
    return places;
  }

  /**
   * Throws a ValueException that says why, if the new name would break a file or change its
   * meaning.
   */
  public Map<Path, List<Edit>> rename(Draft draft, int offset, String name, Collection<Path> files)
      throws IOException {
    Occurrence wanted =
        Occurrence.at(parse(draft), offset)
            .orElseThrow(() -> new ValueException("there is no name here"));
    if (!wanted.key().file().isFile()) {
      throw new ValueException(
          "'" + Syntax.nameOf(wanted.target()) + "' is built in, or from a DBC file");
    }
    if (!name.matches("[\\p{L}_][\\p{L}\\d_]*")) {
      throw new ValueException("'" + name + "' is no name");
    }
    Map<Path, List<Edit>> edits = new LinkedHashMap<>();
    occurrences(wanted, draft, files)
        .forEach(
            (file, found) ->
                edits.put(
                    file,
                    found.stream()
                        .map(one -> new Edit(one.node().getOffset(), one.node().getLength(), name))
                        .toList()));
    Draft renamed = draft;
    for (Path file : edits.keySet()) {
      renamed = renamed.with(file, Edit.apply(edits.get(file), textOf(file, draft)));
    }
    for (Path file : Stream.concat(edits.keySet().stream(), files.stream()).distinct().toList()) {
      if (textOf(file, renamed).contains(name)) {
        requireSameMeaning(file, draft, renamed, name);
      }
    }
    return edits;
  }

  private void requireSameMeaning(Path file, Draft before, Draft after, String name)
      throws IOException {
    List<Problem> errors =
        language.load(file, after.edited()).problemsWithDefaults().stream()
            .filter(Problem::isError)
            .toList();
    if (errors.size()
        > language.load(file, before.edited()).problemsWithDefaults().stream()
            .filter(Problem::isError)
            .count()) {
      throw new ValueException("that would cause " + errors.get(0));
    }
    if (!Occurrence.allIn(language.parse(file, before.edited()))
        .map(Occurrence::key)
        .toList()
        .equals(
            Occurrence.allIn(language.parse(file, after.edited())).map(Occurrence::key).toList())) {
      throw new ValueException("another '" + name + "' is in the way in " + file.getFileName());
    }
  }

  public List<Symbol> outline(Draft draft) throws IOException {
    return Imports.contentOf(parse(draft)).map(Symbol::within).orElse(List.of());
  }

  /** The stretches of several lines that can be folded away, by their first line. */
  public List<Regions.Region> folds(Draft draft) throws IOException {
    String text = draft.text();
    Map<Integer, Regions.Region> byLine = new TreeMap<>();
    for (FoldingRange range :
        injector
            .getInstance(IFoldingRangeProvider.class)
            .getFoldingRanges(parse(draft), CancelIndicator.NullImpl)) {
      int end =
          range.getOffset()
              + text.substring(range.getOffset(), range.getOffset() + range.getLength())
                  .stripTrailing()
                  .length();
      if (text.substring(range.getOffset(), end).contains("\n")) {
        byLine.merge(
            text.lastIndexOf('\n', range.getOffset()),
            new Regions.Region(range.getOffset(), end),
            BinaryOperator.maxBy(Comparator.comparingInt(Regions.Region::end)));
      }
    }
    return List.copyOf(byLine.values());
  }
}
