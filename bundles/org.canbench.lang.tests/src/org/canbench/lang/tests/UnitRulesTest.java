package org.canbench.lang.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Path;
import org.canbench.testing.Lab;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Percentages beside plain numbers, and arithmetic on levels. */
class UnitRulesTest {
  private static final String VALUES =
      "let duty = 95 %; var level = 10 dBm; var n = supply.object 0x1017;"
          + " let ratio = supply.actualVoltage / 5 V\n";

  private Lab lab;

  @BeforeEach
  void setUp(@TempDir Path folder) throws IOException {
    lab = new Lab(folder);
  }

  private String problemsOf(String statement) throws IOException {
    return lab.problems(lab.sequence(VALUES + statement));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "check duty < 80",
        "check 80 > duty",
        "check n == duty",
        "check ratio * 100 > 80 %",
        "check duty within 50 % +- 2",
        "check ratio within 50 % +- 2",
        "check duty within 10 .. 9000 %",
        "check n within 10 % .. 90 %",
        "print duty + 5",
        "print min(duty, 80)",
        "print round(duty, 5)",
        "print [duty, 80]",
        "print [80, duty]",
        "var d = 5 %; d = 80",
        "let d: % = 80",
        "let d: number = duty",
        "sweep d from 10 % to 90 step 10 % { print d }",
        "supply.object 0x1017 = 100 %"
      })
  void aPercentageBesideAPlainNumberIsAWarning(String statement) throws IOException {
    String problems = problemsOf(statement);
    assertContains(problems, "test.seq:4:", "warning:", "percentage");
    assertFalse(problems.contains("error:"), problems);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "check duty > 0",
        "check ratio > 80 %",
        "check abs(ratio - 1) < 2 %",
        "check ratio within 95 % .. 105 %",
        "check n within 1000 +- 2 %",
        "print 5 V * (1 + duty), sqrt(duty), duty / 1 % < 80",
        "print level + 3 dB, level - 0 dBm, max(level, -5 dBm), n * 1 dBm, level / 1 dBm",
        "print abs(level - 9 dBm), round(level, 0.5 dBm), floor(level, 3 dB)",
        "sweep p from -10 dBm to 0 dBm step 2 dB { print p }"
      })
  void whatIsClearIsLeftAlone(String statement) throws IOException {
    assertEquals("", problemsOf(statement));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "print level * 2",
        "print 2 * 10 dBm",
        "print level / 2",
        "print level * 50 %",
        "print level / level",
        "print 1 / level",
        "print -level",
        "print abs(level)",
        "print mod(level, 3 dBm)",
        "print sum([level, level])",
        "print mean([level, level])",
        "print rms([level, level])",
        "sweep p from 1 dBm to 10 dBm points 3 log { print p }"
      })
  void arithmeticThatIsWrongOnLevelsIsRefused(String statement) throws IOException {
    assertContains(problemsOf(statement), "test.seq:4:", "error:", "in dBm");
  }

  @Test
  void aReadingScaledIntoALevelStillRuns() throws IOException {
    String problems = problemsOf("print n * 0.01 dBm");
    assertContains(problems, "warning:");
    assertFalse(problems.contains("error:"), problems);
  }
}
