package org.canbench.acceptance;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** The archives, and the Linux one as a user installs it. */
@ExtendWith(Packages.Resolver.class)
class PackageTest {
  /** Root could write into a read-only folder. */
  private static final String UNPRIVILEGED =
      "exec $([ $(id -u) != 0 ] || echo setpriv --bounding-set=-dac_override"
          + " --inh-caps=-dac_override)";

  @TempDir static Path folder;
  private static Packages packages;
  private static Path installed;

  @BeforeAll
  static void unpack(Packages made) throws Exception {
    packages = made;
    installed = packages.unpackInto(folder.resolve("Program Files/für mich"));
    try (Shell shell = new Shell(folder)) {
      shell.start("chmod", "-R", "a-w", installed.toString()).endsWith(0);
      Path bin = Files.createDirectory(folder.resolve("bin"));
      Files.createSymbolicLink(
          bin.resolve("canbench"), bin.relativize(installed.resolve("canbench")));
    }
  }

  @AfterAll
  static void allowDeleting() throws Exception {
    new ProcessBuilder("chmod", "-R", "u+w", folder.toString()).start().waitFor();
  }

  private static List<Path> filesIn(Path parent) throws IOException {
    try (Stream<Path> files = Files.list(parent)) {
      return files.toList();
    }
  }

  private static List<Path> installedFiles() throws IOException {
    try (Stream<Path> files = Files.walk(installed)) {
      return files.filter(Files::isRegularFile).sorted().toList();
    }
  }

  private static List<String> entriesOf(String ending) throws IOException {
    try (ZipFile zip = new ZipFile(packages.archive(ending).toFile())) {
      return zip.stream().map(entry -> entry.getName()).toList();
    }
  }

  private static void assertHas(List<String> names, String... parts) {
    for (String part : parts) {
      assertTrue(names.stream().anyMatch(name -> name.contains(part)), part);
    }
  }

  @Test
  void runsCommandsBesideTheWorkbenchAndWritesNothingIntoItself(@TempDir Path work)
      throws Exception {
    List<Path> before = installedFiles();
    try (Shell shell = new Shell(work)) {
      shell.export("PATH", folder.resolve("bin") + ":" + System.getenv("PATH"));
      // The script would refuse to start with this Java, so all must come from the package.
      shell.export("JAVA_HOME", work.toString());
      shell.export("CANBENCH_JAVA_OPTIONS", "-Duser.home=" + work);
      Desktop desktop = new Desktop(shell);
      Running workbench = shell.start("sh", "-c", UNPRIVILEGED + " canbench");
      desktop.awaitWindow("Welcome");
      List<Running> commands = new ArrayList<>();
      for (String out : List.of("one", "two", "three")) {
        commands.add(
            shell.start(
                "sh",
                "-c",
                UNPRIVILEGED + " canbench run \"$0\" --out " + out,
                installed + "/examples/ripple-sweep"));
      }
      // The first button of the welcome page has the focus.
      desktop.press("space");
      for (Running command : commands) {
        command.endsWith(0);
      }
      Path junit = desktop.workspace().resolve("ripple-sweep/canbench-results/junit.xml");
      Running.patiently()
          .until(() -> Files.exists(junit) && Files.readString(junit).contains("state confirmed"));
      assertTrue(Files.readString(junit).contains("failures=\"0\" errors=\"0\""));
      desktop.press("ctrl+q");
      workbench.endsWith(0);
      desktop.assertNothingLogged();
    }
    assertEquals(before, installedFiles());
  }

  @Test
  void commandsStartFromAClassArchiveWhichComesBackIfItIsLost(@TempDir Path work) throws Exception {
    Path home = packages.unpackInto(work.resolve("own"));
    Path archive = home.resolve("start/commands.jsa");
    Files.deleteIfExists(archive);
    Files.createDirectory(work.resolve("adapters"));
    try (Shell shell = new Shell(work)) {
      // A folder of the same name does not hide the command.
      assertTrue(shell.start(home + "/canbench", "adapters").endsWith(0).contains("socketcand"));
      shell.export("CANBENCH_JAVA_OPTIONS", "-Xlog:class+load");
      Running.patiently()
          .until(
              () ->
                  Files.exists(archive)
                      && shell
                          .start(home + "/canbench", "--version")
                          .endsWith(0)
                          .contains("org.canbench.cli.Main source: shared"));
    }
  }

  @Test
  void itsRuntimeDrawsPlotsAndKnowsTheEncodingsOfUsersFiles(@TempDir Path work) throws Exception {
    Files.writeString(
        work.resolve("a.dbc"),
        "BO_ 1 M: 1 E\n SG_ s : 0|8@1+ (1,0) [0|0] \"\u5ea6\" E\n",
        Charset.forName("EUC-JP"));
    Files.writeString(work.resolve("a.log"), "(1.0) can0 001#05\n");
    try (Shell shell = new Shell(work)) {
      String canbench = packages.unpackInto(work.resolve("own")) + "/canbench";
      String decoded =
          shell
              .start(canbench, "trace", "decode", "a.log", "--dbc", "a.dbc", "--encoding", "EUC-JP")
              .endsWith(0);
      assertTrue(decoded.contains("s = 5 \u5ea6"), decoded);
      shell
          .start(canbench, "run", installed + "/examples/ripple-sweep", "--out", "out")
          .endsWith(0);
      assertTrue(Files.readString(work.resolve("out/report.html")).contains("data:image/png"));
    }
  }

  @Test
  void nothingInItNamesTheCheckout() throws IOException {
    String checkout = Shell.CHECKOUT.toString();
    for (Path file : installedFiles()) {
      assertFalse(Files.isSymbolicLink(file), file::toString);
      assertFalse(
          Files.readString(file, StandardCharsets.ISO_8859_1).contains(checkout), file::toString);
    }
  }

  @Test
  void theNoticesCoverEveryLibrary() throws IOException {
    List<String> covered =
        Pattern.compile("`([\\w.-]+)[*`]")
            .matcher(Files.readString(installed.resolve("THIRD-PARTY.md")))
            .results()
            .map(match -> match.group(1))
            .toList();
    assertEquals(
        List.of(),
        filesIn(installed.resolve("plugins")).stream()
            .map(jar -> jar.getFileName().toString())
            .filter(name -> !name.startsWith("org.canbench."))
            .filter(name -> covered.stream().noneMatch(name::startsWith))
            .toList());
  }

  @Test
  void theOtherArchivesHaveTheirOwnParts() throws Exception {
    assertHas(
        entriesOf("windows-x86_64.zip"),
        "/canbench.cmd",
        "/start/commands.jar",
        "swt.win32.win32.x86_64",
        "/THIRD-PARTY.md",
        "/ripple-sweep.seq");
    assertHas(
        packages.output().lines().toList(),
        "The Windows archive will need Java",
        "The macOS archive will need Java");
    try (Shell shell = new Shell(folder)) {
      assertHas(
          shell
              .start("tar", "-tzf", packages.archive("macos-aarch64.tar.gz").toString())
              .endsWith(0)
              .lines()
              .map(line -> line + "$")
              .toList(),
          "/canbench$",
          "swt.cocoa.macosx.aarch64",
          "/THIRD-PARTY.md",
          "/ripple-sweep.seq");
    }
  }
}
