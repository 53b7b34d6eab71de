package org.canbench.cli.tests;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.canbench.cli.CanbenchCommand;
import org.canbench.cli.terminal.Terminal;
import org.canbench.testing.Checkout;
import org.canbench.testing.Command;
import org.canbench.transport.adapters.SlcanAdapter;
import org.canbench.transport.live.Adapters;
import org.canbench.transport.socketcand.SocketcandAdapter;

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
                new PrintWriter(err),
                // The tests run under OSGi, where the class path has no services.
                () -> new Adapters(List.of(new SlcanAdapter(), new SocketcandAdapter()))),
            words);
    return new Command(status, out.toString(StandardCharsets.UTF_8), err.toString());
  }
}
