package org.canbench.eds.tests;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.eds.Conversion;
import org.canbench.eds.DeviceFileResource;
import org.canbench.eds.FileFormat;
import org.canbench.eds.edit.Templates;
import org.canbench.model.Keys;
import org.canbench.model.od.Entry;
import org.canbench.testing.Checkout;

/** Device files to test with. */
final class Samples {
  /** Valid, and ready for more sections to be appended. */
  static final String MINIMAL =
      Templates.minimalEds("a.eds", "Sample", LocalDateTime.of(2026, 1, 2, 15, 4))
          .replace("\r\n", "\n");

  private Samples() {}

  static List<Path> corpus() throws IOException {
    try (Stream<Path> files = Files.list(Checkout.corpus("eds"))) {
      List<Path> all = files.sorted().toList();
      assertTrue(all.size() > 40);
      return all;
    }
  }

  /** In the text, '|' stands for a line end. */
  static DeviceFileResource read(String name, String text) throws IOException {
    return DeviceFileResource.read(
        Path.of(name), text.replace('|', '\n').getBytes(StandardCharsets.UTF_8));
  }

  static String textOf(DeviceFileResource resource) throws IOException {
    return new String(resource.toBytes(), StandardCharsets.UTF_8).replace('\n', '|');
  }

  static Entry entry(DeviceFileResource resource, String heading) {
    return (Entry) Keys.find(resource.deviceFile(), heading).orElseThrow();
  }

  static Conversion convert(DeviceFileResource source, String name) throws IOException {
    return Conversion.of(
        source, Path.of(name), FileFormat.ofName(name).orElseThrow(), Optional.empty());
  }
}
