package org.canbench.runner.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.canbench.runner.plan.RunPlan;
import org.canbench.runner.result.Verdict;
import org.canbench.testing.Lab;
import org.canbench.testing.PumpBench;
import org.canbench.trace.TraceRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** SYNC, the master's heartbeat, and signals by PDO. The pump's PDOs carry flow and mode. */
class PdoStatementsTest {
  private static final String SYNCHRONOUS =
      """
      map pump rpdo 1 type 1
      map pump tpdo 1 type 1
      nmt start pump
      produce sync on main every 10 ms
      use pdos of pump
      """;

  @TempDir Path folder;
  private Lab lab;

  @BeforeEach
  void setUp() throws IOException {
    lab = new Lab(folder);
    PumpBench.writeInto(folder);
  }

  private Path file(String body) throws IOException {
    return lab.write("a.seq", "import \"pumps.bench\"\ntest \"t\" {\n" + body + "\n}\n");
  }

  private Lab.Outcome run(String body) throws Exception {
    return lab.run(file(body), Map.of(), (trace, cancellation) -> {});
  }

  private Lab.Outcome passing(String body) throws Exception {
    Lab.Outcome outcome = run(body);
    assertEquals(Verdict.PASSED, outcome.test().verdict(), outcome.ending());
    return outcome;
  }

  private void editEds(String section, String from, String to) throws IOException {
    String eds = Files.readString(folder.resolve("pump.eds"));
    lab.write("pump.eds", eds.replaceFirst("(?s)(\\[" + section + "].*?)" + from, "$1" + to));
  }

  private static String sent(Lab.Outcome outcome, Integer... ids) {
    return outcome.sent().stream()
        .filter(frame -> Set.of(ids).contains(frame.id()))
        .map(Object::toString)
        .collect(Collectors.joining(" "));
  }

  @Test
  void syncCountsAndKeepsItsPeriodUntilItsBlockEnds() throws Exception {
    Lab.Outcome outcome =
        run(
            """
            if true {
              produce sync on main every 10 ms counter 3
              produce heartbeat on pump id 127 every 20 ms
              wait 45 ms
            }
            wait 1 s
            """);
    assertEquals("080#01 080#02 080#03 080#01 080#02", sent(outcome, 0x80));
    assertEquals("77F#05 77F#05 77F#05", sent(outcome, 0x77F));
  }

  @Test
  void branchesShareOneSyncButCannotHaveTwo() throws Exception {
    String branch = "branch { produce sync on main every %d ms; wait %d ms }\n";
    assertEquals(
        "080# 080# 080# 080#",
        sent(run("parallel {" + branch.formatted(10, 5) + branch.formatted(10, 35) + "}"), 0x80));
    String ending =
        run("parallel {" + branch.formatted(10, 5) + branch.formatted(20, 5) + "}").ending();
    assertTrue(ending.contains("has another SYNC already: 0x80 every 0.01 s"), ending);
  }

  @Test
  void anRpdoKeepsItsOtherObjectsAndATpdoNeedsNoTransfer() throws Exception {
    Lab.Outcome outcome =
        passing(
            """
            pump.mode = drain
            nmt start pump
            use pdos of pump
            pump.flow = 25.8 A
            pump.mode = fill
            sendFrame(main, 0x111, bytes())
            check pump.flow == 25.8 A and pump.mode == fill
            sendFrame(main, 0x112, bytes())
            check pump.level == -12 V
            check inRpdo(pump, "0x2000") and not inTpdo(pump, "0x2003")
            """);
    assertEquals("205#020102 205#020101", sent(outcome, 0x205));
    assertTrue(sent(outcome, 0x111, 0x112, 0x605).contains("111# 112# 605#40032000"));
  }

  @Test
  void followsTheMappingOfTheDeviceAsItChanges() throws Exception {
    Lab.Outcome outcome =
        passing(
            """
            nmt start pump
            use pdos of pump
            map pump rpdo 1 to [pump.object 0x2002, pump.level] id 0x333
            map pump tpdo 1 to [pump.level, pump.object 0x2002]
            pump.hot = false
            pump.level = -2 V
            check pump.level == -2 V and pump.running and not pump.hot
            """);
    assertEquals("333#01F4FF 333#01FEFF", sent(outcome, 0x333));
  }

