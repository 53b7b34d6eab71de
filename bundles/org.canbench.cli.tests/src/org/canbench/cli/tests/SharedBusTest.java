package org.canbench.cli.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.canbench.cli.CanbenchCommand;
import org.canbench.cli.terminal.Terminal;
import org.canbench.testing.Command;
import org.canbench.testing.Frames;
import org.canbench.testing.Lab;
import org.canbench.testing.LiveBus;
import org.canbench.transport.BusException;
import org.canbench.transport.Frame;
import org.canbench.transport.socketcand.SocketcandAdapter;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs that share a real bus with other runs, other clients and readers that stall. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SharedBusTest {
  private static final Frame ON = Frames.parse("601#2B 14 20 00 01 00 00 00");
  private static final Frame OFF = Frames.parse("601#2B 14 20 00 00 00 00 00");

  @TempDir Path folder;
  private Lab lab;
  private Sim sim;
  private LiveBus witness;

  @BeforeEach
  void serve() throws IOException, BusException {
    lab = new Lab(folder);
    sim = new Sim(folder.resolve("lab.bench").toString());
    witness = new LiveBus(new SocketcandAdapter(), sim.uri + "/main");
  }

  @AfterEach
  void stop() throws IOException {
    witness.close();
    sim.close();
  }

  private String[] commandFor(String name, String body, String uri) throws IOException {
    Path file = lab.write(name + ".seq", "import \"lab.bench\"\ntest \"t\" {\n" + body + "\n}");
    return new String[] {
      "run", file.toString(), "--bus", uri, "--out", folder.resolve(name).toString()
    };
  }

  @Test
  void aNodeThatARunHoldsIsRefusedToAnotherAndAnotherClientIsReported() throws IOException {
    String[] holding =
        commandFor(
            "a", "supply.start(); receive rawFrame(main, 0) timeout 1 min; check true", sim.uri);
    CompletableFuture<Command> first = CompletableFuture.supplyAsync(() -> Cli.run(holding));
    witness.await(() -> witness.received.contains(ON));

    Command second =
        Cli.run(commandFor("b", "supply.stop()", sim.uri.replace("127.0.0.1", "localhost")));
    assertEquals(3, second.status());
    assertContains(
        second.err(), "another run is using supply (node 0x01 on main)", "Nothing was sent");
    assertFalse(Files.exists(folder.resolve("b")));

    Cli.run("sdo", "read", "1", "1000", "--bus", sim.uri + "/main");
    Cli.run("nmt", "start", "all", "--bus", sim.uri + "/main");
    assertContains(
        first.join().out(),
        "warning: another client is talking to supply (node 0x01 on main): an SDO request");
    assertEquals(0, Cli.run(commandFor("b", "supply.stop()", sim.uri)).status());
  }

  @Test
  void aReaderThatStallsHoldsUpNeitherAGuardNorTheSafeState() throws IOException {
    CompletableFuture<Void> reading = new CompletableFuture<>();
    ByteArrayOutputStream out =
        new ByteArrayOutputStream() {
          @Override
          public void write(byte[] bytes, int offset, int length) {
            reading.join();
            super.write(bytes, offset, length);
          }
        };
    String[] words =
        commandFor(
            "a",
            "supply.start(); var n = 0; guard n < 70000 every 1 ms\n"
                + "while true { n = n + 1; print \"a line for a reader that has stalled, number\","
                + " n }",
            sim.uri);
    CompletableFuture<Integer> status =
        CompletableFuture.supplyAsync(
            () ->
                CanbenchCommand.execute(
                    new Terminal(
                        InputStream.nullInputStream(), out, new PrintWriter(Writer.nullWriter())),
                    words));
    witness.await(() -> witness.received.contains(OFF));
    reading.complete(null);
    assertEquals(1, status.join());
    assertContains(
        out.toString(StandardCharsets.UTF_8), "lines were dropped", "supply: safe state confirmed");
  }

  @Test
  void aSequenceSavesTheOldValuesBeforeItChangesARealNode() throws IOException {
    Command run = Cli.run(commandFor("a", "map supply tpdo 1 type 2", sim.uri));
    assertContains(run.out() + run.err(), "The old values are in");
    Path backups = folder.resolve("canbench-backups");
    assertTrue(Files.exists(backups.resolve(backups.toFile().list()[0]).resolve("supply.dcf")));
  }

  @Test
  void theSdoCommandSpeaksTheDialectOfADescribedDevice() {
    String read = "sdo read 16 1023:2 --timeout 2s --bus " + sim.uri + "/main";
    assertEquals(3, Cli.run(read.split(" ")).status());
    assertEquals("0", Cli.run((read + " --device Ripple2550").split(" ")).out().strip());
  }
}
