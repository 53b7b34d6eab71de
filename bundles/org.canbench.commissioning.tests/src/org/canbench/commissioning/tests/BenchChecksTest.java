package org.canbench.commissioning.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.canbench.device.check.BenchChecks;
import org.canbench.lang.ast.BenchDecl;
import org.canbench.lang.ast.NodeDecl;
import org.canbench.lang.ide.BenchEdits;
import org.canbench.lang.model.Syntax;
import org.canbench.testing.Checkout;
import org.canbench.testing.Lab;
import org.canbench.testing.TestDevice;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BenchChecksTest {
  @TempDir Path folder;

  private String problems(String lines) throws IOException {
    return BenchChecks.of(Rack.bench(folder, lines)).stream()
        .map(
            problem ->
                problem.location().line()
                    + ": "
                    + problem.severity().name().toLowerCase(Locale.ROOT)
                    + ": "
                    + problem.message())
        .collect(Collectors.joining("\n"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1017:0=64                       | 1400:1=183                   |
          1800:1=184                      | 1017:0=0                     | 4: error: the identifier 0x184 of b's TPDO1 is also that of a's TPDO1
          1016:1=40096                    | 1017:0=64                    |
          1016:1=90010                    | 1017:0=64                    |
          1016:2=40064                    | 1017:0=64                    | 3: warning: a expects the heartbeat of b within 100 ms (0x1016:2), but b sends one every 100 ms; allow about 150 ms
          1016:1=40064                    | 1017:0=0                     | 3: warning: a expects the heartbeat of b within 100 ms (0x1016:1), but b sends none (0x1017)
          1800:1=80000184                 | 1017:0=0                     |
          1A00:1=20010008                 | 1400:1=183                   | 4: error: b's RPDO1 needs 2 bytes, but a's TPDO1 sends 1
          1A00:1=20040010                 | 1400:1=183                   | 4: warning: b's RPDO1 takes 0x2001:0 as 16 bits with a sign from bit 0, where a's TPDO1 sends 0x2004:0 as 16 bits
          1800:5=1 1A00:1=20040040 1017:0=1 | 1800:5=1 1A00:1=20040040 1017:0=1 | 3: warning: the estimated load of the bus main is 80.0 %; keep it below 70 %
          1006:0=190 1800:2=1             | 1800:2=2                     | 3: warning: the estimated load of the bus main is 83.8 %; keep it below 70 %
          """)
  void comparesTheDcfsOfABus(String first, String second, String expected) throws IOException {
    Rack.writeDcf(TestDevice.writeInto(folder), folder.resolve("a.dcf"), 3, first);
    Rack.writeDcf(TestDevice.writeInto(folder), folder.resolve("b.dcf"), 4, second);
    assertEquals(
        Objects.toString(expected, ""),
        problems(
            "node a: \"module.eds\" id 3 on main config \"a.dcf\"\n"
                + "node b: \"module.eds\" id 4 on main config \"b.dcf\""));
  }

  @Test
  void theAdcDoesNotBelongOnACanopenBus() throws IOException {
    assertContains(
        problems("node ripple: Ripple2550 id 0x10 on main\nnode adc: CanAdc40 address 4 on main"),
        "0x610 of adc's frame",
        "ripple's SDO request",
        "every frame from 0x500 to 0x5FF",
        "ripple's SDO reply");
    assertContains(
        problems("node supply: TopCon id 1 on main\nnode adc: CanAdc40 address 57 on main"),
        "0x7E4",
        "CANopen's LSS");
    assertEquals(
        "",
        problems("node one: CanAdc40 address 4 on main\nnode two: CanAdc40 address 57 on main"));
  }

  @ParameterizedTest
  @ValueSource(ints = {8, 9})
  void twentySixTpdosNeedNineMilliseconds(int period) throws IOException {
    int[] enabled = {3, 1, 4, 2, 4, 4, 4, 4};
    StringBuilder lines = new StringBuilder();
    for (int id = 1; id <= enabled.length; id++) {
      int nodeId = id;
      Rack.writeDcf(
          Checkout.root().resolve("bundles/org.canbench.instruments/devices/ripple2550.eds"),
          folder.resolve(id + ".dcf"),
          id,
          "1800:5="
              + (id == 2 ? period : 9)
              + IntStream.range(0, enabled[id - 1])
                  .mapToObj(pdo -> " 180%d:1=%X".formatted(pdo, 0x180 + 0x100 * pdo + nodeId))
                  .collect(Collectors.joining()));
      lines.append("node n%d: Ripple2550 id %1$d on main config \"%1$d.dcf\"\n".formatted(id));
    }
    assertEquals(
        period == 9
            ? List.of()
            : List.of("4: error: n2 sends every 8 ms, but 26 TPDOs on the bus need 9 ms"),
        problems(lines.toString()).lines().filter(line -> !line.contains("load")).toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          map supply tpdo 1 to [supply.actualVoltage]      | TPDO1 has a fixed mapping
          map ripple tpdo 5 to []                          | has no TPDO5
          map ripple tpdo 1 to [ripple.amplitude]          | not mappable
          map ripple tpdo 1 to [supply.actualVoltage]      | objects of its own node
          map ripple tpdo 1 id 0x701                       | reserved
          map ripple tpdo 1 every 2 V                      | every needs a time
          map adc tpdo 1 to []                             | needs a CANopen node
          lssAssign(adc)                                   | takes a bus or a CANopen node
          scan(ripple)                                     | takes a bus
          print valid(main)                                | a bus is no value
          let done = configApply(main)                     | returns nothing
          """)
  void aSequenceIsCheckedBeforeItCommissions(String statement, String complaint)
      throws IOException {
    Lab lab = new Lab(folder);
    assertContains(lab.problems(lab.sequence(statement)), "test.seq:3", complaint);
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n"})
  void editsLeaveCommentsAndLayoutAlone(String lineEnd) throws IOException {
    String text =
        """
        bench Lab {
        \tbus main  500 kbit/s // short
        \tnode supply:  TopCon     id 1    on main /* a long
        \t  story */
        \tnode ripple:  Ripple2550 id 0x10 on main serial 7 // lent
        \twire supply.output to ripple.input
        }
        """
            .replace("\n", lineEnd);
    BenchDecl bench =
        Lab.LANGUAGE.load(folder.resolve("a.bench"), text).benchDeclaration().orElseThrow();
    List<NodeDecl> nodes = Syntax.all(bench.getMembers(), NodeDecl.class);
    assertEquals(
        text.replace("ripple", "ecm")
            .replace("0x10", "17")
            .replace(" serial 7", " config \"e.dcf\""),
        new BenchEdits(bench)
            .changeNode(
                nodes.get(1),
                new BenchEdits.NodeText("ecm", "Ripple2550", "id 17", "main", "", "\"e.dcf\""))
            .text());
    assertEquals(
        text.replace("node ripple:  Ripple2550 id 0x10 on main serial 7", "")
            .replace("\twire supply.output to ripple.input" + lineEnd, ""),
        new BenchEdits(bench).remove(nodes.get(1)).text());
    assertEquals(
        text.replace("// lent", "// lent" + lineEnd + "\tnode adc: CanAdc40 address 3 on meter")
            .replace("// short", "// short" + lineEnd + "\tbus meter 125 kbit/s"),
        new BenchEdits(bench)
            .addBus("meter", "125 kbit/s")
            .addNode(new BenchEdits.NodeText("adc", "CanAdc40", "address 3", "meter", "", ""))
            .text());
  }
}
