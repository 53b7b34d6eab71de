package org.canbench.cli.tests;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import org.canbench.cli.CanbenchCommand;
import org.canbench.cli.terminal.Terminal;
import org.canbench.testing.Checkout;
import org.canbench.testing.Command;

/** Runs command lines as typed, inside this process. */
final class Cli {
  static final String EXAMPLE = Checkout.root().resolve("examples/ripple-sweep").toString();

  private Cli() {}

  static Command run(String... words) {
    return type("", words);
  }

  /** With this on standard input. */
  static Command type(String input, String... words) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    StringWriter err = new StringWriter();
    int status =
        CanbenchCommand.execute(
            new Terminal(
                new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8)),
                out,
                new PrintWriter(err)),
            words);
    return new Command(status, out.toString(StandardCharsets.UTF_8), err.toString());
  }
}
