package org.canbench.cli.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;

import org.canbench.testing.Checkout;
import org.canbench.testing.Command;
import org.junit.jupiter.api.Test;

class EdsCommandTest {
  @Test
  void describesARealFile() {
    String file = Checkout.corpus("eds/maxon-epos2_347717.eds").toString();
    assertContains(Cli.run("eds", "info", file).out(), "maxon motor ag", "EPOS2 50/5", "157");
    Command json = Cli.run("eds", "info", file, "--json");
    assertEquals(0, json.status());
    assertContains(
        json.out(), "\"objects\": 157", "\"entries\": 431", "\"errors\": ", "\"warnings\": ");
  }

  @Test
  void refusesAnotherKindOfFile() {
    Command info = Cli.run("eds", "info", Checkout.root().resolve("pom.xml").toString());
    assertEquals(2, info.status());
    assertContains(info.err(), "pom.xml", "no device description");
  }
}
