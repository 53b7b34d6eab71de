package org.canbench.simulation.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.canbench.canopen.CobId;
import org.canbench.canopen.Emergency;
import org.canbench.canopen.nmt.NmtState;
import org.canbench.canopen.pdo.PdoMapping;
import org.canbench.canopen.pdo.PdoSettings;
import org.canbench.canopen.pdo.RemotePdo;
import org.canbench.canopen.sdo.AbortCode;
import org.canbench.canopen.sdo.RemoteNode;
import org.canbench.canopen.sdo.SdoChannel;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.canopen.sdo.SdoMessage;
import org.canbench.canopen.sdo.SdoSettings;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.Pdo;
import org.canbench.model.TypedValue;
import org.canbench.simulation.SimulatedNode;
import org.canbench.testing.Frames;
import org.canbench.testing.TestDevice;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulatedNodeTest {
  private Rig rig;
  private SimulatedNode simulated;
  private RemoteNode node;

  @BeforeEach
  void powerUp(@TempDir Path folder) throws IOException {
    rig = new Rig(Rig.read(TestDevice.writeInto(folder)));
    simulated = rig.add(3);
    node = rig.remote(3);
  }

  private void write(String address, String bytes) throws SdoException {
    node.write(Address.parse(address).orElseThrow(), Frames.bytes(bytes));
  }

  private String read(String address) throws SdoException {
    return TypedValue.hex(node.read(Address.parse(address).orElseThrow()), DataType.OCTET_STRING);
  }

  @ParameterizedTest
  @CsvSource({
    "40 00 30 00 00 00 00 00, 06020000",
    "40 18 10 05 00 00 00 00, 06090011",
    "40 03 20 00 00 00 00 00, 06010001",
    "40 03 10 01 00 00 00 00, 08000024",
    "23 00 10 00 00 00 00 00, 06010002",
    "2B 02 20 00 06 00 00 00, 06070012",
    "2F 01 20 00 06 00 00 00, 06070013",
    "2F 02 20 00 15 00 00 00, 06090031",
    "2F 02 20 00 04 00 00 00, 06090032",
    "23 10 10 01 00 00 00 00, 08000020",
    "2F 00 18 02 F1 00 00 00, 06090030",
    "23 00 18 01 90 01 00 00, 06090030",
    "2B 00 18 03 0A 00 00 00, 06090030",
    "23 00 1A 01 10 00 01 20, 06010000",
    "E0 00 10 00 00 00 00 00, 05040001"
  })
  void refusesWithTheRightCode(String request, String code) {
    SdoMessage answer = new SdoMessage(rig.send("603#" + request).get(0));
    assertTrue(answer.isAbort());
    assertEquals(code, HexFormat.of().toHexDigits(answer.abortCode()));
  }

  @Test
  void refusesMappingsThatCannotWork() throws SdoException {
    write("1800:1", "83 01 00 80");
    write("1A00:0", "00");
    assertTrue(
        assertThrows(SdoException.class, () -> write("1A00:2", "08 00 02 20"))
            .is(AbortCode.NOT_MAPPABLE));
    write("1A00:2", "40 00 04 20");
    assertTrue(
        assertThrows(SdoException.class, () -> write("1A00:0", "02")).is(AbortCode.PDO_TOO_LONG));
    assertTrue(
        assertThrows(SdoException.class, () -> write("1800:1", "03 07 00 00"))
            .is(AbortCode.INVALID_VALUE));
  }

  @Test
  void pdosFlowOnlyWhenOperationalAndAStoppedNodeIgnoresSdo() {
    assertEquals(List.of(), rig.send("203#34 12"));
    assertEquals(Frames.all("183#07 00"), rig.send("000#01 03"));
    assertEquals(Frames.all("183#34 12"), rig.send("203#34 12"));
    assertEquals(Frames.padded("083#10 82 11 01"), rig.send("203#01"));
    rig.send("000#02 00");
    assertEquals(List.of(), rig.send("603#40 00 10 00 00 00 00 00"));
    assertEquals(Frames.all("703#00"), rig.send("000#81 03"));
  }

  @Test
  void aRemappedPdoFollowsTheNodesOwnSync() throws SdoException {
    RemotePdo pdo = new RemotePdo(node, new Pdo(true, 0));
    PdoSettings now = pdo.read().settings();
    PdoSettings wanted =
        new PdoSettings(
            new CobId(0x40000190),
            2,
            OptionalInt.of(5),
            OptionalInt.of(0),
            OptionalInt.empty(),
            new PdoMapping(
                List.of(PdoMapping.Item.of(0x20040004), PdoMapping.Item.of(0x20010010))));
    pdo.change(now, wanted, false);
    assertEquals(new RemotePdo.Reading(wanted, List.of(), 2), pdo.read());
    write("1019", "03");
    write("1006", "10 27 00 00");
    write("1005", "80 00 00 40");
    rig.send("000#01 03");
    assertEquals(
        Frames.all("080#01", "080#02", "190#70 00 00", "080#03", "080#01", "190#70 00 00"),
        rig.run(45));
  }

  @Test
  void silenceOnAnOptionalSubIndexIsToldFromAnAbort() throws SdoException {
    rig.inject("lose every=4 count=1");
    RemotePdo.Reading reading = new RemotePdo(node, new Pdo(true, 0)).read();
    assertEquals(List.of(new Address(0x1800, 3)), reading.unanswered());
    assertEquals(OptionalInt.of(0), reading.settings().eventTimer());
    assertEquals(OptionalInt.empty(), reading.settings().syncStart());
  }

  @Test
  void aLostHeartbeatIsAnEmergencyAndEndsOperation() throws SdoException {
    write("1016:1", "64 00 09 00");
    assertTrue(
        assertThrows(SdoException.class, () -> write("1016:2", "C8 00 09 00"))
            .is(AbortCode.PARAMETER_CONFLICT));
    rig.send("000#01 03");
    assertEquals(List.of(), rig.run(500));
    rig.send("709#05");
    assertEquals(Frames.padded("083#30 81 11 09"), rig.run(100));
    assertEquals(NmtState.PRE_OPERATIONAL, simulated.nmt().state());
    assertEquals(Frames.padded("083#"), rig.send("709#05"));
  }

  @Test
  void answersGuardingAndMissesItsMaster() throws SdoException {
    write("100C", "32 00");
    write("100D", "02");
    assertEquals(Frames.all("703#7F"), rig.send("703#R1"));
    assertEquals(Frames.all("703#FF"), rig.send("703#R1"));
    assertEquals(Frames.padded("083#30 81 11"), rig.run(100));
    write("1017", "0A 00");
    assertEquals(List.of(), rig.send("703#R1"));
    assertEquals(Frames.all("703#7F", "703#7F"), rig.run(20));
  }

  @Test
  void emergenciesKeepTheirInhibitTimeAndFillTheHistory() throws SdoException {
    write("1015", "64 00");
    Stream.of("emcy=2300", "emcy=3100", "emcy=4200").forEach(rig::inject);
    assertEquals(Frames.padded("083#00 23 01"), rig.run(9));
    assertEquals(Frames.padded("083#00 31 01", "083#00 42 01"), rig.run(12));
    assertEquals(
        List.of(0x4200, 0x3100), node.errorHistory().stream().map(Emergency::code).toList());
    assertEquals("01", read("1001"));
    node.clearErrorHistory();
    assertEquals(List.of(), node.errorHistory());
  }

  @Test
  void onlyStoredValuesSurviveARebootUntilTheDefaultsAreRestored() throws SdoException {
    write("2002", "0B");
    node.store(1);
    write("2002", "0C");
    rig.send("000#82 03");
    assertEquals("0C", read("2002"));
    rig.inject("reboot");
    assertEquals("0B", read("2002"));
    node.restoreDefaults(1);
    assertEquals("0B", read("2002"));
    rig.send("000#81 03");
    assertEquals("0A", read("2002"));
    assertEquals(Frames.padded("583#60 10 10 01"), rig.send("603#23 10 10 01 73 61 76 65"));
  }

  @Test
  void aSecondSdoChannelWorksBesideTheFirst() throws SdoException {
    write("1201:1", "43 06 00 00");
    write("1201:2", "C3 05 00 00");
    CompletableFuture<byte[]> other =
        rig.client(new SdoChannel(0x643, 0x5C3), SdoSettings.DEFAULT).upload(Address.of(0x1008));
    byte[] name = node.read(Address.of(0x1008));
    rig.run(10);
    assertEquals(TestDevice.NAME, new String(name, StandardCharsets.US_ASCII));
    assertArrayEquals(name, other.getNow(null));
  }

  @Test
  void takesTheTimeAndOsCommands() throws SdoException {
    rig.send("100#00 2E 93 02 D4 16");
    rig.run(60_000);
    assertEquals(LocalDateTime.of(2000, 1, 1, 12, 1), simulated.time().withNano(0));
    RemoteNode.CommandResult result =
        node.execute(Frames.bytes("DF"), Duration.ofSeconds(1)).orElseThrow();
    assertTrue(result.succeeded());
    assertArrayEquals(Frames.bytes("DF"), result.reply().orElseThrow());
  }

  @ParameterizedTest
  @CsvSource({
    "silence for=25ms, 2",
    "lose, 3",
    "lose every=2, 2",
    "double count=2, 6",
    "delay=15ms, 3",
    "lose id=704, 4",
    "bus-off node=3 for=25ms, 2"
  })
  void faultsChangeHowManyOfFourHeartbeatsArrive(String fault, long count) throws SdoException {
    write("1017", "0A 00");
    rig.inject(fault);
    assertEquals(count, rig.run(46).stream().filter(frame -> frame.id() == 0x703).count());
  }

  @Test
  void anInjectedAbortHitsOneTransfer() throws SdoException {
    rig.inject("abort=06060000");
    assertTrue(assertThrows(SdoException.class, () -> read("2002")).is(AbortCode.HARDWARE));
    assertEquals("0A", read("2002"));
  }

  @ParameterizedTest
  @CsvSource({
    "explode, no fault",
    "delay, needs a time",
    "delay=5, no time",
    "reboot count=2, cannot take",
    "lose every=0, no count",
    "emcy=12345, hexadecimal",
    "silence node=9, no node 9"
  })
  void aFaultThatMakesNoSenseIsRefused(String fault, String complaint) {
    assertContains(
        assertThrows(IllegalArgumentException.class, () -> rig.inject(fault)).getMessage(),
        complaint);
  }
}
