package org.canbench.cli.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.List;
import org.canbench.testing.Background;
import org.canbench.testing.Checkout;
import org.canbench.testing.Command;
import org.canbench.testing.MockInstrument;
import org.junit.jupiter.api.Test;

class ScpiCommandTest {
  @Test
  void sendsAQueryAloneAndPrintsItsAnswer() throws IOException {
    try (MockInstrument mock = new MockInstrument()) {
      assertEquals(
          new Command(0, MockInstrument.IDENTITY + "\n", ""), Cli.run("scpi", mock.uri(), "*IDN?"));
      assertEquals(List.of("*IDN?"), mock.received);
    }
  }

  @Test
  void printsABlockAsNumbersOrAsItIs() throws IOException {
    try (MockInstrument mock = new MockInstrument()) {
      mock.with(
          (message, client) -> {
            client.write("#13a\nb\n");
            return true;
          });
      assertEquals("97,10,98\n", Cli.run("scpi", mock.uri(), "CURV?").out());
      assertEquals("a\nb", Cli.run("scpi", mock.uri(), "CURV?", "--raw").out());
    }
  }

  @Test
  void failsWithTheTextOfTheErrorQueue() throws IOException {
    try (MockInstrument mock = new MockInstrument()) {
      mock.with(
          (message, client) ->
              message.equals("VOLT 99") && mock.errors.add("-222,\"Data out of range\""));
      assertEquals(new Command(0, "", ""), Cli.run("scpi", mock.uri(), "DISP:TEXT 'why?'"));
      Command refused = Cli.run("scpi", mock.uri(), "VOLT 99");
      assertEquals(3, refused.status());
      assertContains(refused.err(), "refused 'VOLT 99': -222,\"Data out of range\"");
    }
  }

  @Test
  void silenceAndALostConnectionAreDeviceErrors() throws IOException {
    try (MockInstrument mock = new MockInstrument()) {
      Command silent = Cli.run("scpi", mock.uri(), "WHAT?", "--timeout", "50ms");
      assertEquals(3, silent.status());
      assertContains(silent.err(), "did not answer 'WHAT?' within 0.05 s");
      mock.with(
          (message, client) -> {
            client.write("1.2");
            client.socket().close();
            return true;
          });
      Command cut = Cli.run("scpi", mock.uri(), "VOLT?");
      assertEquals(3, cut.status());
      assertEquals("", cut.out());
      assertContains(cut.err(), "lost its connection at 'VOLT?'");
    }
  }

  @Test
  void badUsageSendsNothing() throws IOException {
    try (MockInstrument mock = new MockInstrument()) {
      for (List<String> words :
          List.of(
              List.of(mock.uri(), "VOLT 1\nOUTP ON"),
              List.of(mock.uri(), " "),
              List.of(mock.uri() + "?baud=9600", "*IDN?"),
              List.of(mock.uri() + "0000", "*IDN?"),
              List.of(mock.uri().replace("tcp://", ""), "*IDN?"))) {
        assertEquals(2, Cli.run("scpi", words.get(0), words.get(1)).status(), words.toString());
      }
      assertEquals(0, mock.connections());
    }
  }

  @Test
  void speaksOverASerialLine() throws Exception {
    Command.requirePeer("python3", "/usr/bin/python3", "-c", "import pty");
    try (Background meter = new Background("/usr/bin/python3", Checkout.peer("scpi_double.py"))) {
      String port = meter.process().inputReader().readLine();
      assertEquals(
          new Command(0, "+4.99870000E+00\n", ""),
          Cli.run("scpi", "serial:" + port + "?baud=19200&end=crlf&remote", "MEAS:VOLT:DC?"));
    }
  }
}
