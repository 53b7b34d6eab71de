package org.canbench.commissioning.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.canbench.commissioning.CommissioningException;
import org.canbench.commissioning.FirmwareImage;
import org.canbench.commissioning.FirmwareOutcome;
import org.canbench.commissioning.FirmwarePlan;
import org.canbench.device.DeviceType;
import org.canbench.device.SdoEndpoint;
import org.canbench.testing.Checkout;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class FirmwareTest {
  private static final SdoEndpoint NODE = SdoEndpoint.of(5, DeviceType.UNKNOWN);

  @TempDir Path folder;
  private final byte[] image = new byte[2000];
  private Rack rack;

  @BeforeEach
  void makeAnImage() {
    new Random(302).nextBytes(image);
  }

  private MockBootLoader mock(MockBootLoader.Habit... habits) throws IOException {
    rack = new Rack(Rack.bench(folder, ""));
    return new MockBootLoader(
        rack.simulation.bus(rack.bench.buses().get(0)), rack.clock, Set.of(habits));
  }

  private FirmwarePlan plan(FirmwarePlan.Choices choices) throws CommissioningException {
    return FirmwarePlan.of(rack.master, NODE, new FirmwareImage("new.bin", image), choices);
  }

  private FirmwareOutcome download() throws CommissioningException {
    return plan(FirmwarePlan.Choices.DEFAULT).carryOut(rack.master, line -> {});
  }

  private static FirmwarePlan.Choices expecting(long id) {
    return new FirmwarePlan.Choices(1, OptionalLong.of(id), false, Duration.ofSeconds(5), true);
  }

  private static String textOf(FirmwareOutcome outcome) {
    return String.join("\n", outcome.lines());
  }

  @Test
  void thePlanOnlyReadsAndTheFramesAreThoseOfTheStandard()
      throws IOException, CommissioningException {
    mock();
    FirmwarePlan plan = plan(FirmwarePlan.Choices.DEFAULT);
    assertContains(
        String.join("\n", plan.lines()), "running; software ID 0x11111111", "new.bin (2,000 bytes");
    assertTrue(rack.wire.stream().allMatch(frame -> frame.toString().matches("585#.*|605#40.*")));
    assertContains(
        textOf(plan.carryOut(rack.master, line -> {})),
        "Before: the program is running; software ID 0x11111111",
        "Now: the program is running; software ID 0x22222222");
    assertContains(
        rack.wire.toString(),
        "000#8005",
        "605#2F511F0100000000",
        "605#2F511F0103000000",
        "605#C6501F01D0070000",
        "605#2F511F0101000000");
  }

  @ParameterizedTest
  @EnumSource(
      names = {
        "RESTARTS_SILENTLY",
        "ERASES_SLOWLY",
        "REFUSES_BLOCKS",
        "IGNORES_BLOCKS",
        "TELLS_NOTHING",
        "KNOWS_NO_CLEAR",
        "REFUSES_WHILE_BUSY",
        "ZEPHYR"
      })
  void aHabitIsBorneWithoutRepeatingAWrite(MockBootLoader.Habit habit)
      throws IOException, CommissioningException {
    MockBootLoader device = mock(habit);
    FirmwareOutcome outcome = download();
    assertTrue(outcome.succeeded(), () -> textOf(outcome));
    assertArrayEquals(image, device.received);
    assertEquals(
        habit == MockBootLoader.Habit.ZEPHYR ? List.of(0, 3, 1, 0x80) : List.of(0, 3, 1),
        device.commands);
    assertEquals(habit == MockBootLoader.Habit.TELLS_NOTHING ? 1 : 0, outcome.notes().size());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "REJECTS_THE_CRC | the data has a faulty format or CRC (0x1F57 is 0x00AB0006) | may have no"
            + " usable program",
        "FINDS_NO_PROGRAM | checking the file: node 5 reports: there is no valid program | stopped",
        "ROLLS_BACK | has gone back to its old program | software ID 0x11111111",
        "LOCKED | refused the command to clear its program: the device is under local control | has"
            + " cleared nothing",
        "STAYS_BUSY | did not finish writing its flash within 30 s | busy",
        "DIES_AT_THE_START | did not answer again within 30 s | Now: unknown"
      })
  void aFailureIsToldWithTheDevicesState(MockBootLoader.Habit habit, String cause, String state)
      throws IOException, CommissioningException {
    mock(habit);
    FirmwareOutcome outcome = download();
    assertFalse(outcome.succeeded());
    assertContains(textOf(outcome), cause, state);
  }

  @Test
  void aRefusedReadIsNotTakenForAStart() throws IOException, CommissioningException {
    mock(MockBootLoader.Habit.REFUSES_WHILE_BUSY, MockBootLoader.Habit.STAYS_STOPPED);
    assertContains(textOf(download()), "did not start its program", "Now: the program is stopped");
  }

  @Test
  void aProgramOnTrialIsNamedAsTheObstacle() throws IOException, CommissioningException {
    mock(MockBootLoader.Habit.ZEPHYR).state = 0x80;
    assertContains(textOf(download()), "has cleared nothing", "write 0x80 to 0x1F51:1");
  }

  @Test
  void aWrongProgramIsNotStartedAndTheRightOneNeedsNoDownload()
      throws IOException, CommissioningException {
    MockBootLoader device = mock();
    assertTrue(plan(expecting(MockBootLoader.OLD_ID)).isMet());
    assertContains(
        textOf(plan(expecting(0x33)).carryOut(rack.master, line -> {})),
        "the software ID is 0x22222222, but 0x00000033 was expected",
        "Now: the program is stopped");
    assertEquals(List.of(0, 3), device.commands);
  }

  @Test
  void aNodeWithoutTheObjectsIsRefusedByThePlan() throws IOException {
    mock();
    assertContains(
        assertThrows(
                CommissioningException.class,
                () ->
                    plan(
                        new FirmwarePlan.Choices(
                            2, OptionalLong.empty(), false, Duration.ZERO, true)))
            .getMessage(),
        "node 5 has no object 0x1F51:2");
  }

  @Test
  void anInterruptionAnywhereTellsTheTrueStateAndCanBeMadeGood()
      throws IOException, CommissioningException {
    Set<String> states = new TreeSet<>();
    for (int frames = 7; frames < 330; frames += frames < 40 || frames > 300 ? 1 : 37) {
      MockBootLoader device = mock(MockBootLoader.Habit.ZEPHYR);
      int limit = frames;
      rack.onFrame = frame -> rack.cancelled |= rack.wire.size() == limit;
      FirmwareOutcome outcome = download();
      String text = "after " + frames + " frames: " + textOf(outcome);
      assertContains(text, "was interrupted while");
      assertEquals(OptionalLong.of(device.state), outcome.after().orElseThrow().control(), text);
      assertTrue(device.state != 3 || outcome.damage() == FirmwareOutcome.Damage.CLEARED, text);
      states.add(outcome.after().orElseThrow().word());
      rack.cancelled = false;
      assertTrue(download().succeeded(), text);
      assertArrayEquals(image, device.received);
    }
    assertEquals(Set.of("running", "stopped", "cleared"), states);
  }

  @ParameterizedTest
  @ValueSource(strings = {"maxon-epos4_50_15.dcf", "nanotec-example.eds"})
  void aRealDrivesFileIsSimulatedWithABootLoader(String name)
      throws IOException, CommissioningException {
    Files.copy(Checkout.corpus("eds").resolve(name), folder.resolve(name));
    rack = new Rack(Rack.bench(folder, "node drive: \"" + name + "\" id 5 on main"));
    FirmwareOutcome outcome = download();
    assertTrue(outcome.succeeded(), () -> textOf(outcome));
    assertContains(textOf(outcome), "Now: the program is running");
  }
}
