package org.canbench.eds.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.canbench.eds.DeviceFileResource;
import org.canbench.eds.check.Finding;
import org.canbench.eds.check.Rule;
import org.canbench.eds.edit.ObjectList;
import org.canbench.testing.Checkout;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class CheckerTest {
  private static final String VALUE = "ParameterName=V|AccessType=ro|DataType=6|PDOMapping=1|";

  private static String pdo(String index, String... values) {
    return "["
        + index
        + "]|ParameterName=P|ObjectType=9|SubNumber="
        + (values.length + 1)
        + "|"
        + IntStream.rangeClosed(0, values.length)
            .mapToObj(
                sub ->
                    "["
                        + index
                        + "sub"
                        + sub
                        + "]|ParameterName=S|AccessType=rw|DataType=7|DefaultValue="
                        + (sub == 0 ? values.length : values[sub - 1])
                        + "|")
            .collect(Collectors.joining());
  }

  /** The minimal file with more sections, all of them listed. */
  private static DeviceFileResource with(String sections) throws IOException {
    DeviceFileResource resource = Samples.read("a.eds", Samples.MINIMAL + sections);
    ObjectList.rewriteAll(resource.deviceFile());
    return Samples.read("a.eds", Samples.textOf(resource));
  }

  static Stream<Arguments> cases() {
    String target = "[2000]|" + VALUE;
    return Stream.of(
            List.of(
                "",
                target
                    + pdo("1A00", "0x20000010")
                    + pdo("1800", "$NODEID+0x180")
                    + pdo("1801", "$NODEID+0x80000180")
                    + pdo("1400", "0x181")),
            List.of("value-type", target + "DefaultValue=65536"),
            List.of("value-type", target + "DefaultValue=08"),
            List.of("value-limits", target + "DefaultValue=5|HighLimit=4"),
            List.of("value-limits", target + "LowLimit=5|HighLimit=4"),
            List.of("", target + "DefaultValue=5|LowLimit=0|HighLimit=0"),
            List.of("bad-value", target + "ObjFlags=none"),
            List.of("missing-key", "[2000]|ParameterName=V|DataType=6"),
            List.of("sub-number", pdo("2000", "1").replace("SubNumber=2", "SubNumber=1")),
            List.of("pdo-missing-object", target + pdo("1A00", "0x20000110")),
            List.of("pdo-not-mappable", pdo("1A00", "0x10000020")),
            List.of("pdo-not-mappable", pdo("1600", "0x00050008")),
            List.of("", "[DummyUsage]|Dummy0005=1|" + pdo("1600", "0x00050008")),
            List.of("pdo-length", target + pdo("1A00", "0x20000008")),
            List.of("pdo-direction", target + pdo("1600", "0x20000010")),
            List.of(
                "pdo-too-long",
                target
                    + pdo(
                        "1A00",
                        "0x20000010",
                        "0x20000010",
                        "0x20000010",
                        "0x20000010",
                        "0x20000010")),
            List.of("cob-id-restricted", pdo("1800", "$NODEID+0x700")),
            List.of("cob-id-clash", pdo("1800", "$NODEID+0x180") + pdo("1801", "384+$nodeid")),
            List.of("object-link", "[1000ObjectLinks]|ObjectLinks=1|1=0x2000"),
            List.of("module", "[SupportedModules]|NrOfEntries=1"),
            List.of("module", "[M1ModuleInfo]|[ConnectedModules]|1=1|2=2"))
        .map(pair -> Arguments.of(pair.get(0), pair.get(1)));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void findsExactlyTheFault(String rule, String sections) throws IOException {
    assertEquals(
        rule,
        with(sections).findings().stream()
            .map(finding -> finding.rule().toString())
            .collect(Collectors.joining(" ")));
  }

  @Test
  void theMechanicalFaultsCanAllBeFixed() throws IOException {
    DeviceFileResource resource =
        Samples.read(
            "a.eds",
            "[OptionalObjects]|Supported Objects=1|1=0x1234|[2000]|"
                + VALUE
                + pdo("1A00", "0x20000008").replace("SubNumber=2", ""));
    List<Finding> findings = resource.findings();
    assertEquals(
        Set.of(
            Rule.MISSING_SECTION,
            Rule.MANDATORY_OBJECT,
            Rule.OBJECT_LIST,
            Rule.SUB_NUMBER,
            Rule.PDO_LENGTH),
        findings.stream().map(Finding::rule).collect(Collectors.toSet()));
    findings.forEach(finding -> finding.fix().orElseThrow().action().accept(resource.deviceFile()));
    assertEquals(List.of(), Samples.read("a.eds", Samples.textOf(resource)).problems());
    assertFalse(Samples.textOf(resource).contains("Supported Objects"));
  }

  @Test
  void ourOwnFilesAreClean() throws IOException {
    for (String name : List.of("topcon.eds", "ripple2550.eds")) {
      assertEquals(
          List.of(),
          DeviceFileResource.read(
                  Checkout.root().resolve("bundles/org.canbench.instruments/devices/" + name))
              .problems());
    }
  }

  @Test
  void everyRuleIsDocumented() throws IOException {
    String page = Files.readString(Checkout.root().resolve("docs/device-files.md"));
    Arrays.stream(Rule.values()).forEach(rule -> assertContains(page, "`" + rule + "`"));
  }
}
