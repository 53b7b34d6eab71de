package org.canbench.eds;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.canbench.model.file.Location;
import org.canbench.model.file.Problem;
import org.canbench.model.file.TextFile;
import org.canbench.model.od.DeviceFile;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.resource.impl.ResourceImpl;

/** An EDS or DCF as an EMF resource. Faults in the file become problems; the rest still loads. */
public final class DeviceFileResource extends ResourceImpl {
  public static final Set<String> EXTENSIONS = Set.of("eds", "dcf");

  private static final int LIMIT_MEGABYTES = 64;

  private List<Problem> problems = List.of();

  public DeviceFileResource(URI uri) {
    super(uri);
  }

  /** Fails only if the file cannot be read, or is no device description at all. */
  public static DeviceFileResource read(Path path) throws IOException {
    DeviceFileResource resource =
        new DeviceFileResource(URI.createFileURI(path.toAbsolutePath().toString()));
    try (InputStream input = Files.newInputStream(path)) {
      resource.load(input, Map.of());
    }
    return resource;
  }

  @Override
  protected void doLoad(InputStream input, Map<?, ?> options) throws IOException {
    Findings findings =
        new Findings(
            uri.isFile() ? Location.nameOf(Path.of(uri.toFileString())) : uri.lastSegment());
    String text = TextFile.decode(TextFile.readAtMost(input, LIMIT_MEGABYTES)).text();
    getContents().add(new EdsReader(findings).read(text));
    problems = findings.problems();
  }

  public DeviceFile deviceFile() {
    return (DeviceFile) getContents().get(0);
  }

  public List<Problem> problems() {
    return problems;
  }
}
