package org.canbench.acceptance;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** The plug-in of the manual, built outside the tree by the manual's commands against a package. */
@ExtendWith(Packages.Resolver.class)
class PluginTest {
  private static final String TRACE = "ACME\n1000 705 05\n2500 185 0102\n";

  /** Tells from outside how far the workbench has used the manual's classes. */
  private static final String WITNESSES =
      """
      package acme;
      public class AcmeWitness {
        public static class Adapter extends AcmeAdapter {
          public java.util.Map<String, String> find() {
            System.err.println("asked for buses");
            return super.find();
          }
        }
        public static class Format extends AcmeFormat {
          public Reader read(java.io.InputStream file) throws java.io.IOException {
            Reader reader = super.read(file);
            return () -> reader.next().or(() -> {
              System.err.println("read to the end");
              return java.util.Optional.empty();
            });
          }
        }
      }
      """;

  @TempDir static Path built;
  private static String canbench;

  @BeforeAll
  static void buildAndInstall(Packages packages) throws Exception {
    Path home = packages.unpackInto(built.resolve("installed"));
    canbench = home + "/canbench";
    String page = Files.readString(home.resolve("docs/plug-ins.md"));
    for (MatchResult source : blocks(page, "java")) {
      String name = source.group(1).replaceFirst("(?s).*?public class (\\w+).*", "$1");
      Files.writeString(built.resolve(name + ".java"), source.group(1));
    }
    Files.writeString(built.resolve("AcmeWitness.java"), WITNESSES);
    String commands =
        blocks(page, "sh")
            .get(0)
            .group(1)
            .replaceAll("echo acme.Acme(\\w+)", "echo 'acme.AcmeWitness\\$$1'");
    try (Shell shell = new Shell(built)) {
      shell.export("CANBENCH", home.toString());
      shell.export("PATH", System.getProperty("java.home") + "/bin:" + System.getenv("PATH"));
      shell.start("sh", "-ec", commands).endsWith(0);
    }
  }

  private static List<MatchResult> blocks(String page, String language) {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```").matcher(page).results().toList();
  }

  private static void assertSays(String output, String... parts) {
    for (String part : parts) {
      assertTrue(output.contains(part), () -> part + " is not in: " + output);
    }
  }

  @Test
  void commandsUseItsAdapter(@TempDir Path work) throws Exception {
    try (Shell shell = new Shell(work)) {
      assertSays(
          shell
              .start(canbench, "sdo", "read", "5", "1000", "--bus", "acme:0", "--type", "u32")
              .endsWith(0),
          "402");
      assertSays(
          shell.start(canbench, "sdo", "read", "5", "1000", "--bus", "acme:1").endsWith(3),
          "no Acme adapter has the number 1");
      assertSays(
          shell
              .start(canbench, "trace", "record", "--out", "a.log", "--bus", "acme:0?listen-only")
              .endsWith(2),
          "cannot listen only");
    }
  }

  @Test
  void commandsReadAndWriteItsFormatAndKeepWhatLiesBeforeDamage(@TempDir Path work)
      throws Exception {
    Files.writeString(work.resolve("cut.acme"), TRACE + "3000 70");
    try (Shell shell = new Shell(work)) {
      assertSays(
          shell.start(canbench, "trace", "convert", "cut.acme", "copy.acme").endsWith(0),
          "after frame 2",
          "the plug-in 'acme-log' failed");
      assertEquals(TRACE, Files.readString(work.resolve("copy.acme")));
      assertSays(shell.start(canbench, "trace", "decode", "copy.acme").endsWith(0), "operational");
    }
  }

  @Test
  void brokenPluginsAreNamedAndTheOthersWork(@TempDir Path work) throws Exception {
    Path more = Files.createDirectories(work.resolve("more"));
    Files.writeString(more.resolve("torn.jar"), "half a download");
    Path services = Files.createDirectories(work.resolve("classes/META-INF/services"));
    Files.writeString(
        services.resolve("org.canbench.api.AdapterPlugin"), "acme.Gone\nacme.AcmeAdapter\n");
    try (Shell shell = new Shell(work)) {
      String jar = System.getProperty("java.home") + "/bin/jar";
      shell.start(jar, "--create", "--file", "more/gone.jar", "-C", "classes", ".").endsWith(0);
      shell.export("CANBENCH_DROPINS", more.toString());
      assertSays(
          shell.start(canbench, "adapters").endsWith(0),
          "acme:0 (a pretended bus)",
          "torn.jar is no jar",
          "acme.Gone",
          "another adapter has the scheme acme");
    }
  }

  @Test
  void theWorkbenchUsesBoth(@TempDir Path work) throws IOException, InterruptedException {
    Files.writeString(work.resolve("bus.acme"), TRACE);
    try (Shell shell = new Shell(work)) {
      Desktop desktop = new Desktop(shell);
      Running workbench = shell.start(canbench, "bus.acme");
      desktop.awaitWindow("bus.acme");
      workbench.awaitOutput("read to the end");
      desktop.press("alt+b", "c");
      workbench.awaitOutput("asked for buses");
      desktop.assertNothingLogged();
      workbench.process().destroyForcibly();
    }
  }
}
