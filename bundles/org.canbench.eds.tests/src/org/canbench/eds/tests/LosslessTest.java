package org.canbench.eds.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.canbench.eds.DeviceFileResource;
import org.canbench.eds.Diff;
import org.canbench.eds.edit.Edits;
import org.canbench.model.Entries;
import org.canbench.model.Facts;
import org.canbench.model.Key;
import org.canbench.model.od.DeviceFile;
import org.canbench.model.od.DictionaryObject;
import org.canbench.model.od.Entry;
import org.canbench.model.od.SubObject;
import org.canbench.testing.Checkout;
import org.canbench.testing.Fuzz;
import org.eclipse.emf.common.util.URI;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LosslessTest {
  private static List<String> lines(byte[] bytes) {
    return List.of(new String(bytes, StandardCharsets.ISO_8859_1).split("(?<=\n)"));
  }

  @Test
  void everyRealFileIsSavedByteForByte(@TempDir Path folder) throws IOException {
    for (Path file : Samples.corpus()) {
      DeviceFileResource resource = DeviceFileResource.read(file);
      Path copy = folder.resolve(file.getFileName());
      resource.setURI(URI.createFileURI(copy.toString()));
      resource.save(Map.of());
      assertEquals(-1, Files.mismatch(file, copy), file.toString());
    }
  }

  @Test
  void oneEditOfEveryRealFileChangesOneLine() throws IOException {
    for (Path file : Samples.corpus()) {
      DeviceFileResource resource = DeviceFileResource.read(file);
      List<DictionaryObject> named =
          resource.deviceFile().getObjects().stream()
              .filter(object -> !object.isImplied() && object.getName() != null)
              .toList();
      DictionaryObject object = named.get(named.size() / 2);
      String old = object.getName();
      Edits.set(object, "ParameterName", "Renamed");
      List<String> before = lines(Files.readAllBytes(file));
      List<String> after = lines(resource.toBytes());
      assertEquals(before.size(), after.size(), file.toString());
      assertEquals(
          List.of(true),
          IntStream.range(0, before.size())
              .filter(i -> !before.get(i).equals(after.get(i)))
              .mapToObj(i -> after.get(i).replace("Renamed", old).equals(before.get(i)))
              .toList(),
          file.toString());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, false",
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-16LE, false",
    "windows-1252, false"
  })
  void encodingAndLineEndsSurviveAnEdit(Charset charset, boolean mark) throws IOException {
    String text =
        (mark ? "\uFEFF" : "")
            + "; für\r\n[2000]\r parametername = Kühler \nDataType=5\t; byte\r\nOwn=1";
    DeviceFileResource resource = DeviceFileResource.read(Path.of("a.eds"), text.getBytes(charset));
    assertContains(
        resource.problems().toString(), "a.eds:1:1: note: the file is read as " + charset.name());
    Edits.set(Samples.entry(resource, "2000"), "ParameterName", "Lüfter");
    Edits.set(Samples.entry(resource, "2000"), "DataType", "6");
    assertArrayEquals(
        text.replace("Kühler", "Lüfter").replace("=5", "=6").getBytes(charset), resource.toBytes());
  }

  @Test
  void aCharacterThatTheEncodingLacksIsRefused() throws IOException {
    DeviceFileResource resource =
        DeviceFileResource.read(
            Path.of("a.eds"), "[2000]\nParameterName=ü".getBytes(StandardCharsets.ISO_8859_1));
    Samples.entry(resource, "2000").setName("Ω");
    assertContains(
        assertThrows(IOException.class, resource::toBytes).getMessage(),
        "windows-1252, has no character 'Ω'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      textBlock =
          """
          a.eds ! [2000]|A=1||; next|[2001]|A=2 ! 2000 ! HighLimit ! 5 ! [2000]|A=1|HighLimit=5||; next|[2001]|A=2
          a.eds ! [2000]|A=1|A=2|B=3 ! 2000 ! A ! 7 ! [2000]|A=1|A=7|B=3
          a.eds ! [2000]|A=1|A=2|B=3 ! 2000 ! A ! ! [2000]|B=3
          a.dcf ! [2000]|CompactSubObj=2|[2000Value]|NrOfEntries=1|1=5| ! 2000sub1 ! ParameterValue ! 6 ! [2000]|CompactSubObj=2|[2000Value]|NrOfEntries=1|1=6|
          a.dcf ! [2000]|CompactSubObj=2|[2000Value]|NrOfEntries=1|1=5| ! 2000sub2 ! ParameterValue ! 6 ! [2000]|CompactSubObj=2|[2000Value]|NrOfEntries=2|1=5|2=6|
          a.dcf ! [2000]|CompactSubObj=2| ! 2000sub2 ! Denotation ! x ! [2000]|CompactSubObj=2||[2000Denotation]|NrOfEntries=1|2=x|
          a.xdd ! <CANopenObject  index='2000'|name = 'a' own="1"><x/></CANopenObject> ! 2000 ! ParameterName ! <ü> ! <CANopenObject  index='2000'|name = '&lt;&#252;&gt;' own="1"><x/></CANopenObject>
          a.xdd ! <a><parameter uniqueID="p"><defaultValue value="1"/></parameter><CANopenObject index="2000" uniqueIDRef="p"/></a> ! 2000 ! DefaultValue ! 2 \
          ! <a><parameter uniqueID="p"><defaultValue value="2"/></parameter><CANopenObject index="2000" uniqueIDRef="p"/></a>
          """)
  void anEditTouchesOnlyItsOwnPlace(
      String name, String before, String heading, String key, String value, String after)
      throws IOException {
    DeviceFileResource resource = Samples.read(name, before);
    Edits.set(Samples.entry(resource, heading), key, value);
    assertEquals(after, Samples.textOf(resource));
  }

  @Test
  void addingAndDeletingKeepAFileValid() throws IOException {
    DeviceFileResource resource = Samples.read("a.eds", Samples.MINIMAL);
    DictionaryObject array = Edits.addObject(resource.deviceFile(), 0x2001, Entries.ARRAY, "Gains");
    Edits.addSub(array);
    DictionaryObject copy = Edits.duplicate(array, 0x2000);
    String text = Samples.textOf(resource);
    assertContains(
        text,
        "[ManufacturerObjects]|SupportedObjects=2|1=0x2000|2=0x2001||[2000]|",
        "SubNumber=3",
        "[2000sub0]",
        "DefaultValue=2",
        "[2001sub2]");
    assertEquals(List.of(), Samples.read("a.eds", text).problems());
    Edits.delete(array);
    Edits.delete(copy);
    assertEquals(Samples.MINIMAL.replace('\n', '|'), Samples.textOf(resource));
  }

  @Test
  void randomEditsSurviveSavingAndReloading() throws IOException {
    Random random = new Random(4);
    for (Path path : Samples.corpus()) {
      DeviceFileResource resource = DeviceFileResource.read(path);
      for (int round = 0; round < 3; round++) {
        for (int edit = 0; edit < 6; edit++) {
          editAtRandom(resource.deviceFile(), random);
        }
        byte[] saved = resource.toBytes();
        DeviceFileResource reloaded = DeviceFileResource.read(path, saved);
        assertEquals(
            List.of(), Diff.between(resource.deviceFile(), reloaded.deviceFile()), path.toString());
        assertArrayEquals(saved, reloaded.toBytes(), path.toString());
        resource = random.nextBoolean() ? reloaded : resource;
      }
    }
  }

  private static void editAtRandom(DeviceFile file, Random random) {
    DictionaryObject object = file.getObjects().get(random.nextInt(file.getObjects().size()));
    List<Entry> entries = Entries.withSubs(object).toList();
    Entry entry = entries.get(random.nextInt(entries.size()));
    int free =
        IntStream.iterate(0x2000 + random.nextInt(0x6000), index -> index + 1)
            .filter(index -> Entries.object(file, index).isEmpty())
            .findFirst()
            .orElseThrow();
    int kind = random.nextInt(9);
    // A deleted PDO would come back as one that CompactPDO implies.
    if (kind == 0
        && file.getObjects().size() > 1
        && (object.getIndex() >= 0x2000 || entry instanceof SubObject && entries.size() > 2)) {
      Edits.delete(entry);
    } else if (kind == 1) {
      Edits.addObject(file, free, Entries.VAR + random.nextInt(3), "New & \"odd\"; name");
    } else if (kind == 2) {
      Edits.duplicate(object, free);
    } else if (kind == 3 && Edits.canAddSub(object)) {
      Edits.addSub(object);
    } else if (kind == 4) {
      Edits.set(
          Facts.sectionOrNew(file, Facts.DEVICE_INFO),
          List.of("VendorName", "BaudRate_800", "LSS_Supported").get(random.nextInt(3)),
          Integer.toString(random.nextInt(2)));
    } else if (kind == 5) {
      Edits.set(entry, "AccessType", random.nextBoolean() ? "ro" : "rw");
    } else {
      Key key =
          List.of(Key.NAME, Key.DEFAULT_VALUE, Key.PARAMETER_VALUE, Key.HIGH_LIMIT, Key.DENOTATION)
              .get(random.nextInt(5));
      Edits.set(
          entry,
          key.toString(),
          random.nextInt(4) == 0 ? null : Integer.toString(random.nextInt(100)));
    }
  }

  @Test
  void damagedFilesLoadOrAreRefusedAndLoseNothing() throws IOException {
    Random random = new Random(5);
    int loaded = 0;
    for (String name :
        List.of(
            "edsdcfnet-full_features.dcf",
            "lely-coapp-fiber-master.dcf",
            "edsdcfnet-sample_device.xdd",
            "canopeneditor-minimal_project.xdd")) {
      byte[] original = Files.readAllBytes(Checkout.corpus("eds/" + name));
      for (int round = 0; round < Fuzz.rounds(150); round++) {
        byte[] damaged =
            Arrays.copyOf(original, original.length - random.nextInt(original.length / 8));
        for (int i = 0; i < 20; i++) {
          damaged[8 + random.nextInt(damaged.length - 8)] =
              random.nextBoolean()
                  ? original[random.nextInt(original.length)]
                  : (byte) random.nextInt(256);
        }
        DeviceFileResource resource;
        try {
          resource = DeviceFileResource.read(Path.of(name), damaged);
        } catch (IOException e) {
          assertContains(e.getMessage(), "device description");
          continue;
        }
        loaded += resource.findings().isEmpty() ? 0 : 1;
        assertArrayEquals(damaged, resource.toBytes(), name + " in round " + round);
      }
    }
    assertTrue(loaded > Fuzz.rounds(550), "damage should be noticed");
  }
}
