package org.canbench.acceptance;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;

/** The example's bench in a simulator process of its own, and a look at it from outside a run. */
final class ServedLab {
  /** Statements that switch both outputs on. */
  static final String SWITCH_ON =
      "supply.current = 10 A; supply.voltage = 48 V; supply.start();"
          + " await supply.actualVoltage > 47 V timeout 5 s;"
          + " ripple.amplitude = 1 V; ripple.outputOn(); print \"all\" + \" on\"\n";

  /** A statement that waits for {@link #letGoOn}. */
  static final String HOLD = "receive rawFrame(main, 0) timeout 2 min\n";

  private static final String SUPPLY = "1";
  private static final String RIPPLE = "16";

  private final Shell shell;
  private final int port;

  ServedLab(Shell shell) throws IOException {
    this.shell = shell;
    Files.copy(Shell.EXAMPLE.resolve("lab.bench"), shell.folder().resolve("lab.bench"));
    port =
        Integer.parseInt(
            shell
                .canbench("sim", "lab.bench", "--serve", "127.0.0.1:0")
                .awaitOutput("127.0.0.1:(\\d+)/")
                .group(1));
  }

  int port() {
    return port;
  }

  static String uri(int port) {
    return "socketcand://127.0.0.1:" + port;
  }

  private String onMain(String command) throws IOException, InterruptedException {
    return shell.canbench((command + " --bus " + uri(port) + "/main").split(" ")).endsWith(0);
  }

  private double read(String node, String index, String type) throws Exception {
    return Double.parseDouble(onMain("sdo read " + node + " " + index + " --type " + type));
  }

  /** Whether the supply's voltage comes through the generator. */
  boolean isOn() throws Exception {
    return read(RIPPLE, "2007", "f32") > 40;
  }

  /** Sends an NMT command to a node that is not there. */
  void letGoOn() throws Exception {
    onMain("nmt start 99");
  }

  /** The generator shows its state only while it is fed, so this leaves the supply on. */
  void assertOff() throws Exception {
    assertEquals(0, (int) read(SUPPLY, "2023", "u16") & 1, "the supply's output");
    onMain("sdo write " + SUPPLY + " 2014 1 --type u16");
    Running.patiently().until(() -> read(RIPPLE, "2006", "f32") > 40);
    assertTrue(read(RIPPLE, "2007", "f32") < 5, "the generator's output");
  }
}