  @Test
  void theMappingOfADcfCountsOnceItIsApplied() throws Exception {
    String eds = Files.readString(folder.resolve("pump.eds"));
    lab.write(
        "pump.dcf",
        eds.replace("[1600sub1]\n", "[1600sub1]\nParameterValue=0x20030010\n")
            + "[DeviceComissioning]\nNodeID=5\n");
    String bench = Files.readString(folder.resolve("pumps.bench"));
    lab.write("pumps.bench", bench.replace("id 5 on main", "id 5 on main config \"pump.dcf\""));
    String body = "nmt start pump\nuse pdos of pump\npump.level = 2 V\ncheck pump.level == 2 V";
    Lab.Outcome before = passing(body);
    assertEquals("", sent(before, 0x205));
    assertTrue(before.test().warnings().toString().contains("mapping of its DCF in RPDO1"));
    Lab.Outcome after = passing("configApply(pump)\n" + body);
    assertEquals("205#020000 []", sent(after, 0x205) + " " + after.test().warnings());
  }

  @Test
  void anInterruptionAtAnyFrameLeavesNoCommandWaiting() throws Exception {
    String body =
        SYNCHRONOUS
            + "produce heartbeat on main id 1 every 3 ms\n"
            + "background every 4 ms { pump.flow = 9 A }\nwait 30 ms";
    RunPlan plan = Lab.plan(file(body), Map.of());
    List<TraceRecord> whole = lab.run(plan, (trace, cancellation) -> {}).trace();
    int first = whole.stream().map(record -> record.frame().id()).toList().indexOf(0x80);
    for (int count = first + 1; count < whole.size(); count++) {
      int at = count;
      Lab.Outcome outcome =
          lab.run(
              plan,
              (trace, cancellation) -> {
                if (trace.size() == at) {
                  cancellation.request();
                }
              });
      String frames = sent(outcome, 0x80, 0x205, 0x605, 0x701);
      assertTrue(frames.endsWith("605#2B00200000000000 605#4000200000000000"), frames);
      assertTrue(frames.lastIndexOf("205#") < frames.lastIndexOf("080#"), frames);
      assertEquals("[pump: safe state confirmed]", outcome.test().safeStates().toString());
    }
  }

  @Test
  void takesTheFilesMappingWhereTheDeviceRefusesToTell() throws Exception {
    Lab.Outcome outcome =
        passing(
            """
            nmt start pump
            inject(pump, "abort=0x06010000 count=2")
            use pdos of pump
            pump.flow = 1 A
            check pump.flow == 1 A
            """);
    assertEquals("205#0A0000", sent(outcome, 0x205));
    assertTrue(outcome.test().warnings().toString().contains("those of its file are taken"));
  }

  @Test
  void aTpdoThatIsTooShortIsNotRead() throws Exception {
    editEds("1A00sub0", "DefaultValue=2", "DefaultValue=1");
    Path served = Files.copy(folder.resolve("pump.eds"), folder.resolve("short.eds"));
    PumpBench.writeInto(folder);
    String bench = Files.readString(folder.resolve("pumps.bench"));
    // The second node's TPDO takes the first one's identifier, with one object less.
    lab.write(
        "pumps.bench",
        bench.replace(
            "node valve", "node other: \"" + served.getFileName() + "\" id 6 on main\nnode valve"));
    String ending =
        run("""
        map other tpdo 1 id 0x185
        nmt start pump; nmt start other
        use pdos of pump
        inject(pump, "silence")
        wait 100 ms
        check pump.flow == 0 A
        """)
            .ending();
    assertTrue(ending.contains("it came with 2 bytes, but its mapping has 3"), ending);
  }

  @Test
  void eachValueOfASynchronousRpdoGetsItsOwnSync() throws Exception {
    Lab.Outcome outcome =
        passing(
            SYNCHRONOUS
                + "sweep n in [1, 2, 3] { pump.flow = n * 0.1 A }\ncheck pump.flow == 0.3 A");
    assertTrue(
        sent(outcome, 0x80, 0x205).contains("205#010000 080# 205#020000 080# 205#030000 080#"));
  }

