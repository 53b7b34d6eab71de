package org.canbench.acceptance;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** However a run in the workbench ends, another process finds the outputs off. */
class WorkbenchSafetyTest {
  /** As the launcher stores it, so this also shows that stored configurations still work. */
  private static final String LAUNCH =
      """
      <?xml version="1.0" encoding="UTF-8" standalone="no"?>
      <launchConfiguration type="org.canbench.ui.launch.sequence">
        <stringAttribute key="org.canbench.path" value="${workspace_loc:/Opened files/a.seq}"/>
        <listAttribute key="org.canbench.buses"><listEntry value="%s"/></listAttribute>
      </launchConfiguration>
      """;

  @TempDir Path folder;
  private Shell shell;
  private Desktop desktop;
  private ServedLab lab;

  @BeforeEach
  void serve() throws IOException {
    shell = new Shell(folder);
    desktop = new Desktop(shell);
    lab = new ServedLab(shell);
    Path launches = desktop.workspace().resolve(".metadata/.plugins/org.eclipse.debug.core");
    Files.writeString(
        Files.createDirectories(launches.resolve(".launches")).resolve("a.seq.launch"),
        LAUNCH.formatted(ServedLab.uri(lab.port())));
  }

  @AfterEach
  void stop() {
    shell.close();
  }

  private Running open(String lastLine) throws IOException {
    Files.writeString(
        folder.resolve("a.seq"),
        "import \"lab.bench\"\ntest \"t\" {\n" + ServedLab.SWITCH_ON + lastLine + " }");
    Running workbench = shell.canbench("a.seq");
    desktop.awaitWindow("a.seq");
    return workbench;
  }

  private String junit() throws IOException {
    Path file = folder.resolve("canbench-results/junit.xml");
    return Files.exists(file) ? Files.readString(file) : "";
  }

  private void awaitOn() throws Exception {
    desktop.agreeTo("Live Run");
    Running.patiently().until(() -> junit().contains("all on"));
    assertTrue(lab.isOn());
  }

  @Test
  void terminateAtABreakpoint() throws Exception {
    open("print \"beyond the breakpoint\"");
    desktop.press("ctrl+End", "ctrl+shift+b", "F11");
    awaitOn();
    desktop.press("ctrl+F2");
    Running.patiently().until(() -> junit().contains("supply: safe state confirmed"));
    assertFalse(junit().contains("beyond the breakpoint"));
    lab.assertOff();
    desktop.assertNothingLogged();
  }

  @Test
  void closingTheWindow() throws Exception {
    Running workbench = open("wait 1 h");
    desktop.press("ctrl+F11");
    awaitOn();
    desktop.press("alt+F4");
    desktop.agreeTo("Close Canbench");
    workbench.endsWith(0);
    lab.assertOff();
    desktop.assertNothingLogged();
  }
}
