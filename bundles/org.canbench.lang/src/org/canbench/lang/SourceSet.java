package org.canbench.lang;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.canbench.eds.DeviceFileResource;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.lang.model.Imports;
import org.canbench.lang.model.Syntax;
import org.canbench.model.file.FileNames;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.emf.ecore.resource.impl.URIHandlerImpl;
import org.eclipse.xtext.resource.IResourceFactory;
import org.eclipse.xtext.resource.XtextResourceSet;

/** The files of one program, with the built-in devices beside them. */
final class SourceSet extends XtextResourceSet implements Imports.Shelf {
  private final IResourceFactory sources;
  private final DeviceLibrary library;
  private final Map<String, String> texts = new HashMap<>();

  /** {@code edited} has the text of files that are open in an editor. */
  SourceSet(IResourceFactory sources, DeviceLibrary library, Map<Path, String> edited) {
    this.sources = sources;
    this.library = library;
    getURIConverter()
        .getURIHandlers()
        .add(
            0,
            new URIHandlerImpl() {
              @Override
              public boolean canHandle(URI uri) {
                return Imports.LIBRARY.scheme().equals(uri.scheme())
                    || uri.isFile() && edited.containsKey(Path.of(uri.toFileString()));
              }

              @Override
              public InputStream createInputStream(URI uri, Map<?, ?> options) throws IOException {
                return uri.isFile()
                    ? new ByteArrayInputStream(
                        edited.get(Path.of(uri.toFileString())).getBytes(StandardCharsets.UTF_8))
                    : library.open(uri.lastSegment());
              }
            });
  }

  @Override
  public Resource createResource(URI uri, String contentType) {
    boolean eds = DeviceFileResource.EXTENSIONS.contains(FileNames.extensionOf(uri.toString()));
    Resource resource = eds ? new DeviceFileResource(uri) : sources.createResource(uri);
    getResources().add(resource);
    return resource;
  }

  @Override
  public List<DeviceDecl> builtInDevices(Predicate<String> wanted) {
    List<DeviceDecl> devices = new ArrayList<>();
    for (String name : library.descriptions()) {
      try {
        if (wanted.test(textOf(name))) {
          Imports.contentOf(Imports.load(this, Imports.LIBRARY.appendSegment(name)))
              .ifPresent(
                  file -> devices.addAll(Syntax.all(file.getDeclarations(), DeviceDecl.class)));
        }
      } catch (IOException e) {
        throw new UncheckedIOException("the installation lacks " + name, e);
      }
    }
    return devices;
  }

  private String textOf(String name) throws IOException {
    if (!texts.containsKey(name)) {
      try (InputStream input = library.open(name)) {
        texts.put(name, "\n" + new String(input.readAllBytes(), StandardCharsets.UTF_8));
      }
    }
    return texts.get(name);
  }
}
