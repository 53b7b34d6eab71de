package org.canbench.cli.eds;

import java.io.IOException;
import java.nio.file.Path;
import org.canbench.eds.DeviceFileResource;
import org.canbench.installation.BadInputException;
import org.canbench.model.file.AtomicFile;
import org.canbench.model.file.FileErrors;
import picocli.CommandLine.Command;

/** {@code canbench eds}, which groups its commands and holds what they share. */
@Command(
    name = "eds",
    description = "Works on EDS, DCF, XDD, XDC and concise DCF files.",
    footer = {"%nExample:", "  canbench eds info drive.eds"})
public final class EdsCommand {
  static DeviceFileResource read(Path path) throws BadInputException {
    try {
      return DeviceFileResource.read(path);
    } catch (IOException e) {
      throw BadInputException.unreadable(path, e);
    }
  }

  public static void write(Path path, byte[] content) throws BadInputException {
    try {
      AtomicFile.write(path, content);
    } catch (IOException e) {
      throw BadInputException.plain("cannot write " + path + ": " + FileErrors.reason(e));
    }
  }
}
