package org.canbench.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** The EDS of an imaginary I/O module that has every communication service. */
public final class TestDevice {
  public static final String NAME = "Test module with a long name";

  /** Address, type, access, default, and then: m for mappable, or low and high limit. */
  private static final String ENTRIES =
      """
      1000 7 ro 0x191; 1001 5 ro 0; 1003:0 5 rw 0; 1003:1 7 ro 0; 1003:2 7 ro 0
      1005 7 rw 0x80; 1006 7 rw 0; 1008 9 const NAME; 100C 6 rw 0; 100D 5 rw 0
      1010:0 5 ro 2; 1010:1 7 rw 1; 1010:2 7 rw 1; 1011:0 5 ro 1; 1011:1 7 rw 1
      1012 7 rw 0x80000100; 1014 7 rw $NODEID+0x80; 1015 6 rw 0
      1016:0 5 ro 2; 1016:1 7 rw 0; 1016:2 7 rw 0; 1017 6 rw 0
      1018:0 5 ro 4; 1018:1 7 ro 0x1C6; 1018:2 7 ro 0x80000002; 1018:3 7 ro 3; 1018:4 7 ro 0x1234
      1019 5 rw 0; 1023:0 5 ro 3; 1023:1 10 rw; 1023:2 5 ro 0; 1023:3 10 ro
      1201:0 5 ro 2; 1201:1 7 rw 0x80000000; 1201:2 7 rw 0x80000000
      1400:0 5 ro 2; 1400:1 7 rw $NODEID+0x200; 1400:2 5 rw 255
      1600:0 5 rw 1; 1600:1 7 rw 0x20010010; 1600:2 7 rw 0
      1800:0 5 ro 5; 1800:1 7 rw $NODEID+0x180; 1800:2 5 rw 255; 1800:3 6 rw 0; 1800:5 6 rw 0
      1A00:0 5 rw 1; 1A00:1 7 rw 0x20010010; 1A00:2 7 rw 0; 1A00:3 7 rw 0
      2000 15 rw; 2001 3 rw 7 m; 2002 5 rw 10 5 20; 2003 6 wo 0; 2004 27 rw 0 m; 2005 8 rw 1.5
      """;

  private TestDevice() {}

  public static Path writeInto(Path folder) throws IOException {
    List<String> entries = List.of(ENTRIES.strip().split("\\s*[;\n]\\s*"));
    StringBuilder text =
        new StringBuilder(
            "[DeviceInfo]\nProductName=Test module\nBaudRate_125=1\nBaudRate_500=1\n");
    for (String entry : entries) {
      String[] words = Arrays.copyOf(entry.split(" "), 6);
      String index = words[0].substring(0, 4);
      if (words[0].endsWith(":0")) {
        text.append(
            "[%s]\nParameterName=Record %1$s\nObjectType=9\nSubNumber=%d\n"
                .formatted(
                    index, entries.stream().filter(other -> other.startsWith(index)).count()));
      }
      text.append(
          "[%s]\nParameterName=Entry %s\nDataType=%s\nAccessType=%s\nDefaultValue=%s\n"
              .formatted(
                  words[0].replace(":", "sub"),
                  words[0],
                  words[1],
                  words[2],
                  Objects.toString(words[3], "").replace("NAME", NAME)));
      if (words[4] != null) {
        text.append(
            words[5] == null
                ? "PDOMapping=1\n"
                : "LowLimit=%s\nHighLimit=%s\n".formatted(words[4], words[5]));
      }
    }
    return Files.writeString(folder.resolve("module.eds"), text);
  }
}
