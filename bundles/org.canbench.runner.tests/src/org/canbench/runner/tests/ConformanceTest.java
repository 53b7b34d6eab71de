package org.canbench.runner.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.canbench.installation.BusChoice;
import org.canbench.installation.ChosenBuses;
import org.canbench.installation.Connector;
import org.canbench.installation.Installation;
import org.canbench.runner.plan.RunPlan;
import org.canbench.runner.result.Verdict;
import org.canbench.testing.Checkout;
import org.canbench.testing.Lab;
import org.canbench.transport.live.Adapters;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The library, on a node whose simulation differs from the EDS that it is tested against. */
class ConformanceTest {
  private Lab lab;
  private Path folder;

  @BeforeEach
  void setUp(@TempDir Path temporary) throws IOException {
    folder = temporary;
    lab = new Lab(folder);
    lab.write("lab.bench", "bench B { bus main 500 kbit/s; node dut: \"dut.eds\" id 5 on main }");
  }

  private Lab.Outcome check(String original, String planted, String call) throws Exception {
    String eds = Files.readString(Checkout.root().resolve("examples/own-device/drive.eds"));
    lab.write("dut.eds", eds);
    lab.write("faulty.eds", eds.replaceFirst("(?s)" + original, planted));
    RunPlan plan =
        Lab.plan(
            lab.write(
                "a.seq",
                "import \"lab.bench\"\nimport \"canbench:conformance.seq\"\ntest \"t\" { "
                    + call
                    + " }"),
            Map.of());
    Connector faulty =
        ChosenBuses.prepare(
            BusChoice.parse(List.of("sim:" + folder.resolve("faulty.eds"))),
            List.of(plan.tests().get(0).bench()),
            new Installation(() -> Lab.LANGUAGE, Map.of(), Adapters::onClassPath));
    lab.connectThrough(any -> faulty);
    return lab.run(plan, (trace, stop) -> {});
  }

  @Test
  void aTrueNodePassesAndIsOnlyReadUnlessToldOtherwise() throws Exception {
    Lab.Outcome outcome = check("^", "", "checkConformance(dut, defaults = true)");
    assertEquals(
        Verdict.PASSED, outcome.test().verdict(), outcome.test().failedChecks() + outcome.ending());
    assertTrue(
        outcome.sent().stream().allMatch(frame -> frame.id() == 0x605 && frame.at(0) == 0x40),
        outcome::frames);
    assertEquals(
        Verdict.PASSED, check("^", "", "checkConformance(dut, writes = true)").test().verdict());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          \\[6060\\]                                 | [6061]      | abort code of a read is 0x6020000 at entry = 0x6060:0
          (\\[6040\\].*?DataType=)0x0006             | $10x0007    | size is 4 at entry = 0x6040:0
          (\\[60FF\\].*?DefaultValue=)0              | $17         | default is 07 00 00 00 at entry = 0x60FF:0
          (\\[6041\\].*?AccessType=)ro               | $1rw        | refuses a write is 0x0 at entry = 0x6041:0
          (\\[6040\\].*?AccessType=)rw               | $1ro        | takes a write is 0x6010002 at entry = 0x6040:0
          (\\[6040\\].*?AccessType=)rw               | $1wo        | abort code of a read is 0x6010001
          \\[6060\\]                                 | [FFFF]      | absent object is an answer
          """)
  void plantedFaultsAreCaught(String original, String planted, String finding) throws Exception {
    assertContains(
        check(original, planted, "checkConformance(dut, defaults = true, writes = true)")
            .test()
            .failedChecks()
            .toString(),
        finding);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          inject(dut, "lose id=705 every=3"); checkHeartbeat(dut) | heartbeat period is 2000
          inject(dut, "lose id=0 count=99"); checkNmt(dut)        | after start is pre-operational
          """)
  void timingAndNmtFaultsAreCaught(String call, String finding) throws Exception {
    assertContains(check("^", "", call).test().failedChecks().toString(), finding);
  }

  @Test
  void anIdentityThatOnlyDeviceInfoStatesIsCompared() throws Exception {
    lab.write("lab.bench", "bench B { bus main 500 kbit/s; node dut: \"maxon.eds\" id 5 on main }");
    Files.copy(Checkout.corpus("eds/maxon-epos2_347717.eds"), folder.resolve("maxon.eds"));
    assertContains(
        check("^", "", "checkIdentity(dut)").test().failedChecks().toString(),
        "at entry = 0x1018:1, expected FB 00 00 00");
  }

  @Test
  void aWrongIdentityIsCaught() throws Exception {
    lab.write("lab.bench", "bench B { bus main 500 kbit/s; node dut: TopCon id 5 on main }");
    assertContains(
        check("^", "", "checkIdentity(dut)").test().failedChecks().toString(),
        "identity is 00 00 00 00 at entry = 0x1018:1, expected C4 01 00 00");
  }

  @Test
  void anAnswerThatStatesNoSizeHasThatOfItsEntry(@TempDir Path other) throws Exception {
    Lab bench = new Lab(other);
    Path file =
        bench.write(
            "t.seq",
            "import \"lab.bench\"\n"
                + "import \"canbench:conformance.seq\"\n"
                + "test \"t\" { checkConformance(ripple) }");
    assertEquals(Verdict.PASSED, bench.run(file, Map.of(), (trace, stop) -> {}).test().verdict());
  }
}
