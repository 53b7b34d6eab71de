package org.canbench.runner.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.canbench.installation.BadInputException;
import org.canbench.lang.Program;
import org.canbench.lang.ast.BenchDecl;
import org.canbench.lang.ast.NodeDecl;
import org.canbench.lang.compile.Benches;
import org.canbench.lang.ide.BenchEdits;
import org.canbench.lang.model.Devices;
import org.canbench.runner.result.Verdict;
import org.canbench.testing.Checkout;
import org.canbench.testing.Frames;
import org.canbench.testing.Lab;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DbcNodeTest {
  private static final String CAR =
      """
      BO_ 256 Engine: 8 Ecu
       SG_ Speed : 4|14@1+ (0.5,0) [0|8000] "rpm" Dash
       SG_ Coolant : 27|10@0- (0.25,40) [-50|150] "degC" Dash
       SG_ Gear : 40|3@1+ (1,0) [0|0] "" Dash
       SG_ Running : 43|1@1+ (1,0) [0|1] "" Dash
       SG_ wait : 48|8@1+ (1,0) [0|0] "km/h" Dash
      BO_ 257 Cells: 3 Ecu
       SG_ Page M : 0|8@1+ (1,0) [0|0] "" Dash
       SG_ First m0 : 8|16@1+ (0.001,0) [0|5] "V" Dash
       SG_ Second m1 : 8|16@1+ (0.001,0) [0|5] "V" Dash
      BO_ 258 Long: 64 Ecu
      BA_ "GenSigStartValue" SG_ 256 wait 7;
      VAL_ 256 Gear 0 "Park" 1 "Reverse" 2 "1st gear" ;
      """;

  @TempDir Path folder;
  private Lab lab;

  @BeforeEach
  void addTheCar() throws IOException {
    lab = new Lab(folder);
    lab.write("car.dbc", CAR);
    lab.extendBench("bus vehicle 250 kbit/s\nnode ecu: \"car.dbc\" on vehicle\n");
  }

  @Test
  void messagesAreSentByNamesAndUnits() throws IOException, BadInputException {
    Lab.Outcome outcome =
        lab.run(
            """
            send ecu.Engine(Speed = 1000 rpm, Coolant = 39.5 °C, Gear = _1st_gear, Running = true)
            send ecu.Cells_m1(Second = 3300 mV)
            expect silence { receive ecu.Engine timeout 100 ms }
            """);
    assertEquals(Verdict.PASSED, outcome.test().verdict(), outcome::ending);
    assertContains(outcome.frames(), "100#007D000FF80A0700", "101#01E40C");
  }

  @Test
  void simulatedMessagesAreCheckedBySignal() throws IOException, BadInputException {
    Files.copy(Checkout.corpus("more/j1939-demo.dbc"), folder.resolve("genset.dbc"));
    lab.extendBench(
        """
        node genset: "genset.dbc" address 0x17 on vehicle
        simulate genset.EEC1(EngineSpeed = 1500 rpm) every 20 ms
        simulate ecu.Engine(Speed = 800 rpm, Gear = Reverse) every 20 ms
        simulate ecu.Cells_m0(First = 3 V) every 20 ms
        """);
    Lab.Outcome outcome =
        lab.run(
            """
            check ecu.Speed == 800 rpm and ecu.Engine.Coolant == 40 °C and not ecu.Running
            check ecu.Gear == Reverse and ecu.wait_ == 7 km per h
            check ecu.First == 3 V and ecu.Page == 0 and genset.EngineSpeed == 1500 rpm
            expect silence { receive ecu.Cells_m1 timeout 100 ms }
            """);
    assertEquals(Verdict.PASSED, outcome.test().verdict(), outcome::ending);
    assertTrue(
        outcome.trace().stream()
            .anyMatch(record -> record.frame().equals(Frames.parse("0CF00417#000000E02E000000"))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          send ecu.Engine(Speed = 9000 rpm) | 8000 rpm
          send ecu.Engine(Speed = 5 V) | Speed needs a rotational speed
          check ecu.Sped > 0 rpm | Speed
          send ecu.Cells(Page = 1) | send needs a block, or a frame that goes to the device
          nmt start ecu | CANopen
          print ecu.object 0x1000 | no EDS
          """)
  void mistakesAreFoundBeforeTheRun(String statement, String message) {
    assertContains(
        assertThrows(BadInputException.class, () -> lab.run(statement)).getMessage(), message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "car.dbc" | warning: a sequence cannot use Long, which has more than 8 bytes
          "car.dbc" id 3 | has no 'id'
          "none.dbc" | cannot read "none.dbc"
          TopCon | needs an 'id' or an 'address'
          """)
  void theBenchLineIsChecked(String device, String message) throws IOException {
    assertContains(
        lab.problems(
            lab.write("a.bench", "bench A { bus b 500 kbit/s; node n: " + device + " on b }")),
        message);
  }

  /** Derived descriptions are not validated when they are used, so this does it. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "dbc/cantools-foobar.dbc",
        "dbc/cantools-issue_184_extended_mux_cascaded.dbc",
        "dbc/cantools-motohawk.dbc",
        "dbc/cantools-multiplex.dbc",
        "dbc/cantools-cp1252.dbc",
        "more/cantools-long-names.dbc",
        "more/j1939-demo.dbc"
      })
  void theDescriptionsOfRealFilesAreValid(String name) throws IOException {
    Files.copy(Checkout.corpus(name), folder.resolve("real.dbc"));
    Program program =
        Lab.LANGUAGE.load(
            lab.write("a.bench", "bench A { bus b 500 kbit/s; node n: \"real.dbc\" on b }"));
    NodeDecl node =
        Benches.declarationOf(
            program.bench().orElseThrow().nodes().get(0), program.benchDeclaration().orElseThrow());
    assertEquals("", lab.problems(lab.write("real.device", Devices.derive(node).text())));
    assertTrue(program.files().contains(folder.resolve("real.dbc")));
  }

  @ParameterizedTest
  @CsvSource({"'',address 3", "address 3,''", "'',''"})
  void theBenchEditorAddsAndRemovesAnAddress(String before, String after) throws IOException {
    String text = "bench A { bus b 500 kbit/s; node n: \"car.dbc\" %s on b }";
    BenchDecl bench =
        Lab.LANGUAGE
            .load(lab.write("a.bench", text.formatted(before)))
            .benchDeclaration()
            .orElseThrow();
    BenchEdits edits =
        new BenchEdits(bench)
            .changeNode(
                (NodeDecl) bench.getMembers().get(1),
                new BenchEdits.NodeText("n", "\"car.dbc\"", after, "b", "", ""));
    assertEquals(text.formatted(after).replaceAll(" +", " "), edits.text().replaceAll(" +", " "));
  }
}
