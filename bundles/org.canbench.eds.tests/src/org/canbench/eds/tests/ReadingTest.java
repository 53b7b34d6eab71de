package org.canbench.eds.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.canbench.eds.DeviceFileResource;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.od.Access;
import org.canbench.testing.Checkout;
import org.canbench.testing.Frames;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReadingTest {
  @TempDir Path folder;

  private DeviceFileResource read(String text) throws IOException {
    return DeviceFileResource.read(Files.writeString(folder.resolve("a.eds"), text));
  }

  @Test
  void countsTheObjectsOfEveryRealFile() throws IOException {
    List<String[]> rows =
        Files.readAllLines(Checkout.corpus("expected-eds.tsv")).stream()
            .map(line -> line.split("\t"))
            .filter(row -> row[0].matches(".*\\.(eds|dcf)"))
            .toList();
    assertTrue(rows.size() >= 40);
    for (String[] row : rows) {
      assertEquals(
          Integer.parseInt(row[4]),
          DeviceFileResource.read(Checkout.corpus(row[0])).deviceFile().getObjects().size(),
          row[0]);
    }
  }

  @Test
  void readsARealDrive() throws IOException {
    ObjectDictionary dictionary =
        ObjectDictionary.of(
            DeviceFileResource.read(Checkout.corpus("eds/maxon-epos2_347717.eds")).deviceFile(), 5);
    assertEquals(431, dictionary.entries().size());
    assertEquals(
        DataType.UNSIGNED32, dictionary.entry(new Address(0x1018, 1)).orElseThrow().type());
    assertArrayEquals(
        Frames.bytes("05 06 00 00"),
        dictionary.initialValue(dictionary.entry(new Address(0x1200, 1)).orElseThrow()));
    assertEquals(Address.of(0x6040), dictionary.named("controlword").get(0).address());
  }

  @Test
  void faultsHaveALineAndTheRestLoads() throws IOException {
    DeviceFileResource resource =
        read(
            "[2000]\n"
                + "ParameterName=A\n"
                + "stray\n"
                + "[2001]\n"
                + "datatype=5\n"
                + "accesstype=RW\n"
                + "[2002]\n"
                + "DataType=x\n");
    assertContains(
        resource.problems().toString(),
        "a.eds:1:1: error: [2000] has no DataType",
        "a.eds:3:1: warning",
        "a.eds:8:1: error: DataType 'x'");
    assertEquals(Access.RW, resource.deviceFile().getObjects().get(1).getAccess());
  }

  @Test
  void otherFilesAreRefused() {
    assertContains(
        assertThrows(IOException.class, () -> read("[settings]\ncolour=red\n")).getMessage(),
        "no device description");
  }
}
