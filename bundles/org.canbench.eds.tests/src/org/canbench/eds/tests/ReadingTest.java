package org.canbench.eds.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.canbench.eds.DeviceFileResource;
import org.canbench.model.Address;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.Facts;
import org.canbench.model.Keys;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.od.DeviceFile;
import org.canbench.testing.Checkout;
import org.canbench.testing.Frames;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReadingTest {
  @Test
  void countsTheObjectsOfEveryRealFile() throws IOException {
    List<String[]> rows =
        Files.readAllLines(Checkout.corpus("expected-eds.tsv")).stream()
            .skip(1)
            .map(line -> line.split("\t"))
            .toList();
    assertEquals(Samples.corpus().size(), rows.size());
    for (String[] row : rows) {
      DeviceFile file = DeviceFileResource.read(Checkout.corpus(row[0])).deviceFile();
      assertEquals(
          Integer.parseInt(row[4]),
          file.getObjects().stream().filter(object -> !object.isImplied()).count(),
          row[0]);
    }
  }

  @Test
  void readsARealDrive() throws IOException {
    ObjectDictionary dictionary =
        ObjectDictionary.of(
            DeviceFileResource.read(Checkout.corpus("eds/maxon-epos2_347717.eds")).deviceFile(), 5);
    assertEquals(431, dictionary.entries().size());
    assertArrayEquals(
        Frames.bytes("05 06 00 00"),
        dictionary.initialValue(dictionary.entry(new Address(0x1200, 1)).orElseThrow()));
    assertEquals(Address.of(0x6040), dictionary.named("controlword").get(0).address());
  }

  @Test
  void anotherToolsEdsAndXddOfOneDeviceAgree() throws IOException {
    ObjectDictionary eds =
        ObjectDictionary.of(
            DeviceFileResource.read(Checkout.corpus("eds/canopennode-demoDevice.eds")).deviceFile(),
            4);
    ObjectDictionary xdd =
        ObjectDictionary.of(
            DeviceFileResource.read(Checkout.corpus("eds/canopennode-demoDevice.xdd")).deviceFile(),
            4);
    for (DictionaryEntry entry : eds.entries()) {
      DictionaryEntry other = xdd.entry(entry.address()).orElseThrow();
      assertEquals(
          List.of(entry.name(), entry.type().kind(), entry.type().bits(), entry.isWritable()),
          List.of(other.name(), other.type().kind(), other.type().bits(), other.isWritable()),
          entry.address().toString());
      assertArrayEquals(
          eds.initialValue(entry), xdd.initialValue(other), entry.address().toString());
    }
  }

  @Test
  void faultsHaveALineAndTheRestLoads() throws IOException {
    DeviceFileResource resource =
        Samples.read(
            "a.eds",
            "[2000]|ParameterName=A|stray|[2001]|datatype=5|accesstype=RW|ACCESSTYPE=ro|[2002|DataType=x|[2001]|ParameterName=B|[3000sub1]|DataType=5");
    assertContains(
        resource.problems().toString(),
        "a.eds:1:1: error: 0x2000: DataType is missing",
        "a.eds:3:1: warning",
        "[stray-text]",
        "a.eds:7:1",
        "[duplicate-key]",
        "a.eds:8:1",
        "[section-name]",
        "a.eds:9:1: error: 0x2002: DataType 'x'",
        "a.eds:10:1",
        "[duplicate-section]",
        "a.eds:12:1",
        "[missing-section]");
    assertEquals(
        Map.of("ParameterName", "B", "DataType", "5", "AccessType", "ro"),
        Keys.all(Samples.entry(resource, "2001")));
    assertEquals("5", Samples.entry(resource, "3000sub1").getDataType());
  }

  @Test
  void knownFaultsOfOtherTools() throws IOException {
    DeviceFileResource resource =
        Samples.read(
            "a.dcf",
            "[deviceinfo]|VendorNumber=010|ProductNumber=n/a|[DEVICECOMMISSIONING]|nodeid=0x10|[2000]|ObjectType=9|[2000subA]|DataType=4|LowLimit=0x80000000|[2000sub10]|DataType=7|DefaultValue=0x600"
                + " + $NodeID ; request|[M1SubExt1027]|DataType=5");
    DeviceFile file = resource.deviceFile();
    assertEquals(
        List.of(8, 16, 1),
        List.of(
            Facts.count(file, Facts.DEVICE_INFO, "VendorNumber").orElseThrow(),
            Facts.nodeId(file).orElseThrow(),
            file.getObjects().size()));
    ObjectDictionary dictionary = ObjectDictionary.of(file, 2);
    assertEquals(
        Integer.MIN_VALUE,
        dictionary
            .entry(new Address(0x2000, 10))
            .orElseThrow()
            .lowLimit()
            .orElseThrow()
            .longValue());
    assertArrayEquals(
        Frames.bytes("02 06 00 00"),
        dictionary.initialValue(dictionary.entry(new Address(0x2000, 16)).orElseThrow()));
    assertContains(
        resource.problems().toString(),
        "a.dcf:3:1: error: [deviceinfo]: ProductNumber 'n/a' is no number");
  }

  @Test
  void compactFormsImplyTheirEntries() throws IOException {
    DeviceFileResource resource =
        Samples.read(
            "a.dcf",
            "[DeviceInfo]|CompactPDO=0x13|NrOfTXPDO=2|Granularity=16|[1800]|ObjectType=9|"
                + "[2000]|ParameterName=Gain|ObjectType=8|DataType=6|AccessType=rw|DefaultValue=7|CompactSubObj=3|[2000Name]|2=Middle|[2000Value]|3=9|[2000Denotation]|1=Left");
    assertEquals(
        List.of(
            "1801:0 5",
            "1801:1 $NODEID+0x280",
            "1801:2 ",
            "1801:5 ",
            "1A01:0 0",
            "1A01:1 ",
            "1A01:2 ",
            "1A01:3 ",
            "1A01:4 ",
            "2000:0 3",
            "2000:1 7",
            "2000:2 7",
            "2000:3 9"),
        ObjectDictionary.of(resource.deviceFile(), 1).entries().stream()
            .map(entry -> entry.address().toString().substring(2) + " " + entry.valueText())
            .toList());
    assertEquals(
        List.of("Gain1", "Middle", "Left"),
        List.of(
            Samples.entry(resource, "2000sub1").getName(),
            Samples.entry(resource, "2000sub2").getName(),
            Samples.entry(resource, "2000sub1").getDenotation()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "[settings]|colour=red", "<html><body/></html>", "\u0001\u0002PK"})
  void otherFilesAreRefused(String text) {
    for (String name : List.of("a.eds", "a.cdcf")) {
      assertContains(
          assertThrows(IOException.class, () -> Samples.read(name, text)).getMessage(),
          "this is no",
          "device description");
    }
  }

  @Test
  void anXddCannotReachOutsideItself(@TempDir Path folder) throws IOException {
    Path other = Files.writeString(folder.resolve("other.txt"), "outside");
    DeviceFileResource resource =
        Samples.read(
            "a.xdd",
            "<!DOCTYPE a [<!ENTITY e SYSTEM '"
                + other.toUri()
                + "'>]>|<a><vendorName>&e; &amp; Co</vendorName><CANopenObjectList/></a>");
    assertEquals(
        Optional.of("&e; & Co"), Facts.get(resource.deviceFile(), Facts.DEVICE_INFO, "VendorName"));
    assertContains(resource.problems().toString(), "the DOCTYPE is ignored");
  }

  @Test
  void aDamagedXddGivesWhatItHas() throws IOException {
    DeviceFileResource resource =
        Samples.read(
            "a.xdd",
            "<a><CANopenObjectList>|<CANopenObject index='2000' name='R&D'/>|<CANopenObject"
                + " index='2001' name='cut");
    assertEquals("R&D", Samples.entry(resource, "2000").getName());
    assertContains(resource.problems().toString(), "a.xdd:2:1: error: the XML is not well-formed");
    assertContains(
        assertThrows(IOException.class, () -> Samples.read("a.xdd", "<a>".repeat(100_000)))
            .getMessage(),
        "200 deep");
  }
}
