package org.canbench.cli.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.canbench.testing.Checkout;
import org.canbench.testing.Lab;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Rules about the sources themselves. */
class ProjectTest {
  private static final List<String> HEADLESS =
      List.of(
          "api",
          "transport",
          "model",
          "transport.adapters",
          "eds",
          "canopen",
          "device",
          "connection",
          "commissioning",
          "simulation",
          "trace",
          "lang",
          "instruments",
          "installation",
          "runner",
          "report",
          "cli");
  private static final Pattern UI =
      Pattern.compile(
          "org\\.eclipse\\.(swt|ui|jface|e4|nebula|debug|core\\.resources)\\b|org\\.canbench\\.(ui|app)\\b");

  private static String sourcesOf(String bundle) throws IOException {
    Path folder = Checkout.root().resolve("bundles/org.canbench." + bundle);
    StringBuilder text =
        new StringBuilder(
            Files.readString(folder.resolve("META-INF/MANIFEST.MF"))
                .replaceAll("x-friends:=\"[^\"]*\"", ""));
    try (Stream<Path> files = Files.walk(folder.resolve("src"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        text.append(Files.readString(file));
      }
    }
    return text.toString();
  }

  @Test
  void headlessBundlesImportNoUi() throws IOException {
    assertTrue(UI.matcher(sourcesOf("ui.trace")).find(), "the pattern must be able to match");
    for (String bundle : HEADLESS) {
      assertEquals(
          List.of(),
          UI.matcher(sourcesOf(bundle)).results().map(MatchResult::group).toList(),
          bundle);
    }
  }

  @Test
  void nothingBelowTheLanguageKnowsXtext() throws IOException {
    assertTrue(sourcesOf("lang").contains("org.eclipse.xtext"));
    List<String> below = HEADLESS.subList(0, HEADLESS.indexOf("lang"));
    assertTrue(below.containsAll(List.of("device", "commissioning", "simulation", "trace")));
    for (String bundle : below) {
      assertFalse(sourcesOf(bundle).contains("org.eclipse.xtext"), bundle);
    }
  }

  @Test
  void everyBundleIsKnownAsHeadlessOrNot() {
    List<String> unknown =
        Arrays.stream(Checkout.root().resolve("bundles").toFile().list())
            .filter(name -> name.startsWith("org.canbench."))
            .map(name -> name.substring("org.canbench.".length()))
            .filter(
                name ->
                    !HEADLESS.contains(name)
                        && !name.matches("ui.*|app|testing|collections.wiring|.*\\.tests"))
            .toList();
    assertEquals(List.of(), unknown);
  }

  @Test
  void aBundleUsesOnlyThoseBeforeIt() throws IOException {
    for (int i = 0; i < HEADLESS.size(); i++) {
      String sources = sourcesOf(HEADLESS.get(i));
      for (String later : HEADLESS.subList(i + 1, HEADLESS.size())) {
        assertFalse(sources.contains("org.canbench." + later), HEADLESS.get(i) + " uses " + later);
      }
    }
  }

  @Test
  void theExamplesInTheDocsAreFreeOfProblems(@TempDir Path folder) throws IOException {
    Lab lab = new Lab(folder);
    Files.copy(
        Checkout.root().resolve("bundles/org.canbench.instruments/devices/topcon.eds"),
        folder.resolve("supply.eds"));
    lab.write("levels.csv", "case,level [V]\nlow line,36\n");
    StringBuilder pages = new StringBuilder();
    for (String page :
        List.of(
            "language",
            "writing-tests",
            "built-in-calls",
            "benches",
            "descriptions",
            "instruments",
            "simulator")) {
      pages.append(Files.readString(Checkout.root().resolve("docs/" + page + ".md")));
    }
    List<MatchResult> examples =
        Pattern.compile("(?s)```canbench\n(.*?)```").matcher(pages).results().toList();
    assertTrue(examples.size() >= 15);
    for (MatchResult example : examples) {
      assertEquals("", lab.problems(lab.write("example.seq", example.group(1))), example.group(1));
    }
  }
}
