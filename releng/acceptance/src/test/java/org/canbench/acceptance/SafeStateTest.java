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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** However {@code canbench run} ends, another process finds the outputs off. */
class SafeStateTest {
  private static final String ENDLESS =
      "test \"t\" {\nsweep x in [1, 2] { check x > 0 }\n" + ServedLab.SWITCH_ON + "wait 1 h }";

  @TempDir Path folder;
  private Shell shell;
  private ServedLab lab;

  @BeforeEach
  void serve() throws IOException {
    shell = new Shell(folder);
    lab = new ServedLab(shell);
  }

  @AfterEach
  void stop() {
    shell.close();
  }

  private Running runUntilOn(String text, int port) throws Exception {
    Files.writeString(folder.resolve("a.seq"), "import \"lab.bench\"\n" + text);
    Running run = shell.canbench("run", "a.seq", "--bus", ServedLab.uri(port));
    run.awaitOutput("all on");
    assertTrue(lab.isOn());
    return run;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          test "t" { % require supply.actualVoltage < 1 V }                                  | 1 | requirement
          setup { % supply.voltage = supply.actualVoltage * 100 }; test "t" { check true }   | 1 | outside the range
          test "t" { % guard supply.actualVoltage < 50 V; supply.voltage = 60 V; wait 1 h }  | 1 | a guard has tripped
          """)
  void aTestThatEndsItself(String text, int status, String reason) throws Exception {
    Running run = runUntilOn(text.replace("%", ServedLab.SWITCH_ON + ServedLab.HOLD), lab.port());
    lab.letGoOn();
    assertTrue(run.endsWith(status).contains(reason), run::output);
    lab.assertOff();
  }

  @ParameterizedTest
  @ValueSource(strings = {"INT INT", "TERM", "HUP"})
  void aSignal(String signals) throws Exception {
    Running run = runUntilOn(ENDLESS, lab.port());
    for (String signal : signals.split(" ")) {
      shell.signal(run, signal);
    }
    assertTrue(run.endsWith(130).contains("supply: safe state confirmed"), run::output);
    assertTrue(
        Files.readString(folder.resolve("canbench-results/report.html"))
            .contains("data:image/png"));
    lab.assertOff();
  }

  @ParameterizedTest
  @ValueSource(strings = {"INT", "TERM", "HUP"})
  void aSignalDoesNotCostTheSerialPort(String signal) throws Exception {
    Running adapter =
        shell.start("/usr/bin/python3", Shell.CHECKOUT + "/releng/peers/slcan_double.py");
    String port = adapter.awaitOutput("(/dev/\\S+)\n").group(1);
    Files.writeString(
        folder.resolve("a.seq"),
        """
        bench Table { bus main 500 kbit/s }
        teardown { wait 300 ms; sendFrame(main, 0x123, bytes(0)) }
        test "t" { sendFrame(main, 0x123, bytes(1)); wait 1 h; check true }
        """);
    Running run = shell.canbench("run", "a.seq", "--bus", "slcan:" + port);
    adapter.awaitOutput("t123101");
    shell.signal(run, signal);
    run.endsWith(130);
    adapter.awaitOutput("\nO\nt123101\nt123100\nC\n$");
  }

  @Test
  void aConnectionThatDropsAndReturns() throws Exception {
    try (Cable cable = new Cable(lab.port())) {
      Running run = runUntilOn(ENDLESS, cable.port());
      cable.pull();
      Running.patiently().until(() -> cable.refusals() >= 3);
      cable.plugIn();
      assertTrue(run.endsWith(3).contains("supply: safe state confirmed"), run::output);
    }
    lab.assertOff();
  }

  @Test
  void aConnectionThatStaysAwayIsTheLastWord() throws Exception {
    try (Cable cable = new Cable(lab.port())) {
      Running run = runUntilOn(ENDLESS, cable.port());
      cable.pull();
      String output = run.endsWith(3);
      assertTrue(output.matches("(?s).*NOT CONFIRMED: supply.*!!!\n"), output);
    }
    assertTrue(lab.isOn());
  }

  @Test
  void runningOutOfMemory() throws Exception {
    shell.export("CANBENCH_JAVA_OPTIONS", "-Xmx64m");
    Running run =
        runUntilOn(
            "test \"t\" {\n"
                + ServedLab.SWITCH_ON
                + ServedLab.HOLD
                + "var text = \"x\"; sweep i from 1 to 16 step 1 { text = text + text }\n"
                + "var all = [text]; while true { all = all + [text + size(all)] } }",
            lab.port());
    lab.letGoOn();
    String output = run.endsWith(1);
    assertTrue(output.contains("a.seq:6:") && output.contains("out of memory"), output);
    assertTrue(output.contains("supply: safe state confirmed"), output);
    lab.assertOff();
  }

  @Test
  void aFullDiskAndAClosedOutput() throws Exception {
    Files.writeString(
        folder.resolve("a.seq"),
        "import \"lab.bench\"\ntest \"t\" {" + ServedLab.SWITCH_ON + "check true }");
    Files.createSymbolicLink(
        Files.createDirectory(folder.resolve("out")).resolve("trace.log"), Path.of("/dev/full"));
    String command = "\"$0/canbench\" run a.seq --out out --bus \"$1\" >&-";
    Running run =
        shell.start("sh", "-c", command, Shell.HOME.toString(), ServedLab.uri(lab.port()));
    assertTrue(run.endsWith(2).contains("cannot write the results into out"), run::output);
    assertTrue(
        Files.readString(folder.resolve("out/junit.xml")).contains("supply: safe state confirmed"));
    lab.assertOff();
  }

  @Test
  void aKilledRunKeepsWhatItMeasuredAndIsRememberedUntilItsDevicesAreSafe() throws Exception {
    Running run = runUntilOn(ENDLESS, lab.port());
    Path results = folder.resolve("canbench-results");
    Running.patiently().until(() -> Files.exists(results.resolve("report.html")));
    shell.signal(run, "KILL");
    run.endsWith(137);
    assertTrue(Files.readAllLines(results.resolve("results.csv")).size() >= 3);
    assertTrue(Files.readString(results.resolve("junit.xml")).contains("<error"));
    assertTrue(Files.readString(results.resolve("trace.log")).contains(" main 601#"));

    String uri = ServedLab.uri(lab.port());
    String[] look = {"sdo", "read", "1", "1000", "--bus", uri + "/main"};
    assertTrue(
        shell.canbench(look).endsWith(0).contains("supply (node 0x01 on main) may still be on"));
    String safe = shell.canbench("safe", "lab.bench", "--bus", uri).endsWith(0);
    assertTrue(
        safe.matches("(?s).*ripple: safe state confirmed.*supply: safe state confirmed.*"), safe);
    assertFalse(shell.canbench(look).endsWith(0).contains("may still be on"));
    lab.assertOff();
  }
}
