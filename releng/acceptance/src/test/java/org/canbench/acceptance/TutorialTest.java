package org.canbench.acceptance;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows the tutorials: saves their files, types their commands, and compares the output. */
class TutorialTest {
  private static final Pattern EXAMPLE = Pattern.compile("Copy the folder `(examples/[^`]+)`");
  private static final Pattern BLOCK = Pattern.compile("(?s)```(\\w+) ?(\\S*)\n(.*?)```");
  private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|\\S+");
  private static final String PRINTED_PORT = "29536";

  /** Side by side, since one of them mostly waits for its bus. */
  @Test
  void theCommandsPrintWhatTheTutorialsShow(@TempDir Path folder) throws Exception {
    ExecutorService readers = Executors.newCachedThreadPool();
    try (Stream<Path> files = Files.list(Shell.HOME.resolve("docs/tutorials"))) {
      List<Future<Integer>> outcomes =
          readers.invokeAll(
              files
                  .filter(file -> file.toString().endsWith(".md"))
                  .<Callable<Integer>>map(
                      page -> () -> follow(page, folder.resolve(page.getFileName())))
                  .toList());
      assertEquals(3, outcomes.size());
      assertAll(outcomes.stream().map(commands -> () -> assertTrue(commands.get() >= 2)));
    } finally {
      readers.shutdown();
    }
  }

  /** Returns the number of commands. */
  private static int follow(Path page, Path folder) throws IOException, InterruptedException {
    String text = Files.readString(page);
    copy(Shell.HOME.resolve(EXAMPLE.matcher(text).results().toList().get(0).group(1)), folder);
    int commands = 0;
    String port = "0";
    try (Shell shell = new Shell(folder)) {
      for (MatchResult block : BLOCK.matcher(text).results().toList()) {
        if (!block.group(1).equals("console")) {
          Files.writeString(folder.resolve(block.group(2)), block.group(3));
          continue;
        }
        for (String step :
            block.group(3).substring("$ canbench ".length()).split("\\$ canbench ")) {
          String[] parts = step.split("\n", 2);
          Running command = shell.canbench(wordsOf(parts[0].replace(PRINTED_PORT, port)));
          if (parts[0].startsWith("sim ")) {
            port = command.awaitOutput("Serving .*:(\\d+)/.*\n").group(1);
          } else {
            try (OutputStream keyboard = command.process().getOutputStream()) {
              keyboard.write(new byte[] {'y', '\n'});
            }
            command.endsWith(parts[1].contains("FAIL") ? 1 : 0);
          }
          assertShows(parts[1].replace(PRINTED_PORT, port), command.output());
          commands++;
        }
      }
    }
    return commands;
  }

  private static void copy(Path example, Path folder) throws IOException {
    Files.createDirectory(folder);
    try (Stream<Path> files = Files.list(example)) {
      for (Path file : files.toList()) {
        Files.copy(file, folder.resolve(file.getFileName()));
      }
    }
  }

  private static String[] wordsOf(String line) {
    return WORD.matcher(line)
        .results()
        .map(word -> word.group(1) == null ? word.group() : word.group(1))
        .toArray(String[]::new);
  }

  /** An ellipsis stands for any text. Lines of progress come only when the work takes long. */
  private static void assertShows(String shown, String output) {
    String pattern =
        Stream.of(shown.split("\n?…\n?")).map(Pattern::quote).collect(Collectors.joining(".*"));
    assertTrue(
        Pattern.compile(pattern, Pattern.DOTALL)
            .matcher(output.replaceAll("(?m)^.* \\(\\d+ %\\)\n", ""))
            .find(),
        () -> "The tutorial shows\n" + shown + "but the output is\n" + output);
  }
}
