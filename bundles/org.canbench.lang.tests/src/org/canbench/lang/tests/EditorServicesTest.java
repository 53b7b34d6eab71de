package org.canbench.lang.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.canbench.device.value.ValueException;
import org.canbench.instruments.Instruments;
import org.canbench.lang.ide.Completion;
import org.canbench.lang.ide.Draft;
import org.canbench.lang.ide.Edit;
import org.canbench.lang.ide.EditorServices;
import org.canbench.lang.ide.Formatting;
import org.canbench.lang.ide.Place;
import org.canbench.lang.ide.QuickFix;
import org.canbench.lang.ide.Symbol;
import org.canbench.model.file.Problem;
import org.canbench.testing.Checkout;
import org.canbench.testing.Fuzz;
import org.canbench.testing.Lab;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EditorServicesTest {
  private static final String HEAD =
      "import \"lab.bench\"\n"
          + "// Powers up.\n"
          + "procedure powerUp(level: V) { supply.voltage = level }\n"
          + "test \"t\" {\n";

  @TempDir static Path library;
  private static EditorServices services;

  @TempDir Path folder;
  private Lab lab;
  private Draft draft;
  private int cursor;

  @BeforeAll
  static void start() {
    services = new EditorServices(new Instruments(), library);
  }

  @BeforeEach
  void setUp() throws IOException {
    lab = new Lab(folder);
  }

  /** A caret marks the cursor. */
  private void edit(String text) {
    draft = Draft.of(folder.resolve("a.seq"), text.replace("^", ""));
    cursor = text.indexOf('^');
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          sup^ | supply | ripple
          ^ | sweep | bitrates
          par^ | parallel | sweep
          parallel { br^ } | branch | bench
          produce ^ | heartbeat | sweep
          produce sync on m^ | main | supply
          use pdos of s^ | supply | sweep
          record level = supply.act^ | actualVoltage | amplitude
          record level = supply.voltage over 1 s; print le^ | level | supply
          supply.^ | actualVoltage | amplitude
          await ripple.fr^ | frequency | amplitude
          sweep f from 1 kHz to pow^ | powerUp | supply
          wait 5 m^ | ms | V
          sweep f from 1 V to 2 V ^ | points | timeout
          ripple.wave = s^ | sine | runOutput
          print supply.object 0x20^ | 0x2010:0 | 0x1000:0
          print supply.object "actual v^" | "Actual voltage" | "Actual power"
          adc.measure(ch^) | channel = | check
          let x = adc.readStatus(); print x.^ | pointer | supply
          }¶procedure p(unit: Top^ | TopCon | text
          """)
  void completes(String line, String offered, String withheld) throws IOException {
    edit(HEAD + line.replace('¶', '\n') + "\n}\n");
    List<String> labels =
        services.complete(draft, cursor).stream().map(Completion.Proposal::label).toList();
    assertTrue(labels.contains(offered) && !labels.contains(withheld), labels::toString);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          wait 5 m^ | ms min
          wait 5m^ | ms min
          produce sync on main every 5 m^ | ms min
          wait 1 s + 5 ^ | s ns
          await supply.outputOn timeout 5 m^ | ms min
          supply.current = 5 m^ | mA mV
          ripple.frequency = 5 k^ | kHz kV
          check supply.actualCurrent < 5 m^ | mA mV
          check supply.actualCurrent within 1 A +- 5 m^ | mA mV
          sweep f from 1 kHz to 5 k^ | kHz kV
          }¶procedure p(i: A) {¶p(5 m^) | mA mV
          """)
  void offersTheUnitsThatFitFirst(String line, String first) throws IOException {
    edit(HEAD + line.replace('¶', '\n') + "\n}\n");
    assertEquals(
        List.of(first.split(" ")),
        services.complete(draft, cursor).stream()
            .map(Completion.Proposal::label)
            .limit(2)
            .toList());
  }

  @Test
  void aClosingBraceBelongsUnderTheLineOfItsBlock() {
    assertEquals(
        Optional.of("\t"),
        Formatting.indentOfOpenBlock(
            "test \"{\" {\r\n\tif a { // {\r\n\t\tif b { print \"}\" }\r\n"));
    assertEquals(Optional.empty(), Formatting.indentOfOpenBlock("setup { }\n"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          supply.^ | true
          print sup^ | true
          print adc.readStatus().^ | true
          print supply.object 0x20^ | true
          /* a */ print "//", sup^ | true
          let gain = 1.^ | false
          let gain = 1.5^ | false
          wait 5 m^ | false
          sweep v in [1 V, 2 V] {^ | false
          check supply.voltage in 1 V ..^ | false
          print "see sup^ | false
          print "see supply.^" | false
          // supply.object 0x20^ | false
          /* one¶sup^ */ | false
          """)
  void proposesUnaskedOnlyInAName(String line, boolean proposes) throws IOException {
    edit(HEAD + line.replace('¶', '\n') + "\n}\n");
    assertEquals(
        proposes,
        Completion.isInvited(draft.text(), cursor) && !services.complete(draft, cursor).isEmpty());
  }

  @ParameterizedTest
  @CsvSource({
    "node x: Rip^, Ripple2550",
    "node x: TopCon id 1 on ^, main",
    "node s: TopCon id 1 on main; simulate s.slew^, slewRate",
    "^, wire"
  })
  void completesInABench(String line, String offered) throws IOException {
    edit("bench B {\nbus main 500 kbit/s\n" + line + "\n}");
    assertContains(services.complete(draft, cursor).toString(), "label=" + offered + ",");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ripple.ampl^itude = 1 V | amplitude: signal in V¶range 0 V .. 50 V¶object 0x5052:0¶a quarter of its input
          pow^erUp(1 V) | procedure (level: V)¶Powers up.
          print supply.object 0x20^20 | "Actual voltage", INTEGER16, ro
          """)
  void hovers(String line, String parts) throws IOException {
    edit(HEAD + line + "\n}");
    assertContains(services.hover(draft, cursor).orElseThrow(), parts.split("¶"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          sup^ply.start() | node supply: TopCon
          supply.sta^rt() | procedure start()
          print supply.object 0x10^18:4 | [1018sub4]
          powerUp(lev^el = 1 V) | procedure powerUp(level
          """)
  void goesToDefinitions(String line, String there) throws IOException {
    edit(HEAD + line + "\n}");
    Place place = services.definition(draft, cursor).orElseThrow();
    assertContains(
        EditorServices.textOf(place.file(), draft).lines().toList().get(place.line() - 1), there);
  }

  @Test
  void renamesAcrossFilesAndLeavesLookalikesAlone() throws IOException {
    Path other =
        lab.write(
            "b.seq",
            "import \"lab.bench\"\n"
                + "procedure p(c: supply.Command) { let supply = 1; print supply, \"supply\" }");
    edit(HEAD + "sup^ply.start() }");
    Map<Path, List<Edit>> edits = services.rename(draft, cursor, "psu", List.of(other));
    assertContains(
        Edit.apply(edits.get(other), Files.readString(other)),
        "c: psu.Command) { let supply = 1; print supply, \"supply\"");
    assertEquals(List.of(2, 2, 1), edits.values().stream().map(List::size).toList());
    assertEquals(5, services.references(draft, cursor, List.of(other)).size());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          supply.sta^rt() | go | is built in
          let a = 1; if true { let b^ = 2; print a, b } | a | is in the way
          let a^ = 1 | while | would cause
          let a^ = 1 | 1a | is no name
          """)
  void refusesARenameThatWouldBreak(String line, String name, String why) {
    edit(HEAD + line + "\n}");
    assertContains(
        assertThrows(ValueException.class, () -> services.rename(draft, cursor, name, List.of()))
            .getMessage(),
        why);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "suply.start()|supply.start()",
        "wait 5 sec|wait 5 s",
        "wait 5 moments; wait 5|",
        "ripple.frequency = 5 khz|ripple.frequency = 5 kHz",
        "ripple.amplitude = 5|ripple.amplitude = 5 V",
        "powerUp(levl = 1 V)|powerUp(level = 1 V)"
      })
  void fixesWhatItSuggests(String line, String mended) throws IOException {
    String text = HEAD + line + "\n}";
    Problem problem = Lab.LANGUAGE.load(folder.resolve("a.seq"), text).problems().get(0);
    int start = HEAD.length() + problem.location().column() - 1;
    assertEquals(
        Optional.ofNullable(mended).map(good -> HEAD + good + "\n}"),
        QuickFix.of(problem.message(), text.substring(start, start + problem.length()), start)
            .map(fix -> Edit.apply(List.of(fix.edit()), text)));
  }

  @Test
  void formatsTasks() {
    String text = "parallel{\nbranch \"a\"{\nrecord v=x.y every 5ms{wait 1s}\n}\n}\n";
    assertEquals(
        "parallel {\n  branch \"a\" {\n    record v = x.y every 5 ms { wait 1 s }\n  }\n}\n",
        Edit.apply(Formatting.editsFor(text), text));
  }

  @Test
  void outlinesFoldsFormatsAndComments() throws IOException {
    edit(HEAD + "if 1<2{\r\n\tprint( 1 ),-2   // why  \n      }else{ print 1+\n2 }\n}\n");
    assertEquals(
        List.of("powerUp", "t"), services.outline(draft).stream().map(Symbol::name).toList());
    assertEquals(
        List.of("test", "if 1"),
        services.folds(draft).stream()
            .limit(2)
            .map(fold -> draft.text().substring(fold.start(), fold.start() + 4))
            .toList());
    assertEquals(
        HEAD
            + "  if 1 < 2 {\r\n    print(1), -2   // why  \n  } else { print 1 +\n        2 }\n}\n",
        Edit.apply(Formatting.editsFor(draft.text()), draft.text()));
    assertEquals("  // a\n\n  //   b", Formatting.toggleComment("  a\n\n    b"));
    assertEquals("  a\n\n    b", Formatting.toggleComment("  // a\n\n  //   b"));
  }

  /** Real files, cut and stirred as they are while someone types. */
  @Test
  void noServiceFailsOnBrokenText() throws IOException {
    Random random = new Random(8);
    List<String> texts = new ArrayList<>();
    for (String name :
        List.of(
            "examples/ripple-sweep/ripple-sweep.seq",
            "examples/ripple-sweep/lab.bench",
            "examples/own-device/sensor.device",
            "bundles/org.canbench.instruments/devices/conformance.seq")) {
      texts.add(Files.readString(Checkout.root().resolve(name)));
    }
    for (int round = 0; round < Fuzz.rounds(60); round++) {
      String whole = texts.get(round % texts.size());
      int at = random.nextInt(whole.length());
      int from = random.nextInt(whole.length() - 12);
      String text =
          whole.substring(0, at)
              + whole.substring(from, from + random.nextInt(12))
              + whole.substring(
                  Math.min(whole.length(), at + random.nextInt(round % 3 == 0 ? 2000 : 9)));
      Draft broken = Draft.of(folder.resolve("a.seq"), text);
      assertDoesNotThrow(
          () ->
              List.of(
                  services.complete(broken, at),
                  services.hover(broken, at),
                  services.references(broken, at, List.of()),
                  services.outline(broken),
                  services.folds(broken),
                  services.language().problemsIn(broken.file(), broken.edited())),
          text);
      assertEquals(
          text.replaceAll("\\s", ""),
          Edit.apply(Formatting.editsFor(text), text).replaceAll("\\s", ""));
    }
  }

  @Test
  void aDbcFileGivesCompletionAndADeclaration() throws IOException {
    lab.write("car.dbc", "BO_ 1 Engine: 2 Ecu\n SG_ Speed : 0|16@1+ (1,0) [0|0] \"rpm\" Ecu\n");
    lab.extendBench("node ecu: \"car.dbc\" on main");
    edit(HEAD + "send ecu.Engine(^)\n}");
    assertContains(services.complete(draft, cursor).toString(), "Speed");
    edit(HEAD + "print ecu.Sp^eed\n}");
    Place place = services.definition(draft, cursor).orElseThrow();
    assertEquals(
        "  signal Speed = Engine.Speed", Files.readAllLines(place.file()).get(place.line() - 1));
  }
}
