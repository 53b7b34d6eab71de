package org.canbench.runner.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.connection.Connection;
import org.canbench.device.Bus;
import org.canbench.device.Node;
import org.canbench.installation.live.BusMeter;
import org.canbench.installation.live.History;
import org.canbench.installation.live.NetworkState;
import org.canbench.installation.live.Recording;
import org.canbench.installation.live.Watch;
import org.canbench.installation.live.Watcher;
import org.canbench.installation.live.Watches;
import org.canbench.testing.Frames;
import org.canbench.trace.TraceRecord;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WatchListTest {
  private final Watches watches = new Watches();
  @TempDir Path folder;
  private PumpRig rig;
  private boolean paused;

  @BeforeEach
  void connect() throws Exception {
    rig = new PumpRig(folder);
  }

  @AfterEach
  void stop() {
    watches.stop();
    rig.pass(100);
    assertEquals(List.of(), rig.connection.senders());
  }

  private static Watch watch(String line) {
    return Watch.Entry.parse(line).watch();
  }

  private void start(boolean listenOnly, String... lines) {
    watches.set(Stream.of(lines).map(WatchListTest::watch).toList());
    Watcher watcher = watches.begin();
    rig.connection
        .loop()
        .start(() -> watcher.run(rig.connection, bus -> listenOnly, () -> paused, () -> false));
    rig.pass(400);
  }

  private String shown(String line) {
    return watches
        .newest(watch(line))
        .map(sample -> (sample.text() + " " + sample.origin()).strip())
        .orElse("");
  }

  private void startNode() {
    rig.other.send(NmtCommand.START.to(5));
    rig.pass(400);
  }

  @Test
  void bitsAndChoicesShowByNameAndMistakesByTheirCause() throws Exception {
    rig.write(0x2001, 0, 2);
    start(
        false,
        "pump.mode",
        "pump.object 2002",
        "PUMP.Level plot",
        "pump.hot",
        "pump.speed",
        "fan.speed");
    assertEquals("drain SDO", shown("pump.mode"));
    assertEquals("9 (running, hot) SDO", shown("pump.object 0x2002:0"));
    assertEquals("-12 V SDO", shown("PUMP.Level"));
    assertEquals("true SDO", shown("pump.hot"));
    assertContains(shown("pump.speed"), "pump has no value 'speed'");
    assertContains(shown("fan.speed"), "the bench has no node 'fan'; it has pump, valve");
    assertEquals(2, rig.sent("605#400220").size(), "one read in each round, for both its watches");
  }

  @Test
  void aMappedValueIsPolledOnlyWhileItsPdoStaysAway() throws Exception {
    rig.write(0x2000, 0, 0x2D, 1);
    start(false, "pump.flow");
    assertEquals("30.1 A SDO", shown("pump.flow"));
    startNode();
    rig.trace.clear();
    rig.pass(2000);
    assertEquals("30.1 A PDO", shown("pump.flow"));
    assertEquals(List.of(), rig.sent(""));
    assertEquals(List.of(), rig.connection.senders());
    rig.other.send(NmtCommand.ENTER_PRE_OPERATIONAL.to(5));
    rig.pass(1500);
    assertEquals("30.1 A SDO", shown("pump.flow"));
  }

  @Test
  void aNewMappingIsFollowed() throws Exception {
    rig.write(0x2001, 0, 1);
    start(false, "pump.flow", "pump.mode");
    rig.mapOnlyMode(0x1800, 0x01, 0x85);
    startNode();
    rig.pass(1500);
    assertEquals("0 A SDO", shown("pump.flow"));
    assertEquals("fill PDO", shown("pump.mode"));
  }

  @Test
  void aListenOnlyBusIsNeverPolled() {
    start(true, "pump.flow", "pump.level");
    startNode();
    assertEquals("0 A PDO", shown("pump.flow"));
    assertContains(shown("pump.level"), "listen-only");
    assertEquals(List.of(), rig.sent(""));
  }

  @Test
  void noOldValueLooksFresh() {
    start(false, "pump.level", "valve.report.heat");
    assertEquals("no such frame has come yet", shown("valve.report.heat"));
    rig.other.send(Frames.parse("322#F6"));
    rig.pass(1);
    assertEquals("-10 °C frame", shown("valve.report.heat"));
    rig.other.send(NmtCommand.STOP.to(5));
    rig.pass(16_000);
    assertEquals("no fresh frame has come", shown("valve.report.heat"));
    assertEquals(Optional.empty(), watches.newest(watch("pump.level")).orElseThrow().value());
  }

  @Test
  void aPauseHoldsThePollsAndABreakEndsThem() {
    start(false, "pump.level");
    paused = true;
    rig.trace.clear();
    rig.pass(1000);
    assertEquals(List.of(), rig.sent(""));
    paused = false;
    rig.pass(500);
    assertEquals("-12 V SDO", shown("pump.level"));
    rig.fault = Optional.of("unplugged");
    rig.pass(1);
    rig.connection.reconnect();
    rig.trace.clear();
    rig.pass(1000);
    assertEquals(List.of(), rig.sent(""));
    assertEquals("", shown("pump.level"));
    assertEquals(Optional.of("the bus main failed: unplugged"), watches.failure());
  }

  @Test
  void everyFrameIsRecordedAndASpikeSurvivesInTheChart() throws Exception {
    Path file = folder.resolve("watch.csv");
    start(false, "valve.report.heat");
    try (Recording recording = new Recording(file)) {
      watches.recordInto(Optional.of(recording));
      Stream.of("322#01", "322#63", "322#FE").map(Frames::parse).forEach(rig.other::send);
      rig.pass(5);
      stop();
    }
    assertEquals(
        List.of(
            "time (s),name,value,unit,source,remark",
            "valve.report.heat,1,°C,frame,",
            "valve.report.heat,99,°C,frame,",
            "valve.report.heat,-2,°C,frame,",
            "valve.report.heat,,,,stopped"),
        Files.readAllLines(file).stream()
            .map(line -> line.replaceFirst("^0\\.50\\d{4},", ""))
            .toList());
    History.Column column =
        watches
            .history(watch("valve.report.heat"))
            .columns(watches.now(), Duration.ofMinutes(10), 100)
            .get(0);
    assertEquals(new History.Column(99, -2, 99, Double.NaN), column);
  }

  @Test
  void aNodeWithoutAHeartbeatShowsWhatWasLastLearned() {
    Supplier<String> pump =
        () ->
            rig.network.rows().stream()
                .filter(row -> row.node().map(Node::name).equals(Optional.of("pump")))
                .map(
                    row ->
                        row.number()
                            + " "
                            + row.state()
                            + " "
                            + row.clue().map(NetworkState.Clue::sign).orElse(null))
                .collect(Collectors.joining());
    assertEquals("5 pre-operational boot-up", pump.get());
    rig.bus.send(Frames.parse("705#R1"));
    rig.pass(10);
    assertEquals("5 pre-operational guarding", pump.get());
    startNode();
    assertEquals("5 operational PDO", pump.get());
    rig.bus.send(NmtCommand.STOP.to(NmtCommand.ALL_NODES));
    rig.pass(100);
    assertEquals("5 stopped NMT command", pump.get());
    rig.network.renumbered("main", 5, 9);
    rig.other.send(Frames.parse("709#00"));
    rig.pass(10);
    assertEquals("9 pre-operational boot-up", pump.get());
    assertEquals(2, rig.network.rows().size());
  }

  @Test
  void loadIsMeasuredByTheBitsOnTheWire() {
    BusMeter meter = new BusMeter(new Bus("main", 125_000));
    // 34 zeros up to the end of the CRC take 6 stuff bits; 13 more bits end the frame.
    IntStream.range(0, 1000).forEach(i -> meter.add(Frame.of(0)));
    meter.advanceTo(Duration.ofSeconds(1));
    assertEquals("main: load 42.4 %, 1,000 frames/s, no errors reported", meter.toString());
    meter.add(Incident.ErrorFrame.busError(130, 0));
    meter.advanceTo(Duration.ofSeconds(3));
    assertContains(meter.toString(), "load 0.0 %", "error passive 2 s ago, 1 error frame");
    meter.add(new Incident.ErrorFrame(Incident.ErrorFrame.CONTROLLER, 0x40 << 8));
    assertEquals(Optional.empty(), meter.trouble());
  }

  @Test
  void anObjectIsWatchedByItsNameAsInASequence() throws Exception {
    String line = "pump.object \"Flow\"";
    rig.write(0x2000, 0, 0x2D, 1);
    start(false, line + " plot", "pump.object \"No such\"");
    assertEquals(line + " plot", Watch.Entry.parse(line + " plot").toString());
    assertContains(shown(line), "301", "SDO");
    assertContains(shown("pump.object \"No such\""), "pump has no object 'No such'");
  }

  @Test
  void aBootUpCountsEvenIfAnSdoAnswerFollowsAtOnce() {
    Connection connection = rig.connection;
    NetworkState network = new NetworkState();
    network.update(connection, connection.bench());
    rig.other.send(Frames.parse("705#00"));
    rig.pass(10);
    network.hear(
        new TraceRecord(
            connection.loop().now(), "main", Frames.parse("585#4300100000000000"), false),
        connection.loop().now());
    network.update(connection, connection.bench());
    assertEquals("pre-operational", network.rows().get(0).state());
  }
}
