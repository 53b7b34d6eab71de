package org.canbench.eds.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.canbench.eds.Conversion;
import org.canbench.eds.DeviceFileResource;
import org.canbench.eds.FileFormat;
import org.canbench.eds.edit.Edits;
import org.canbench.model.Address;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.Keys;
import org.canbench.model.ObjectDictionary;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Flaws of real files, which must neither block work nor spread. */
class FlawedFilesTest {
  private static final Address OBJECT = Address.of(0x2000);
  private static final String ARRAY =
      "[2000]|ParameterName=Levels|ObjectType=8|DataType=7|AccessType=rw|CompactSubObj=2|";

  private static DeviceFileResource variable(String keys) throws IOException {
    return Samples.read(
        "a.eds", Samples.MINIMAL + "[2000]|ParameterName=Speed|AccessType=rw|" + keys);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.eds", "a.dcf"})
  void aDcfThatWeWriteHasNoBlankNumbers(String source) throws IOException {
    String text =
        Samples.MINIMAL.replace("RevisionNumber=0", "RevisionNumber=")
            + "[2000]|DataType=7|SubNumber=|LowLimit=|"
            + (source.endsWith("dcf") ? "[DeviceComissioning]|NodeID=|Baudrate=|" : "");
    Conversion dcf =
        Conversion.of(Samples.read(source, text), Path.of("b.dcf"), FileFormat.DCF, Optional.of(5));
    List<String> lines = new String(dcf.content(), StandardCharsets.UTF_8).lines().toList();
    assertEquals(
        List.of(),
        lines.stream().filter(line -> line.matches("(\\w+Number|Baudrate|NodeID)=")).toList());
    assertTrue(lines.containsAll(List.of("NodeID=5", "LowLimit=")));
    assertEquals(List.of(), dcf.losses());
  }

  @ParameterizedTest
  @CsvSource({"Value, ParameterValue", "Name, ParameterName", "Denotation, Denotation"})
  void aRepeatedCompactSectionSurvivesASaveAndItsLaterLineCounts(String list, String key)
      throws IOException {
    String text =
        Samples.MINIMAL.replace('\n', '|')
            + ARRAY
            + "[2000"
            + list
            + "]|NrOfEntries=2|1=16|2=32|[2000"
            + list.toUpperCase(Locale.ROOT)
            + "]|NrOfEntries=1|1=48|";
    DeviceFileResource file = Samples.read("a.dcf", text);
    assertEquals(text, Samples.textOf(file));
    assertEquals(Optional.of("48"), Keys.get(Samples.entry(file, "2000sub1"), key));
    assertContains(file.problems().toString(), "[duplicate-section]", "[duplicate-key]");
    Edits.set(Samples.entry(file, "2000sub1"), key, "49");
    Edits.set(Samples.entry(file, "2000sub2"), key, "33");
    assertEquals(text.replace("1=48|", "1=49|").replace("2=32|", "2=33|"), Samples.textOf(file));
  }

  @ParameterizedTest
  @CsvSource({
    "LowLimit=0|HighLimit=0xFFFF, ''",
    "LowLimit=500|HighLimit=10, ''",
    "LowLimit=40000, ''",
    "HighLimit=-40000, ''",
    "LowLimit=10|HighLimit=10, takes 10 at most",
    "LowLimit=200|HighLimit=65535, takes 200 at least"
  })
  void onlyLimitsThatAValueCanMeetBlockAWrite(String limits, String objection) throws IOException {
    DictionaryEntry entry =
        ObjectDictionary.of(variable("DataType=3|" + limits).deviceFile(), 1)
            .entry(OBJECT)
            .orElseThrow();
    assertEquals(objection, entry.objectionTo(new byte[] {100, 0}).orElse(""));
  }

  @ParameterizedTest
  @CsvSource({
    "DataType=0x0040, DataType 0x0040",
    "DataType=0x0017, 0x0017",
    "DataType=UINT, UINT",
    "PDOMapping=0, DataType"
  })
  void anUndefinedTypeIsNamed(String keys, String words) throws IOException {
    DeviceFileResource file = variable(keys);
    assertContains(
        ObjectDictionary.of(file.deviceFile(), 1).typeFault(OBJECT).orElseThrow(), words);
    assertContains(file.problems().toString(), words);
  }

  @Test
  void aTypeThatTheFileDefinesIsNoFault() throws IOException {
    DeviceFileResource file = variable("DataType=0x40|[0040]|ParameterName=Own|ObjectType=6");
    assertEquals(Optional.empty(), ObjectDictionary.of(file.deviceFile(), 1).typeFault(OBJECT));
  }
}
