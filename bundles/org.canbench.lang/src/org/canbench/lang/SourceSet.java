package org.canbench.lang;

import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import org.canbench.eds.DeviceFileResource;
import org.canbench.lang.model.Imports;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.emf.ecore.resource.impl.URIHandlerImpl;
import org.eclipse.xtext.resource.IResourceFactory;
import org.eclipse.xtext.resource.XtextResourceSet;

/** The files of one program, with the built-in devices beside them. */
final class SourceSet extends XtextResourceSet {
  private final IResourceFactory sources;

  SourceSet(IResourceFactory sources, DeviceLibrary library) {
    this.sources = sources;
    getURIConverter()
        .getURIHandlers()
        .add(
            0,
            new URIHandlerImpl() {
              @Override
              public boolean canHandle(URI uri) {
                return Imports.LIBRARY.scheme().equals(uri.scheme());
              }

              @Override
              public InputStream createInputStream(URI uri, Map<?, ?> options) throws IOException {
                return library.open(uri.lastSegment());
              }
            });
  }

  @Override
  public Resource createResource(URI uri, String contentType) {
    boolean eds = DeviceFileResource.EXTENSIONS.contains(Imports.extensionOf(uri.toString()));
    Resource resource = eds ? new DeviceFileResource(uri) : sources.createResource(uri);
    getResources().add(resource);
    return resource;
  }
}