  @Test
  void noWriteOvertakesASynchronousRpdo() throws Exception {
    String eds = Files.readString(folder.resolve("pump.eds"));
    String first = eds.substring(eds.indexOf("[1400]"), eds.indexOf("[1800]"));
    lab.write(
        "pump.eds",
        eds + first.replace("1400", "1401").replace("1600", "1601").replace("+0x200", "+0x300"));
    Lab.Outcome outcome =
        run(
            "map pump rpdo 2 to [pump.level] type 255\n"
                + SYNCHRONOUS
                + "pump.flow = 1 A; pump.level = 2 V; pump.flow = 3 A; pump.hot = false");
    assertTrue(
        sent(outcome, 0x80, 0x205, 0x305, 0x605)
            .contains("205#0A0000 080# 305#0200 205#1E0000 080# 605#"),
        outcome.ending());
  }

  @Test
  void aCyclicLoopReadsAndWritesInEveryCycleBesideAGuard() throws Exception {
    passing(
        SYNCHRONOUS
            + """
            guard pump.flow < 50 A every 7 ms
            let first = awaitSync(main)
            sweep n from 1 to 20 step 1 {
              require awaitSync(pump) == first + n
              let flow = pump.flow
              pump.flow = n * 1 A
            }
            """);
  }

  @Test
  void aWaitingRpdoTakesEffectBeforeTheSafeBlockAndNothingFollows() throws Exception {
    Lab.Outcome outcome = run(SYNCHRONOUS + "wait 1 ms\npump.flow = 1 A\nfail \"now\"");
    assertTrue(
        sent(outcome, 0x80, 0x205, 0x605)
            .endsWith("205#0A0000 080# 605#2B00200000000000 605#4000200000000000"),
        outcome.frames());
    assertEquals("[pump: safe state confirmed]", outcome.test().safeStates().toString());
  }

  @Test
  void aTpdoThatComesOnlyOnChangeIsBackedBySdo() throws Exception {
    editEds("1800sub5", "DefaultValue=20", "DefaultValue=0");
    Lab.Outcome outcome =
        passing("nmt start pump\nuse pdos of pump\nwait 1 s\ncheck pump.mode == idle");
    assertTrue(outcome.test().duration().toMillis() < 1200);
  }

  @Test
  void aWriteOnlyNeighbourIsNeverGuessed() throws Exception {
    editEds("2001", "AccessType=rw", "AccessType=wo");
    editEds("1A00sub0", "DefaultValue=2", "DefaultValue=1");
    String body = "nmt start pump\nuse pdos of pump\npump.flow = 1 A";
    Lab.Outcome refused = run(body);
    assertTrue(refused.ending().contains("which cannot be read; write that"), refused.ending());
    assertEquals("", sent(refused, 0x205));
    assertEquals("205#0A0002", sent(run("pump.mode = drain\n" + body), 0x205));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          wait 50 ms; inject(pump, "silence"); wait 61 ms; check pump.flow == 0 A | the last one was stale
          guard pump.flow == 0 A; inject(pump, "silence"); wait 1 s     | TPDO1 (0x185) within 0.25 s
          nmt preoperational pump; pump.flow = 1 A                      | PDOs need 'nmt start'
          map pump tpdo 1 type 1; check pump.flow == 0 A                | none is being produced
          awaitSync(main)                                               | needs a 'produce sync'
          produce heartbeat on main id 5 every 1 s                      | would pass for the one of pump
          """)
  void nothingPassesWithoutItsFrames(String body, String complaint) throws Exception {
    String ending = run("nmt start pump\nuse pdos of pump\n" + body).ending();
    assertTrue(ending.contains(complaint), ending);
  }

  @Test
  void anRpdoWithoutItsSyncIsAWarning() throws Exception {
    List<String> warnings =
        run("map pump rpdo 1 type 1\nnmt start pump\nuse pdos of pump\npump.flow = 1 A")
            .test()
            .warnings();
    assertTrue(warnings.toString().contains("only at the next SYNC"), warnings.toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          produce sync every 10 ms                          | name a bus
          produce sync on main every 10 ms counter 1        | must be 2 to 240
          produce sync on main id 0x605 every 10 ms         | belongs to another service
          produce heartbeat on main every 1 s               | needs the master's node ID
          produce heartbeat on main id 128 every 1 s        | must be 1 to 127
          use pdos of valve                                 | name CANopen nodes
          use pdos                                          | name CANopen nodes
          """)
  void mistakesAreFoundBeforeTheRun(String body, String complaint) throws IOException {
    String problems = lab.problems(file(body));
    assertTrue(problems.contains(complaint), problems);
  }
}
