package org.canbench.acceptance;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What real keys put into the editor while proposals come and go. */
class TypingTest {
  private static final String HEAD =
      "bench B { bus main 500 kbit/s; node supply: TopCon id 1 on main }\n";

  @TempDir Path folder;
  private Desktop desktop;
  private Running workbench;

  private void awaitList() {
    Running.patiently().alias("the list").until(() -> desktop.shownWindows(workbench) == 2);
  }

  /** For a list that takes the place of another. */
  private void awaitSteadyList() {
    Running.patiently()
        .alias("the new list")
        .during(Duration.ofSeconds(1))
        .until(() -> desktop.shownWindows(workbench) == 2);
  }

  /** A person's pause, in which no list may stay open. */
  private void pauseWithoutList() {
    Running.patiently()
        .alias("no list")
        .during(Duration.ofMillis(600))
        .until(() -> desktop.shownWindows(workbench) == 1);
  }

  @Test
  void enterTakesAProposalOnlyIfTheUserWentForOne() throws Exception {
    Path file = Files.writeString(folder.resolve("a.seq"), HEAD);
    try (Shell shell = new Shell(folder)) {
      desktop = new Desktop(shell);
      workbench = shell.canbench("a.seq");
      desktop.awaitWindow("a.seq");
      desktop.press("ctrl+End");
      desktop.type("test \"Move\" {");
      pauseWithoutList();
      desktop.press("Return");

      desktop.type("print su");
      awaitList();
      desktop.press("Return");
      desktop.type("let gain = 1.5");
      pauseWithoutList();
      desktop.press("Return", "Return");

      desktop.type("supply.volt");
      awaitSteadyList();
      desktop.press("Down", "Return");
      desktop.type(" = 5 m");
      pauseWithoutList();
      desktop.press("KP_Enter");

      desktop.type("supply");
      awaitList();
      desktop.type(".");
      awaitSteadyList();
      desktop.press("Home");
      desktop.type("/* su");
      pauseWithoutList();
      desktop.type("*/");
      desktop.press("End", "Return");

      desktop.type("supply.cu");
      awaitList();
      desktop.press("Tab", "Return");

      desktop.type("supply.actualV");
      awaitList();
      desktop.press("ctrl+space");
      awaitSteadyList();
      desktop.press("Return", "ctrl+s");

      Running.patiently().until(() -> !Files.readString(file).equals(HEAD));
      assertEquals(
          List.of(
              "test \"Move\" {",
              "print su",
              "let gain = 1.5",
              "",
              "supply.voltage = 5 m",
              "/* su*/supply.",
              "supply.cu",
              "supply.actualVoltage"),
          Files.readString(file)
              .lines()
              .skip(1)
              .map(line -> line.replaceAll(" +", " ").replace("*/ ", "*/").strip())
              .toList());
      desktop.assertNothingLogged();
    }
  }
}
