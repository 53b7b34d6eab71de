package org.canbench.acceptance;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A display of its own with a window manager, for the workbench and real key presses. */
final class Desktop {
  private final Shell shell;

  Desktop(Shell shell) throws IOException {
    assumeFalse(Boolean.getBoolean("skipUiTests"), "there is no display");
    this.shell = shell;
    Running server =
        shell.start("Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp");
    shell.export("DISPLAY", ":" + server.awaitOutput("(?m)^(\\d+)\n").group(1));
    shell.export("GDK_BACKEND", "x11");
    shell.export("NO_AT_BRIDGE", "1");
    shell.export("CANBENCH_WORKSPACE", workspace().toString());
    shell.start("openbox", "--startup", "echo ready").awaitOutput("ready");
  }

  Path workspace() {
    return shell.folder().resolve("workspace");
  }

  /** Waits until a window whose title begins like this has the focus. */
  void awaitWindow(String title) {
    Running.patiently()
        .alias(title)
        .until(
            () -> {
              Running asked = shell.start("xdotool", "getactivewindow", "getwindowname");
              return asked.process().waitFor() == 0 && asked.output().startsWith(title);
            });
  }

  void press(String... keys) throws IOException, InterruptedException {
    for (String key : keys) {
      shell.start("xdotool", "key", key).endsWith(0);
    }
  }

  /** Presses the button beside Cancel, which has the focus, in the question with this title. */
  void agreeTo(String title) throws IOException, InterruptedException {
    awaitWindow(title);
    press("shift+Tab", "space");
  }

  /** At a person's pace, so that lists of proposals have time to open. */
  void type(String text) throws IOException, InterruptedException {
    shell.start("xdotool", "type", "--delay", "90", text).endsWith(0);
  }

  /** The workbench's windows, among them its pop-ups. */
  long shownWindows(Running workbench) throws IOException, InterruptedException {
    Running asked =
        shell.start(
            "xdotool",
            "search",
            "--onlyvisible",
            "--pid",
            Long.toString(workbench.process().pid()));
    asked.process().waitFor();
    return asked.output().lines().filter(line -> line.matches("\\d+")).count();
  }

  void assertNothingLogged() throws IOException {
    Path log = workspace().resolve(".metadata/.log");
    assertEquals(List.of(), Files.exists(log) ? Files.readAllLines(log) : List.of());
  }
}
