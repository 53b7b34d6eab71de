package org.canbench.cli.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.canbench.testing.Checkout;
import org.canbench.testing.Command;
import org.canbench.testing.Frames;
import org.canbench.testing.Lab;
import org.canbench.testing.LiveBus;
import org.canbench.transport.BusException;
import org.canbench.transport.socketcand.SocketcandAdapter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sequences in real time, through the socketcand adapter. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LiveRunTest {
  private static final String BENCH = Cli.EXAMPLE + "/lab.bench";

  @TempDir Path folder;

  private List<String> verdicts(String name) throws IOException {
    return Pattern.compile("<testcase [^>]*name=\"[^\"]*\"|<failure|<error")
        .matcher(Files.readString(folder.resolve(name).resolve("junit.xml")))
        .results()
        .map(MatchResult::group)
        .toList();
  }

  @Test
  void theExampleRunsUnchangedOnAServedBench() throws IOException {
    Cli.run("run", Cli.EXAMPLE, "--out", folder.resolve("simulated").toString());
    try (Sim sim = new Sim(BENCH)) {
      Command live =
          Cli.run("run", Cli.EXAMPLE, "--bus", sim.uri, "--out", folder.resolve("live").toString());
      assertEquals(0, live.status(), live.out() + live.err());
      assertContains(live.out(), "Live run on " + sim.uri, "safe state confirmed");
      assertFalse(verdicts("live").isEmpty());
      assertEquals(verdicts("simulated"), verdicts("live"));
    }
  }

  @Test
  void aSimulatedGatewayReachesControlsBehindAnAdapter() throws IOException {
    Path site = Checkout.root().resolve("examples/genset/site.bench");
    Path controls =
        Files.writeString(
            folder.resolve("controls.bench"),
            "bench B { bus plant 250 kbit/s; node gen: EasYgen id 1 on plant; simulate gen.password"
                + " = 77 }");
    Path sequence =
        Files.writeString(
            folder.resolve("plc.seq"),
            "import \""
                + site
                + "\"\n"
                + "test \"t\" { gateway.addDevice(1); print gateway.readMux(1, 0);"
                + " gateway.writeParameter(1, 10402, 2, 77); gateway.writeParameter(1, 1752, 4,"
                + " 500); check gen.ratedPower == 50 kW }");
    try (Sim sim = new Sim(controls.toString())) {
      Command run =
          Cli.run(
              "run",
              sequence.toString(),
              "--bus",
              "plant=" + sim.uri,
              "--bus",
              "profibus=sim:" + site,
              "--out",
              folder.toString());
      assertEquals(0, run.status(), run.out() + run.err());
      assertContains(run.out(), "Partly simulated", "13 8B");
    }
  }

  @Test
  void busOffEndsTheStepAndTheSupplyIsSwitchedOffAfterReconnecting()
      throws IOException, BusException {
    Path sequence = new Lab(folder).sequence("supply.start()\nsupply.voltage = 1 V\nwait 100 s");
    try (Sim sim = new Sim(BENCH);
        LiveBus witness = new LiveBus(new SocketcandAdapter(), sim.uri + "/main")) {
      CompletableFuture<Command> run =
          CompletableFuture.supplyAsync(
              () ->
                  Cli.run(
                      "run", sequence.toString(), "--bus", sim.uri, "--out", folder.toString()));
      witness.await(() -> witness.received.contains(Frames.parse("601#2B 14 20 00 01 00 00 00")));
      sim.inject("bus-off for=300ms");
      assertContains(run.join().err(), "test.seq:", "went bus-off");
      assertContains(run.join().out(), "supply: safe state confirmed");
      assertEquals(3, run.join().status());
      assertContains(
          Files.readString(folder.resolve("trace.log")), "20000040#", "601#2B14200000000000");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          can0                   | is no bus
          main=usb:1 meter=usb:2 | there is no adapter 'usb'
          main=socketcand://x/a  | needs a URI for each of its buses
          other=socketcand://x/a | has no bus 'other'
          socketcand://x?speed=1 | no option 'speed'
          """)
  void aBusThatCannotBeMeantIsRefusedBeforeAnythingIsOpened(String uris, String complaint) {
    Command run =
        Cli.run(
            Stream.concat(
                    Stream.of("run", Cli.EXAMPLE, "--out", folder.toString()),
                    Stream.of(uris.split(" "))
                        .map(uri -> "--bus=" + uri.replace("//x", "//127.0.0.1:0")))
                .toArray(String[]::new));
    assertContains(run.err(), complaint);
    assertEquals(2, run.status());
  }
}
