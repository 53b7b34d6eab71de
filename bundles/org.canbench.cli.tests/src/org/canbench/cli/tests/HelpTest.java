package org.canbench.cli.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class HelpTest {
  private static final Pattern SUBCOMMAND = Pattern.compile("(?m)^  ([a-z]+)  +[A-Z]");

  /** Gives the number of commands at and below this one. */
  private static int checkExamples(String command) {
    String help = Cli.run((command + " --help").strip().split(" ")).out();
    assertContains(
        help.substring(help.indexOf("\nExample")), ("canbench " + command.strip()).strip());
    int commands = 1;
    for (MatchResult below :
        SUBCOMMAND.matcher(help.replaceFirst("(?s).*?(\nCommands:|$)", "")).results().toList()) {
      commands += checkExamples(command + " " + below.group(1));
    }
    return commands;
  }

  @Test
  void everyCommandHasAnExampleOfItsOwn() {
    assertTrue(checkExamples("") > 30);
  }
}
