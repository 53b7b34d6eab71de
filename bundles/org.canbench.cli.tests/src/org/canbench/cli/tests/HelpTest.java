package org.canbench.cli.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class HelpTest {
  private static final Map<String, String> HELP = new ConcurrentHashMap<>();
  private static final Pattern SUBCOMMAND = Pattern.compile("(?m)^  ([a-z]+)  +[A-Z]");

  /** All commands and groups of commands, as the help lists them. */
  static Stream<String> commandsBelow(String command) {
    return SUBCOMMAND
        .matcher(helpOf(command).replaceFirst("(?s).*?(\nCommands:|$)", ""))
        .results()
        .map(below -> (command + " " + below.group(1)).strip())
        .flatMap(below -> Stream.concat(Stream.of(below), commandsBelow(below)));
  }

  private static String helpOf(String command) {
    return HELP.computeIfAbsent(
        command, any -> Cli.run((command + " --help").strip().split(" ")).out());
  }

  @Test
  void everyCommandHasAnExampleOfItsOwn() {
    List<String> commands = Stream.concat(Stream.of(""), commandsBelow("")).toList();
    assertTrue(commands.size() > 30);
    for (String command : commands) {
      String help = helpOf(command);
      assertContains(help.substring(help.indexOf("\nExample")), ("canbench " + command).strip());
    }
  }
}
