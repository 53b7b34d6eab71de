package org.canbench.lang.model;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.lang.ast.Import;
import org.canbench.lang.ast.SourceFile;
import org.canbench.model.file.FileNames;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.emf.ecore.resource.ResourceSet;

/** Finds the files that a file names, and what it can see through them. */
public final class Imports {
  /** Built-in devices have addresses below this one. */
  public static final URI LIBRARY = URI.createURI("canbench:/library");

  public static final Set<String> EXTENSIONS = Set.of("seq", "bench", "device");

  private static final Memo<SourceFile, List<SourceFile>> REACHABLE =
      new Memo<>(Imports::collect, List.of());

  private Imports() {}

  /** A path is relative to the file that contains it, and may use either kind of slash. */
  public static URI resolve(EObject from, String path) throws IOException {
    URI base = from.eResource().getURI().trimQuery();
    String portable = path.replace('\\', '/');
    if (portable.matches("canbench:[\\w.-]+")) {
      return LIBRARY.appendSegment(portable.substring(portable.indexOf(':') + 1));
    }
    if (!base.isFile()) {
      return base.trimSegments(1).appendSegment(portable);
    }
    try {
      Path target = Path.of(base.toFileString()).resolveSibling(portable).normalize();
      if (Files.exists(target) || target.getParent() == null) {
        return uriOf(target);
      }
      // Files written on Windows often name each other in another letter case.
      try (Stream<Path> siblings = Files.list(target.getParent())) {
        return uriOf(
            siblings
                .filter(
                    sibling ->
                        sibling
                            .getFileName()
                            .toString()
                            .equalsIgnoreCase(target.getFileName().toString()))
                .sorted()
                .findFirst()
                .orElse(target));
      }
    } catch (InvalidPathException e) {
      throw new IOException("that is no valid path", e);
    }
  }

  public static URI uriOf(Path path) {
    return URI.createFileURI(path.toAbsolutePath().normalize().toString());
  }

  /** Loads a file once for the whole resource set. */
  public static Resource load(ResourceSet resources, URI uri) throws IOException {
    Resource known = resources.getResource(uri, false);
    if (known != null) {
      return known;
    }
    Resource resource = resources.createResource(uri);
    try {
      resource.load(Map.of());
    } catch (IOException e) {
      resources.getResources().remove(resource);
      throw e;
    }
    return resource;
  }

  public static Resource load(Import imported) throws IOException {
    if (!EXTENSIONS.contains(FileNames.extensionOf(imported.getPath()))) {
      throw new IOException("only .seq, .bench and .device files can be imported");
    }
    return load(imported.eResource().getResourceSet(), resolve(imported, imported.getPath()));
  }

  /** The devices that need no import. */
  public static List<DeviceDecl> builtIn(EObject place) {
    return ((Shelf) place.eResource().getResourceSet()).builtInDevices(text -> true);
  }

  /** Parses only the one file that has it. */
  public static Optional<DeviceDecl> builtIn(EObject place, String name) {
    return ((Shelf) place.eResource().getResourceSet())
            .builtInDevices(
                text ->
                    text.contains("\ndevice " + name + " ")
                        || text.contains("\nprofile " + name + " "))
            .stream()
            .filter(device -> name.equals(device.getName()))
            .findFirst();
  }

  /** A set of resources that has the library beside it. */
  public interface Shelf {
    /** Those whose text passes the test. */
    List<DeviceDecl> builtInDevices(Predicate<String> wanted);
  }

  public static Optional<SourceFile> contentOf(Resource resource) {
    return Syntax.first(resource.getContents(), SourceFile.class);
  }

  /** The file around a node, then everything that it imports, directly or not. */
  public static List<SourceFile> reachableFrom(EObject node) {
    return Syntax.around(node, SourceFile.class)
        .map(file -> REACHABLE.get((SourceFile) Inheritance.originalOf(file)))
        .orElse(List.of());
  }

  public static <T> List<T> visible(EObject node, Class<T> kind) {
    return reachableFrom(node).stream()
        .flatMap(file -> Syntax.all(file.getDeclarations(), kind).stream())
        .toList();
  }

  private static List<SourceFile> collect(SourceFile start) {
    List<SourceFile> files = new ArrayList<>(List.of(start));
    for (int i = 0; i < files.size(); i++) {
      for (Import imported : Syntax.all(files.get(i).getDeclarations(), Import.class)) {
        tryLoad(imported).filter(file -> !files.contains(file)).ifPresent(files::add);
      }
    }
    return files;
  }

  /** Validation reports why an import fails. */
  private static Optional<SourceFile> tryLoad(Import imported) {
    try {
      return imported.getPath() == null ? Optional.empty() : contentOf(load(imported));
    } catch (IOException e) {
      return Optional.empty();
    }
  }
}
