package org.canbench.eds;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.canbench.eds.check.Checker;
import org.canbench.eds.check.Finding;
import org.canbench.eds.check.Rule;
import org.canbench.eds.concise.ConciseLayout;
import org.canbench.eds.ini.IniReader;
import org.canbench.eds.xdd.XddLayout;
import org.canbench.model.file.AtomicFile;
import org.canbench.model.file.Location;
import org.canbench.model.file.Problem;
import org.canbench.model.file.TextFile;
import org.canbench.model.od.DeviceFile;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.resource.impl.ResourceImpl;

/** A device file of any format as an EMF resource. Faults become findings; the rest still loads. */
public final class DeviceFileResource extends ResourceImpl {
  /** The extensions that can only mean a device file. */
  public static final Set<String> EXTENSIONS = Set.of("eds", "dcf", "xdd", "xdc", "cdcf");

  private static final int LIMIT_MEGABYTES = 64;

  private final List<Finding> readingFindings = new ArrayList<>();
  private TextFile encoding = new TextFile("", StandardCharsets.UTF_8, false);
  private FileFormat format = FileFormat.EDS;
  private boolean exact = true;

  public DeviceFileResource(URI uri) {
    super(uri);
  }

  /** Fails only if the file cannot be read, or is no device description at all. */
  public static DeviceFileResource read(Path path) throws IOException {
    try (InputStream input = Files.newInputStream(path)) {
      return read(path, input);
    }
  }

  /** Reads content that is, or will be, that of the file. */
  public static DeviceFileResource read(Path path, byte[] content) throws IOException {
    return read(path, new ByteArrayInputStream(content));
  }

  private static DeviceFileResource read(Path path, InputStream input) throws IOException {
    DeviceFileResource resource =
        new DeviceFileResource(URI.createFileURI(path.toAbsolutePath().toString()));
    resource.load(input, Map.of());
    return resource;
  }

  @Override
  protected void doLoad(InputStream input, Map<?, ?> options) throws IOException {
    byte[] bytes = TextFile.readAtMost(input, LIMIT_MEGABYTES);
    readingFindings.clear();
    if (FileFormat.ofName(uri.toString()).equals(Optional.of(FileFormat.CONCISE_DCF))) {
      format = FileFormat.CONCISE_DCF;
      encoding = new TextFile("", StandardCharsets.ISO_8859_1, false);
      getContents().add(ConciseLayout.read(bytes, readingFindings::add));
      return;
    }
    TextFile file = TextFile.decode(bytes);
    encoding = file.withText("");
    format = FileFormat.of(uri.toString(), file.text());
    getContents()
        .add(
            format.family() == FileFormat.Family.XML
                ? XddLayout.read(file.text(), readingFindings::add)
                : IniReader.read(file.text(), readingFindings::add));
    noteEncoding(file, bytes);
  }

  private void noteEncoding(TextFile file, byte[] bytes) throws IOException {
    String text = file.text();
    exact = text.indexOf('\uFFFD') < 0 || Arrays.equals(file.encode(), bytes);
    if (!exact) {
      readingFindings.add(
          Finding.inText(
              Rule.DAMAGED,
              lineAt(text, text.indexOf('\uFFFD')),
              "some bytes are not valid " + file.charset().name()));
    } else if (format.family() == FileFormat.Family.INI) {
      OptionalInt first =
          file.byteOrderMark() || bytes.length >= 2 * text.length()
              ? OptionalInt.of(0)
              : IntStream.range(0, text.length()).filter(i -> text.charAt(i) > '~').findFirst();
      first.ifPresent(
          offset ->
              readingFindings.add(
                  Finding.inText(
                      Rule.ENCODING,
                      lineAt(text, offset),
                      "the file is read as "
                          + file.charset().name()
                          + (file.byteOrderMark() ? " with a byte order mark" : "")
                          + "; some tools accept only ASCII")));
    }
  }

  private static int lineAt(String text, int offset) {
    return (int) text.substring(0, offset + 1).lines().count();
  }

  @Override
  protected void doSave(OutputStream output, Map<?, ?> options) throws IOException {
    output.write(toBytes());
  }

  /** Replaces a local file atomically, which EMF's own streams do not. */
  @Override
  public void save(Map<?, ?> options) throws IOException {
    AtomicFile.write(Path.of(uri.toFileString()), toBytes());
    setModified(false);
  }

  /** The model in its layout, and in the encoding that it was read in. */
  public byte[] toBytes() throws IOException {
    if (!exact) {
      throw new IOException(
          "the file has bytes that are not valid "
              + encoding.charset().name()
              + ", and writing it would lose them");
    }
    return encoding.withText(deviceFile().getLayout().write(deviceFile())).encode();
  }

  /** Whether the file's encoding has all characters of the text. */
  public boolean canEncode(String text) {
    return encoding.charset().newEncoder().canEncode(text);
  }

  public DeviceFile deviceFile() {
    return (DeviceFile) getContents().get(0);
  }

  public FileFormat format() {
    return format;
  }

  /** What reading found, and then what the checker finds, by line. */
  public List<Finding> findings() {
    Stream<Finding> content =
        format == FileFormat.CONCISE_DCF ? Stream.empty() : Checker.check(deviceFile()).stream();
    return Stream.concat(readingFindings.stream(), content)
        .sorted(Comparator.comparingInt(Finding::line))
        .toList();
  }

  public List<Problem> problems() {
    String name = uri.isFile() ? Location.nameOf(Path.of(uri.toFileString())) : uri.lastSegment();
    return findings().stream().map(finding -> finding.toProblem(name)).toList();
  }
}
