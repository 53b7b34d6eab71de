package org.canbench.runner.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.canbench.device.Node;
import org.canbench.installation.BadInputException;
import org.canbench.instruments.Instruments;
import org.canbench.lang.ide.Completion;
import org.canbench.lang.ide.Draft;
import org.canbench.lang.ide.EditorServices;
import org.canbench.lang.ide.Place;
import org.canbench.runner.result.Verdict;
import org.canbench.testing.EdsText;
import org.canbench.testing.Lab;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InheritanceTest {
  private static final String PROFILE =
      """
      profile Mover {
        const unit = 1
        setting restLevel = 0
        enum Mode { idle = 0, run = 3 }
        signal mode = object 0x2000 as Mode
        signal target = object 0x2001 scale unit
        signal ramp = object 0x2002
        signal steep = ramp > 100
        signal last = object 0x2003
        emergency 0x4210 "too hot"
        emergency 0x2310 "too much current"
        procedure prepare() { mode = run }
        procedure go(goal: target) {
          prepare()
          if has(ramp) { ramp = 7 }
          target = goal
        }
        procedure gently() { soften() }
        procedure soften() { ramp = 1 }
        procedure isSteep(): boolean {
          if not has(steep) { return false }
          return steep
        }
        safe {
          target = restLevel * unit
          check target == restLevel * unit
        }
      }
      """;

  @TempDir Path folder;
  private Lab lab;

  @BeforeEach
  void writeTheFiles() throws IOException {
    lab = new Lab(folder);
    lab.write("mover.device", PROFILE);
    lab.write("full.eds", EdsText.of("2000 u8 rw", "2001 i32 rw", "2002 u16 rw", "2003 u8 ro"));
    lab.write("lean.eds", EdsText.of("2000 u8 rw", "2001 i16 rw", "2003 u8 ro 9"));
    bench("");
  }

  private void bench(String members) throws IOException {
    lab.write(
        "lab.bench",
        """
        import "mover.device"
        device Lean from "lean.eds" extends Mover {
        %s
        }
        bench B {
          bus main 500 kbit/s
          node a: Mover from "full.eds" id 1 on main
          node b: Lean id 2 on main
          set a.restLevel = 5
        }
        """
            .formatted(members));
  }

  private Lab.Outcome passes(String body) throws IOException, BadInputException {
    Lab.Outcome outcome = lab.run(body);
    assertEquals(Verdict.PASSED, outcome.test().verdict(), outcome::ending);
    return outcome;
  }

  private Path withLibrary(String procedure, String body) throws IOException {
    lab.write("library.seq", "import \"mover.device\"\n" + procedure);
    return lab.write(
        "test.seq", "import \"lab.bench\"\nimport \"library.seq\"\ntest \"t\" {\n" + body + "\n}");
  }

  @Test
  void oneProfileServesTwoFilesWithTheirOwnTypes() throws IOException, BadInputException {
    Lab.Outcome outcome =
        passes(
            """
            a.go(300)
            b.go(300)
            check a.mode == b.mode and b.last == 9 and not b.isSteep()
            check has(a.ramp) and not has(b.ramp) and not has(b.gently) and not canWrite(b.last)
            if has(b.object 0x2002) { b.object 0x2002 = 1 }
            """);
    assertContains(
        outcome.frames(),
        "601#2B02200007000000",
        "601#230120002C010000",
        "602#2B0120002C010000",
        // The safe blocks, one with the bench's setting.
        "602#2B01200000000000",
        "601#2301200005000000");
    assertFalse(outcome.frames().contains("602#2B0220"));
  }

  @Test
  void inheritedCodeUsesWhatTheHeirReplaces() throws IOException, BadInputException {
    bench(
        """
        const unit = 0.5 mm
        procedure prepare() { object 0x2000 = 0x44 }
        safe { mode = idle; check mode == idle }
        """);
    Lab.Outcome outcome = passes("b.go(1 cm)\ncheck b.target == 10 mm");
    assertContains(
        outcome.frames(), "602#2F00200044000000", "602#2B01200014000000", "602#2F00200000000000");
    assertFalse(outcome.frames().contains("602#2B01200000000000"));
    assertContains(lab.problems(lab.sequence("b.go(5)")), "goal needs a length");
  }

  @ParameterizedTest
  @ValueSource(strings = {"print b.ramp", "b.ramp = 1", "print b.steep", "b.gently()"})
  void usingWhatIsMissingIsAnErrorBeforeTheRun(String line) throws IOException {
    assertContains(
        lab.problems(lab.sequence(line)),
        "test.seq:3:",
        "cannot be used with this device: the EDS has no object 0x2002");
  }

  @Test
  void aParameterOfTheBaseTypeReachesEachNodesOwnMembers() throws IOException, BadInputException {
    bench("const unit = 2\nprocedure prepare() { object 0x2000 = 0x44 }");
    String library =
        """
        procedure use(m: Mover): number {
          m.prepare()
          m.target = 10
          if has(m.ramp) { m.ramp = 3 }
          return m.unit + m.last
        }
        procedure soft(m: Mover) { m.gently() }
        """;
    Lab.Outcome outcome =
        lab.run(
            withLibrary(
                library,
                "check use(a) == 1\ncheck use(b) == 11\nsweep m in [a, b] { print m.last }"),
            Map.of(),
            (trace, cancellation) -> {});
    assertEquals(Verdict.PASSED, outcome.test().verdict(), outcome::ending);
    assertContains(
        outcome.frames(), "601#2B02200003000000", "602#2F00200044000000", "602#2B01200005000000");
    assertContains(
        lab.problems(withLibrary(library, "soft(a)\nsoft(b)")),
        "test.seq:5:1: error: m.gently cannot be used with this device");
  }

  @Test
  void theCompiledDescriptionHasWhatTheDeviceHas() throws IOException, BadInputException {
    bench("emergency 0x4210 \"the fan stands\"");
    Node node = Lab.LANGUAGE.load(folder.resolve("lab.bench")).bench().orElseThrow().nodes().get(1);
    assertEquals(List.of("Mover"), node.description().bases());
    assertEquals(3, node.description().values().size());
    assertEquals(List.of(), node.type().find("ramp"));
    assertContains(node.type().find("last").toString(), "0x2003");
    Lab.Outcome outcome =
        lab.run("inject(b, \"emcy=0x4210\")\ninject(b, \"emcy=0x2310\")\nwait 10 ms");
    assertContains(outcome.test().log().toString(), "the fan stands", "too much current");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "const restLevel = 1 V | lab.bench:2:1: error: what is inherited from mover.device:25:",
        "procedure ramp() {} | so it must be the same kind of member",
        "procedure go(other: number) {} | so it must have the same parameters",
        "enum Mode { idle = 1, run = 3 } | so it must keep its choices",
        "procedure own() { ramp = 1 } | ramp cannot be used with this device",
        "signal own = object 0x2002 | the EDS has no object 0x2002"
      })
  void aFaultyHeirIsRefused(String member, String message) throws IOException {
    bench(member);
    assertContains(lab.problems(folder.resolve("lab.bench")), message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "device A extends A | A builds on itself",
        "device A extends B; device B extends A | A builds on itself, by way of B",
        "device A extends Mower | unknown device 'Mower'",
        "profile A from \"full.eds\" | a profile has no EDS",
        "device A from \"bare.eds\" extends Mover | the inherited safe block cannot run",
        "bench C { bus m 1 Mbit/s; node x: Mover from \"bare.eds\" id 1 on m } | safe block cannot"
            + " run",
        "bench C { bus m 1 Mbit/s; node x: Mover from \"no.eds\" id 1 on m } | cannot read",
        "bench C { bus m 1 Mbit/s; node x: Mover id 1 on m } | Mover is a profile"
      })
  void aFaultyChainIsRefused(String text, String message) throws IOException {
    lab.write("bare.eds", EdsText.of());
    assertContains(lab.problems(lab.write("x.bench", "import \"mover.device\"\n" + text)), message);
  }

  @Test
  void anInstrumentCanBeExtendedAndKeepsItsSimulator() throws IOException, BadInputException {
    lab.write(
        "lab.bench",
        """
        device Mine extends TopCon { signal half = actualVoltage / 2 }
        device Ours extends Mine
        bench B { bus main 500 kbit/s; node supply: Ours id 1 on main }
        """);
    passes(
        """
        supply.voltage = 40 V
        supply.start()
        await supply.half within 20 V +- 1 V timeout 2 s
        check supply.half > 0 V
        """);
  }

  @Test
  void aRenameTakesTheReplacementsAlong() throws IOException {
    bench("procedure prepare() {}");
    Path profile = folder.resolve("mover.device");
    Path bench = folder.resolve("lab.bench");
    assertEquals(
        Set.of(profile, bench),
        new EditorServices(new Instruments(), folder.resolve("library"))
            .rename(
                new Draft(profile, Map.of(profile, PROFILE)),
                PROFILE.indexOf("prepare"),
                "ready",
                List.of(bench))
            .keySet());
  }

  /** A base is often half typed while its heirs are being checked. */
  @Test
  void aDamagedBaseGivesProblemsAndNoCrash() throws IOException {
    EditorServices editor = new EditorServices(new Instruments(), folder.resolve("library"));
    Path file = lab.sequence("print b.last");
    Path profile = folder.resolve("mover.device");
    String text = Files.readString(file);
    List<String> words =
        List.of(
            PROFILE
                .replace(
                    "safe {",
                    "simulator {\n"
                        + " var n = 0\n"
                        + " output out [ 2 ]\n"
                        + " on write target { out [ 1 ] = n * 1 V ; refuse ( 1 ) }\n"
                        + " every 5 ms { if has ( object 0x2002 ) { sendEmcy ( 1 ) } }\n"
                        + " }\n"
                        + " safe {")
                .split(" +"));
    Random random = new Random(17);
    int faulty = 0;
    for (int round = 0; round < Integer.getInteger("canbench.fuzz", 1) * 25; round++) {
      List<String> damaged = new ArrayList<>(words);
      damaged.set(
          random.nextInt(words.size()),
          random.nextBoolean() ? "" : words.get(random.nextInt(words.size())));
      Map<Path, String> edited = Map.of(file, text, profile, String.join(" ", damaged));
      faulty += Lab.LANGUAGE.load(file, edited).allProblems().isEmpty() ? 0 : 1;
      editor.complete(new Draft(file, edited), text.indexOf("last"));
      editor.hover(new Draft(file, edited), text.indexOf("last"));
    }
    assertTrue(faulty > 0);
  }

  @Test
  void theEditorOffersWhatTheDeviceHasAndFindsItsSource() throws IOException {
    EditorServices editor = new EditorServices(new Instruments(), folder.resolve("library"));
    Path file = lab.sequence("print b.last");
    String text = Files.readString(file);
    Draft draft = new Draft(file, Map.of(file, text));
    List<String> offered =
        editor.complete(draft, text.indexOf("last")).stream()
            .map(Completion.Proposal::label)
            .toList();
    assertTrue(offered.containsAll(List.of("target", "go")), offered::toString);
    assertFalse(offered.contains("ramp") || offered.contains("gently"), offered::toString);
    assertEquals(
        new Place(folder.resolve("mover.device"), 9, 10, 4),
        editor.definition(draft, text.indexOf("last")).orElseThrow());
    assertEquals(
        Set.of(file, folder.resolve("mover.device")),
        editor.rename(draft, text.indexOf("last"), "newest", List.of()).keySet());
  }
}
