package org.canbench.trace.tests;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.canbench.testing.Checkout;

/** Other programs that read traces. */
final class Peers {
  private Peers() {}

  static String python(String script, String argument) throws IOException {
    Checkout.require(
        Files.isDirectory(Path.of("/usr/lib/python3/dist-packages/can")),
        "python-can is not installed");
    return output(List.of("/usr/bin/python3", "-c", script, argument));
  }

  /** One line for each frame, with tabs between the fields. */
  static String tshark(Path file, String... fields) throws IOException {
    Checkout.require(Files.isExecutable(Path.of("/usr/bin/tshark")), "tshark is not installed");
    List<String> words =
        new ArrayList<>(List.of("/usr/bin/tshark", "-r", file.toString(), "-T", "fields"));
    Stream.of(fields).forEach(field -> words.addAll(List.of("-e", field)));
    if (fields[0].startsWith("canopen")) {
      words.addAll(List.of("-d", "can.subdissector,canopen"));
    }
    return output(words);
  }

  private static String output(List<String> words) throws IOException {
    Process process =
        new ProcessBuilder(words).redirectError(ProcessBuilder.Redirect.DISCARD).start();
    try (InputStream output = process.getInputStream()) {
      return new String(output.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
