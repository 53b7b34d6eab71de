package org.canbench.runner.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import org.canbench.installation.BadInputException;
import org.canbench.runner.result.Verdict;
import org.canbench.testing.Frames;
import org.canbench.testing.Lab;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ObjectTextTest {
  private Lab lab;

  @BeforeEach
  void addANode(@TempDir Path folder) throws IOException {
    lab = new Lab(folder);
    lab.write(
        "tag.eds",
        "[1000]\n"
            + "DataType=7\n"
            + "[2000]\n"
            + "ParameterName=Label\n"
            + "DataType=9\n"
            + "DefaultValue=5 €\n"
            + "[2001]\n"
            + "DataType=UINT\n");
    lab.extendBench("node tag: \"tag.eds\" id 99 on main");
  }

  @Test
  void textBeyondLatin1IsReadAndWritten() throws IOException, BadInputException {
    Lab.Outcome outcome =
        lab.run(
            "check tag.object 0x2000 == \"5 €\"\n"
                + "tag.object 0x2000 = \"1 Ω\"\n"
                + "check tag.object 0x2000 == \"1 Ω\"");
    assertEquals(Verdict.PASSED, outcome.test().verdict());
    assertTrue(
        outcome.sent().contains(Frames.parse("663#23 00 20 00 31 20 CE A9")), outcome::frames);
  }

  @Test
  void anObjectOfAnUndefinedTypeIsRefusedWithThatCause() throws IOException {
    assertContains(lab.problems(lab.sequence("check tag.object 0x2001 == 1")), "DataType UINT");
  }
}
