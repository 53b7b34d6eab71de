package org.canbench.cli.commissioning;

import java.nio.file.Path;
import org.canbench.commissioning.Apply;
import picocli.CommandLine.Option;

/** The options of commands that write a configuration. */
final class ApplyOptions {
  @Option(
      names = {"-y", "--yes"},
      description = "Writes without asking.")
  boolean yes;

  @Option(
      names = "--store",
      description = "Has the changed nodes keep the values over a power cycle.")
  boolean store;

  @Option(
      names = {"--preoperational", "--pre-operational"},
      description =
          "Takes each node to pre-operational while it is written, and starts it again if it was"
              + " running.")
  boolean preOperational;

  @Option(
      names = "--save",
      paramLabel = "DIR",
      description = "Where the old values go; by default " + Apply.BACKUP_FOLDER + ".")
  Path backups;
}
