package org.canbench.acceptance;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A workspace that the first release saved, with four editors and a launch configuration. */
class OldWorkspaceTest {
  private static final Path STORED = Shell.CHECKOUT.resolve("releng/compatibility/format-1");

  @TempDir Path folder;

  /** The archive has only the workbench's own files. The projects' files are the examples. */
  private static void unpackInto(Path workspace) throws IOException {
    try (FileSystem archive = FileSystems.newFileSystem(STORED.resolve("workspace.zip"))) {
      copy(archive.getPath("/"), workspace);
    }
    copy(STORED.resolve("examples"), workspace);
  }

  private static void copy(Path from, Path to) throws IOException {
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.toList()) {
        Path copy = to.resolve(from.relativize(file).toString());
        if (Files.isDirectory(file)) {
          Files.createDirectories(copy);
        } else {
          Files.copy(file, copy);
        }
      }
    }
  }

  @Test
  void opensWithItsEditorsAndRunsItsLaunchConfiguration() throws Exception {
    try (Shell shell = new Shell(folder)) {
      Desktop desktop = new Desktop(shell);
      unpackInto(desktop.workspace());
      Running workbench = shell.canbench();
      desktop.awaitWindow("reusable-tests.seq");
      desktop.press("ctrl+F11");
      Path junit = desktop.workspace().resolve("reusable-tests/ripple results/junit.xml");
      Running.patiently()
          .until(() -> Files.exists(junit) && Files.readString(junit).contains("</testcase>"));

      // Closing an editor uncovers the next, which the workbench only then brings back.
      desktop.press("F12");
      for (String editor : List.of("lab.bench", "ripple-sweep.seq", "panel.dcf")) {
        desktop.press("ctrl+w");
        desktop.awaitWindow(editor);
      }
      desktop.press("alt+F4");
      workbench.endsWith(0);
      desktop.assertNothingLogged();
      String results = Files.readString(junit);
      assertEquals(
          List.of("Conformance"),
          Pattern.compile("<testcase name=\"([^\"]*)")
              .matcher(results)
              .results()
              .map(test -> test.group(1))
              .toList());
      assertTrue(results.contains("dut = ripple"), results);
    }
  }
}
