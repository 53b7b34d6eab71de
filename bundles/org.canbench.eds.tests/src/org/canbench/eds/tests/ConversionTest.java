package org.canbench.eds.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.canbench.eds.Conversion;
import org.canbench.eds.DeviceFileResource;
import org.canbench.eds.Diff;
import org.canbench.eds.edit.Edits;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.od.DeviceFile;
import org.canbench.testing.Checkout;
import org.canbench.testing.Command;
import org.canbench.testing.Frames;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConversionTest {
  private static List<String> essentials(DeviceFile file) {
    ObjectDictionary dictionary = ObjectDictionary.of(file, 3);
    return dictionary.entries().stream()
        .map(
            entry ->
                List.of(
                        entry.address(),
                        entry.name(),
                        entry.type(),
                        entry.isWritable(),
                        entry.lowLimit(),
                        entry.highLimit())
                    + HexFormat.of().formatHex(dictionary.initialValue(entry)))
        .toList();
  }

  @Test
  void everyRealDictionarySurvivesXmlAndTheWayBack() throws IOException {
    for (Path path : Samples.corpus()) {
      List<String> original = essentials(DeviceFileResource.read(path).deviceFile());
      DeviceFileResource xdc =
          DeviceFileResource.read(
              Path.of("a.xdc"), Samples.convert(DeviceFileResource.read(path), "a.xdc").content());
      assertEquals(original, essentials(xdc.deviceFile()), path.toString());
      assertEquals(
          original,
          essentials(
              DeviceFileResource.read(Path.of("a.dcf"), Samples.convert(xdc, "a.dcf").content())
                  .deviceFile()),
          path.toString());
    }
  }

  @Test
  void strictParsersReadWhatWeWrite(@TempDir Path folder) throws Exception {
    Command.requirePeer("python3", "/usr/bin/python3", "--version");
    Files.write(
        folder.resolve("a.eds"),
        Samples.convert(
                DeviceFileResource.read(Checkout.corpus("eds/canopennode-demoDevice.xdd")), "a.eds")
            .content());
    Files.write(
        folder.resolve("a.xdd"),
        Samples.convert(
                DeviceFileResource.read(Checkout.corpus("eds/faulhaber-605.3150.55.eds")), "a.xdd")
            .content());
    Command peer =
        Command.run(
            "/usr/bin/python3",
            "-c",
            """
            import configparser, sys, xml.etree.ElementTree as xml
            eds = configparser.RawConfigParser()
            eds.optionxform = str
            eds.read(sys.argv[1] + '/a.eds', 'utf-8')
            lists = [eds[kind + 'Objects'] for kind in ('Mandatory', 'Optional', 'Manufacturer')]
            print(len([eds[each[str(n + 1)][2:]]['ParameterName'] for each in lists for n in range(int(each['SupportedObjects']))]))
            print(len(xml.parse(sys.argv[1] + '/a.xdd').findall('.//{*}CANopenObject')))
            """,
            folder.toString());
    assertEquals(new Command(0, "48\n76\n", ""), peer);
  }

  @Test
  void aConversionListsItsLosses() throws IOException {
    Path dcf = Checkout.corpus("eds/edsdcfnet-full_features.dcf");
    assertContains(
        String.join("\n", Samples.convert(DeviceFileResource.read(dcf), "a.xdc").losses()),
        "[2000ObjectLinks]",
        "[Comments]",
        "[VendorSpecificSection] CustomKey1",
        "UploadFile of 0x2000",
        "comments");
    Conversion eds = Samples.convert(DeviceFileResource.read(dcf), "a.eds");
    assertContains(
        String.join("\n", eds.losses()),
        "[DeviceCommissioning] NodeID",
        "ParameterValue of 7 entries");
    assertFalse(
        new String(eds.content(), StandardCharsets.UTF_8)
            .matches("(?s).*(ParameterValue=|\\[2100Value|NodeID=).*"));
    assertContains(
        Samples.convert(
                DeviceFileResource.read(Checkout.corpus("eds/edsdcfnet-sample_device.xdd")),
                "a.eds")
            .losses()
            .toString(),
        "<parameterGroupList>");
    assertEquals(
        List.of(), Samples.convert(Samples.read("a.eds", Samples.MINIMAL), "a.dcf").losses());
  }

  @Test
  void octalDoesNotReachXml() throws IOException {
    assertContains(
        new String(
            Samples.convert(Samples.read("a.eds", "[2000]|DataType=5|DefaultValue=010"), "a.xdd")
                .content(),
            StandardCharsets.UTF_8),
        "defaultValue=\"8\"");
  }

  @Test
  void writesTheWorkedExampleOfAConciseDcf() throws IOException {
    assertArrayEquals(
        Frames.bytes("01 00 00 00 17 10 00 02 00 00 00 E8 03"),
        Samples.convert(
                Samples.read(
                    "a.dcf",
                    "[1000]|DataType=7|AccessType=ro|ParameterValue=1|[1017]|DataType=6|AccessType=rw|ParameterValue=1000"),
                "a.cdcf")
            .content());
  }

  @Test
  void aConciseDcfRemapsInOrderAndKeepsItsRepeats() throws IOException {
    String dcf =
        "[1800]|[1800sub1]|DataType=7|DefaultValue=$NODEID+0x40000180|[1A00]|[1A00sub0]|DataType=5|ParameterValue=1|[1A00sub1]|DataType=7|ParameterValue=0x20000018|[2000]|DataType=0x16|ParameterValue=5|";
    assertContains(
        assertThrows(IOException.class, () -> Samples.convert(Samples.read("a.dcf", dcf), "a.cdcf"))
            .getMessage(),
        "--node-id");
    String writes =
        "06000000 001801 04000000 820100C0 001A00 01000000 00 001A01 04000000 18000020 001A00"
            + " 01000000 01 001801 04000000 82010040 002000 03000000 050000";
    assertArrayEquals(
        Frames.bytes(writes),
        Samples.convert(Samples.read("a.dcf", dcf + "[DeviceComissioning]|NodeID=2"), "a.cdcf")
            .content());

    DeviceFileResource concise = DeviceFileResource.read(Path.of("a.cdcf"), Frames.bytes(writes));
    assertArrayEquals(Frames.bytes(writes), concise.toBytes());
    Edits.set(Samples.entry(concise, "1A00sub0"), "ParameterValue", "2");
    assertArrayEquals(
        Frames.bytes(writes.replace("01000000 01", "01000000 02")), concise.toBytes());

    byte[] cut = Arrays.copyOf(Frames.bytes(writes), 20);
    assertContains(
        DeviceFileResource.read(Path.of("a.cdcf"), cut).problems().toString(),
        "ends after 1 of 6 writes");
    assertArrayEquals(cut, DeviceFileResource.read(Path.of("a.cdcf"), cut).toBytes());
  }

  @Test
  void diffSeesMeaningAndNotNotation() throws IOException {
    DeviceFile before =
        Samples.read(
                "a.eds",
                "[DeviceInfo]|VendorNumber=0x10|BaudRate_10=0|[2000]|DataType=0x0003|AccessType=RW|DefaultValue=0xFFFF|[2001]|DataType=7|DefaultValue=$NODEID+0x180|[2002]|ParameterName=Old")
            .deviceFile();
    String same =
        "; other|[2002]|ParameterName=Old|[2001]|ObjectType=7|defaultvalue=384+$nodeid|DataType=7|[2000]|DataType=3|AccessType=rw|DefaultValue=-1|LowLimit=|[DEVICEINFO]|VendorNumber=16";
    assertEquals(List.of(), Diff.between(before, Samples.read("b.eds", same).deviceFile()));
    assertEquals(
        "[~ 0x2001 DefaultValue: $NODEID+0x180 -> 385, - 0x2002 Old, + 0x2003 Old]",
        Diff.between(
                before,
                Samples.read("b.eds", same.replace("384+$nodeid", "385").replace("2002", "2003"))
                    .deviceFile())
            .toString());
  }
}
