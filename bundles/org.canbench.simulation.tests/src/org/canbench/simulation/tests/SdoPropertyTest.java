package org.canbench.simulation.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.canbench.canopen.sdo.RemoteNode;
import org.canbench.canopen.sdo.SdoChannel;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.canopen.sdo.SdoSettings;
import org.canbench.model.Address;
import org.canbench.model.ObjectDictionary;
import org.canbench.testing.TestDevice;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever goes wrong on the bus, a transfer ends in the right data or in an error. */
class SdoPropertyTest {
  private static final Address DOMAIN = Address.of(0x2000);
  private static final List<String> FAULTS =
      List.of(
          "lose id=603",
          "lose id=583",
          "double id=603",
          "double id=583",
          "delay=200ms id=583",
          "delay=700ms id=583",
          "delay=700ms id=603");
  private static ObjectDictionary dictionary;

  private final Random random = new Random(301);

  @BeforeAll
  static void readDevice(@TempDir Path folder) throws IOException {
    dictionary = Rig.read(TestDevice.writeInto(folder));
  }

  /** A node with a DOMAIN, and all that the DOMAIN may hold by now. */
  private final class Trial {
    private final Rig rig = new Rig(dictionary);
    private final RemoteNode node;
    private final List<String> possible = new ArrayList<>(List.of(""));
    private final StringBuilder story;

    Trial(SdoSettings.Mode mode, boolean crc, int blockSize) {
      SdoSettings settings = new SdoSettings(Duration.ofMillis(500), mode, crc, blockSize);
      rig.add(3);
      node = rig.remote(SdoChannel.standard(3), settings);
      story = new StringBuilder(settings.toString());
    }

    void inject(String fault) {
      story.append(", ").append(fault);
      rig.inject(fault);
    }

    /** Returns whether it succeeded. */
    boolean transfer(boolean writes, int size) {
      story.append(writes ? ", write " + size : ", read");
      try {
        if (writes) {
          byte[] data = new byte[size];
          random.nextBytes(data);
          possible.add(HexFormat.of().formatHex(data));
          node.write(DOMAIN, data);
          possible.subList(0, possible.size() - 1).clear();
        } else {
          assertTrue(
              possible.contains(HexFormat.of().formatHex(node.read(DOMAIN))), this::toString);
        }
        return true;
      } catch (SdoException e) {
        story.append(": ").append(e.getMessage());
        return false;
      }
    }

    void assertWorks(int size) {
      assertTrue(transfer(false, 0) && transfer(true, size) && transfer(false, 0), this::toString);
    }

    @Override
    public String toString() {
      return story + "\n" + rig.wire.subList(Math.max(0, rig.wire.size() - 40), rig.wire.size());
    }
  }

  @ParameterizedTest
  @EnumSource(SdoSettings.Mode.class)
  void everySizeArrivesWhole(SdoSettings.Mode mode) {
    Trial trial = new Trial(mode, true, 127);
    IntStream.concat(IntStream.rangeClosed(0, 64), IntStream.of(888, 889, 890, 1778, 1779, 100_000))
        .forEach(trial::assertWorks);
  }

  @ParameterizedTest
  @CsvSource({"NORMAL, true", "SEGMENTED, true", "BLOCK, true", "BLOCK, false"})
  void oneFaultOnAnyFrameNeverSpoilsTheNextTransfer(SdoSettings.Mode mode, boolean crc) {
    int failures = 0;
    for (int size : new int[] {0, 3, 7, 30}) {
      for (String fault : FAULTS) {
        for (int frame = 1; frame <= 8; frame++) {
          for (boolean writes : new boolean[] {true, false}) {
            Trial trial = new Trial(mode, crc, 3);
            trial.assertWorks(size);
            trial.inject(fault + " count=1 every=" + frame);
            failures += trial.transfer(writes, size) ? 0 : 1;
            trial.rig.bench.clearFaults();
            trial.assertWorks(size);
          }
        }
      }
    }
    assertTrue(failures > 20, "the faults must bite");
  }

  @Test
  void manyFaultsAtOnceNeverGiveWrongData() {
    int successes = 0;
    for (int round = 0; round < 600; round++) {
      Trial trial = new Trial(SdoSettings.Mode.values()[round % 3], true, 1 + random.nextInt(127));
      for (int faults = 1 + random.nextInt(3); faults > 0; faults--) {
        trial.inject(
            random.nextInt(8) == 0
                ? random.nextBoolean()
                    ? "abort every=3"
                    : "silence for=" + random.nextInt(900) + "ms at=" + random.nextInt(50) + "ms"
                : FAULTS.get(random.nextInt(FAULTS.size()))
                    + " every="
                    + (2 + random.nextInt(150)));
      }
      for (int transfer = 0; transfer < 6; transfer++) {
        successes +=
            trial.transfer(random.nextBoolean(), random.nextInt(1 << random.nextInt(12))) ? 1 : 0;
      }
      trial.rig.run(3000);
      trial.rig.bench.clearFaults();
      trial.assertWorks(20);
    }
    assertTrue(successes > 1000 && successes < 3500, successes + " of 3600 transfers succeeded");
  }

  @ParameterizedTest
  @ValueSource(strings = {"lose id=603", "lose id=583"})
  void blockTransferMendsLostSegments(String fault) {
    Trial trial = new Trial(SdoSettings.Mode.BLOCK, true, 127);
    trial.assertWorks(5000);
    trial.rig.run(1);
    trial.inject(fault + " every=100 count=5");
    assertTrue(trial.transfer(fault.endsWith("603"), 5000), trial::toString);
    assertTrue(
        trial.rig.wire.stream().anyMatch(frame -> frame.toString().contains("#A2627F")),
        "a block must have been cut short at 98");
    trial.assertWorks(1);
  }

  @Test
  void transfersToDifferentNodesRunAtOnce() {
    Rig rig = new Rig(dictionary);
    rig.add(3);
    rig.add(4);
    rig.inject("delay=100ms");
    List<CompletableFuture<byte[]>> reads =
        Stream.of(3, 4)
            .map(
                id ->
                    rig.client(SdoChannel.standard(id), SdoSettings.DEFAULT)
                        .upload(Address.of(0x1014)))
            .toList();
    rig.run(102);
    assertEquals(
        List.of((byte) 0x83, (byte) 0x84),
        reads.stream().map(read -> read.getNow(null)[0]).toList());
  }
}
