package org.canbench.cli.eds;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.canbench.cli.terminal.Terminal;
import org.canbench.eds.Conversion;
import org.canbench.eds.FileFormat;
import org.canbench.installation.BadInputException;
import org.canbench.model.ValueText;
import org.canbench.runner.result.ExitStatus;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code canbench eds convert}. */
@Command(
    name = "convert",
    description =
        "Writes a device file in the format of OUT's extension, and lists what that cannot hold.",
    footer = {"%nExample:", "  canbench eds convert drive.xdd drive.dcf --node-id 5"})
public final class EdsConvertCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(index = "0", paramLabel = "IN")
  private Path source;

  @Parameters(
      index = "1",
      paramLabel = "OUT",
      description = "Ends in .eds, .dcf, .xdd or .xdc; or in .cdcf or .bin for a concise DCF.")
  private Path target;

  @Option(
      names = "--node-id",
      paramLabel = "N",
      description = "The node ID for a DCF, XDC or concise DCF.")
  private String nodeId;

  public EdsConvertCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws BadInputException {
    FileFormat format =
        FileFormat.ofName(target.toString())
            .orElseThrow(
                () ->
                    BadInputException.plain(
                        "the name "
                            + target
                            + " must end in .eds, .dcf, .xdd, .xdc, .cdcf or .bin"));
    Optional<Integer> id =
        Optional.ofNullable(nodeId)
            .flatMap(text -> ValueText.count(text.replaceFirst("^0+(?=\\d)", ""), 127))
            .filter(number -> number > 0);
    if (nodeId != null && (id.isEmpty() || !format.isConfiguration())) {
      throw BadInputException.plain(
          id.isEmpty()
              ? "a node ID is 1 to 127, not '" + nodeId + "'"
              : "an " + format + " holds no node ID");
    }
    Conversion conversion;
    try {
      conversion = Conversion.of(EdsCommand.read(source), target, format, id);
    } catch (IOException e) {
      throw BadInputException.unreadable(source, e);
    }
    EdsCommand.write(target, conversion.content());
    terminal.report(
        json ->
            json.put("file", target.toString())
                .put("format", format.toString())
                .texts("losses", conversion.losses()));
    terminal
        .out()
        .println(
            "Wrote "
                + target
                + (conversion.losses().isEmpty()
                    ? ". Nothing was lost."
                    : ". As " + format + ", it does not hold:"));
    conversion.losses().forEach(loss -> terminal.out().println("  " + loss));
    return ExitStatus.DONE.code();
  }
}
