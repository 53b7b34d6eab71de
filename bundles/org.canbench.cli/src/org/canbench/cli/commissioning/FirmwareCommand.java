package org.canbench.cli.commissioning;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import org.canbench.cli.terminal.Converters;
import org.canbench.cli.terminal.Terminal;
import org.canbench.commissioning.CommissioningException;
import org.canbench.commissioning.FirmwareImage;
import org.canbench.commissioning.FirmwareOutcome;
import org.canbench.commissioning.FirmwarePlan;
import org.canbench.commissioning.Master;
import org.canbench.commissioning.ProgramState;
import org.canbench.device.SdoEndpoint;
import org.canbench.installation.BadInputException;
import org.canbench.report.Json;
import org.canbench.runner.result.ExitStatus;
import org.canbench.transport.BusException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code canbench firmware}. */
@Command(
    name = "firmware",
    description =
        "Downloads a program into a node by CiA 302-3. It shows the plan first, and asks.",
    footer = {
      "%nExamples:",
      "  canbench firmware 5 drive-2.1.bin --bus socketcan:can0",
      "  canbench firmware drive drive-2.1.bin --bench lab.bench --bus socketcan:can0"
    })
public final class FirmwareCommand extends NodeCommand {
  @Parameters(index = "1", paramLabel = "FILE", description = "The program. It is sent as it is.")
  private Path file;

  @Option(
      names = {"-y", "--yes"},
      description = "Writes without asking.")
  private boolean yes;

  @Option(
      names = "--expect-id",
      paramLabel = "N",
      converter = Converters.Unsigned32.class,
      description =
          "The software ID of the new program. A node that runs it already is left alone.")
  private Long expectedId;

  @Option(
      names = "--program",
      paramLabel = "N",
      defaultValue = "1",
      description = "Which of the node's programs (default: ${DEFAULT-VALUE}).")
  private int program;

  @Option(names = "--segmented", description = "Does not try a block transfer.")
  private boolean segmented;

  @Option(
      names = "--patience",
      paramLabel = "TIME",
      defaultValue = "30s",
      converter = Converters.Time.class,
      description =
          "How long the node may take to stop, clear, write or start (default: ${DEFAULT-VALUE}).")
  private Duration patience;

  @Option(
      names = "--no-confirm",
      description = "Leaves a program on trial, where the node starts it so, as Zephyr does.")
  private boolean onTrial;

  private FirmwareImage image;

  public FirmwareCommand(Terminal terminal) {
    super(terminal);
  }

  @Override
  public Integer call() throws BadInputException, BusException, CommissioningException {
    if (program < 1 || program > 254) {
      throw BadInputException.plain("--program is 1 to 254");
    }
    try {
      image = FirmwareImage.read(file);
    } catch (IOException e) {
      throw BadInputException.unreadable(file, e);
    }
    return super.call();
  }

  @Override
  ExitStatus work(Network network, Master master, SdoEndpoint node)
      throws BadInputException, CommissioningException {
    FirmwarePlan plan =
        FirmwarePlan.of(
            master,
            node,
            image,
            new FirmwarePlan.Choices(
                program,
                expectedId == null ? OptionalLong.empty() : OptionalLong.of(expectedId),
                segmented,
                patience,
                !onTrial));
    network.report(
        json ->
            json.put("nodeId", node.nodeId())
                .put("bytes", image.size())
                .object("before", before -> describe(before, plan.before())));
    if (plan.isMet()) {
      network.report(json -> json.put("written", false).put("succeeded", true));
      network.print(
          List.of(
              node + ": " + plan.before(), "That is the expected program. Nothing was written."));
      return ExitStatus.DONE;
    }
    network.print(plan.lines());
    network.confirm(yes);
    FirmwareOutcome outcome = plan.carryOut(master, network::remark);
    network.report(
        json -> {
          json.put("written", true)
              .put("succeeded", outcome.succeeded())
              .put("failure", outcome.failure())
              .texts("notes", outcome.notes());
          outcome.after().ifPresent(state -> json.object("after", after -> describe(after, state)));
        });
    network.print(outcome.lines());
    return outcome.succeeded()
        ? ExitStatus.DONE
        : network.isCancelled() ? ExitStatus.INTERRUPTED : ExitStatus.DEVICE_ERROR;
  }

  private static void describe(Json json, ProgramState state) {
    json.put("state", state.word())
        .number("softwareId", state.softwareId().stream().mapToObj(BigDecimal::valueOf).findFirst())
        .number("flashStatus", state.flash().map(status -> BigDecimal.valueOf(status.bits())));
  }
}
