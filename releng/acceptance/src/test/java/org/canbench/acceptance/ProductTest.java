package org.canbench.acceptance;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The start script and the class path of the built product. */
class ProductTest {
  @TempDir Path folder;
  private Shell shell;

  @BeforeEach
  void open() {
    shell = new Shell(folder);
  }

  @AfterEach
  void close() {
    shell.close();
  }

  private void standIn(String name, String script) throws IOException {
    Path file = Files.createDirectories(folder.resolve("bin")).resolve(name);
    assertTrue(Files.writeString(file, "#!/bin/sh\n" + script).toFile().setExecutable(true));
  }

  @Test
  void runsTheExampleWithoutADisplay() throws Exception {
    String output =
        shell.canbench("run", Shell.EXAMPLE.toString(), "--out", "my results").endsWith(0);
    assertTrue(output.startsWith("Simulated run"), output);
    assertTrue(
        Files.readString(folder.resolve("my results/report.html")).contains("data:image/png"));
  }

  @Test
  void readsATableOfCasesAndABuiltInLibrary() throws Exception {
    String output = shell.canbench("run", Shell.HOME + "/examples/reusable-tests").endsWith(0);
    assertTrue(output.contains("[low line]") && output.contains("Conformance"), output);
  }

  @Test
  void findsEveryAdapterAndItsNativeCode() throws Exception {
    String output = shell.canbench("adapters").endsWith(0);
    for (String form :
        List.of(
            "socketcan:INTERFACE",
            "slcan:PORT",
            "pcan:usbN",
            "socketcand://",
            "kvaser:N",
            "vector:N",
            "ixxat:N",
            "gsusb:N")) {
      assertTrue(output.contains(form), output);
    }
    assertFalse(output.contains("native code"), output);
  }

  @Test
  void completesCommandsInBash() throws Exception {
    String script =
        """
        source <("$0/canbench" completion)
        COMP_WORDS=(canbench trace an); COMP_CWORD=2; COMP_LINE='canbench trace an'
        _complete_canbench 2>/dev/null; echo "${COMPREPLY[@]}"
        """;
    String output = shell.start("bash", "-c", script, Shell.HOME.toString()).endsWith(0);
    assertTrue(output.equals("analyze\n"), output);
  }

  @Test
  void saysThatTheDisplayOrGtkIsMissing() throws Exception {
    assertTrue(shell.canbench().endsWith(2).contains("needs a display"));
    standIn("ldconfig", "echo libc.so.6");
    shell.export("PATH", folder.resolve("bin") + ":" + System.getenv("PATH"));
    shell.export("LD_LIBRARY_PATH", "");
    shell.export("DISPLAY", "none");
    assertTrue(shell.canbench().endsWith(2).contains("needs GTK 3"));
  }

  @Test
  void saysThatJavaIsMissingOrTooOld() throws Exception {
    shell.export("JAVA_HOME", folder.toString());
    assertTrue(shell.canbench("--version").endsWith(2).contains("needs Java 17"));
    standIn("java", "echo 'openjdk version \"11.0.2\"' >&2");
    assertTrue(shell.canbench("--version").endsWith(2).contains("is older"));
  }
}
