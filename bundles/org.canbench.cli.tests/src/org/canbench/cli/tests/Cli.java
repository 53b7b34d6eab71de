package org.canbench.cli.tests;

import java.io.PrintWriter;
import java.io.StringReader;
import java.io.StringWriter;
import org.canbench.cli.CanbenchCommand;
import org.canbench.cli.Terminal;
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
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        CanbenchCommand.execute(
            new Terminal(new StringReader(input), new PrintWriter(out), new PrintWriter(err)),
            words);
    return new Command(status, out.toString(), err.toString());
  }
}
