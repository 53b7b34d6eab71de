package org.canbench.runner.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.canbench.runner.result.TestResult;
import org.canbench.runner.result.Verdict;
import org.canbench.testing.Lab;
import org.canbench.testing.TestDevice;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The statements {@code nmt} and {@code map} on nodes that are slow or do not follow. */
class NmtStatementTest {
  private Lab lab;

  @BeforeEach
  void setUp(@TempDir Path folder) throws IOException {
    lab = new Lab(folder);
    Path eds = TestDevice.writeInto(folder);
    Files.writeString(
        eds, Files.readString(eds).replace("[DeviceInfo]\n", "[DeviceInfo]\nGranularity=8\n"));
    lab.extendBench("node m: \"module.eds\" id 9 on main\nsimulate m like \"canopennode\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          nmt start m; wait 1 s |
          nmt start m; nmt stop m; nmt preoperational m; wait 1 s |
          inject(m, "lose id=0"); nmt start m; wait 1 s | did not follow the NMT command start
          inject(m, "lose id=0"); nmt reset m; wait 2 s | had sent no boot-up
          inject(m, "lose id=0"); nmt reset m; m.object 0x2002 = 6 | sent no boot-up
          """)
  void aNodeThatDidNotFollowIsAWarning(String body, String warning) throws Exception {
    TestResult result = lab.run("m.object 0x1017 = 100; " + body + "; check true").test();
    assertEquals(Verdict.PASSED, result.verdict());
    assertEquals(warning == null ? 0 : 1, result.warnings().size(), result.warnings()::toString);
    result.warnings().forEach(text -> assertContains(text, warning));
  }

  @Test
  void whatFollowsAResetWaitsForTheBootUpAndNothingElseWaits() throws Exception {
    TestResult result =
        lab.run(
                """
                expect duration 0 ms .. 5 ms { nmt start m; nmt reset m; m.object 0x2002 = 6 }
                inject(m, "delay=3s count=1 id=709")
                expect duration 0 ms .. 5 ms { nmt reset m }
                m.object 0x2002 = 7
                check m.object 0x2002 == 7\
                """)
            .test();
    assertEquals(Verdict.PASSED, result.verdict(), result::toString);
    assertEquals(List.of(), result.warnings());
  }

  @Test
  void aDummyCanBeMappedThoughTheEdsDoesNotListIt() throws Exception {
    Lab.Outcome outcome =
        lab.run(
            """
            map m rpdo 1 to [m.object 0x0001, m.object 0x2001]
            check m.object 0x1600:1 == 0x00010008\
            """);
    assertEquals(Verdict.PASSED, outcome.test().verdict(), outcome.test()::toString);
    assertContains(lab.problems(lab.sequence("check m.object 0x0005 == 0")), "has no object");
  }
}
