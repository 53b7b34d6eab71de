package org.canbench.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A bench for live work: a pump with one PDO in each direction, and a plain CAN valve. */
public final class PumpBench {
  private static final String DESCRIPTION =
      """
      device Pump from "pump.eds" {
        enum Mode { idle = 0, fill = 1, drain = 2 }
        signal flow    = object 0x2000 scale 0.1 A range 0 A .. 100 A
        signal mode    = object 0x2001 as Mode
        signal running = object 0x2002 bit 0
        signal hot     = object 0x2002 bit 3
        signal level   = object 0x2003 in V
        safe {
          flow = 0 A
          await flow == 0 A timeout 1 s
        }
      }
      device Valve {
        frame order to device id 0x310 + address length 2 {
          field opening = uint16 at 0 bigEndian scale 0.5 V
        }
        frame report from device id 0x320 + address length 1 {
          field heat = int8 at 0 in °C
        }
      }
      bench Pumps {
        bus main 500 kbit/s
        node pump: Pump id 5 on main
        node valve: Valve address 2 on main
      }
      """;

  private PumpBench() {}

  private static String entry(String section, String name, int type, String value) {
    return "[%s]\nParameterName=%s\nObjectType=7\nDataType=%d\nAccessType=rw\nPDOMapping=1\nDefaultValue=%s\n"
        .formatted(section, name, type, value);
  }

  /** Each value is "SUB TYPE DEFAULT". */
  private static String record(String index, String... values) {
    return "[%s]\nParameterName=PDO %s\nObjectType=9\nSubNumber=%d\n"
            .formatted(index, index, values.length)
        + Stream.of(values)
            .map(value -> value.split(" "))
            .map(
                parts ->
                    entry(
                        index + "sub" + parts[0],
                        index + "." + parts[0],
                        Integer.parseInt(parts[1]),
                        parts[2]))
            .collect(Collectors.joining());
  }

  /** RPDO1 and TPDO1 both map flow and mode. The TPDO comes every 20 ms. Returns the bench file. */
  public static Path writeInto(Path folder) throws IOException {
    String[] mapping = {"0 5 2", "1 7 0x20000010", "2 7 0x20010008"};
    Files.createDirectories(folder);
    Files.writeString(
        folder.resolve("pump.eds"),
        "[DeviceInfo]\nProductName=Pump\nLSS_Supported=1\nGranularity=8\n"
            + entry("1000", "Device type", 7, "0")
            + entry("1008", "Name", 9, "A pump whose name takes many segments to tell")
            + record("1018", "0 5 4", "1 7 0x11", "2 7 0x22", "3 7 1", "4 7 0x44")
            + record("1400", "0 5 2", "1 7 $NODEID+0x200", "2 5 255")
            + record("1600", mapping)
            + record("1800", "0 5 5", "1 7 $NODEID+0x180", "2 5 255", "5 6 20")
            + record("1A00", mapping)
            + entry("2000", "Flow", 6, "0")
            + entry("2001", "Mode", 5, "0")
            + entry("2002", "Status", 5, "9")
            + entry("2003", "Level", 3, "-12"));
    return Files.writeString(folder.resolve("pumps.bench"), DESCRIPTION);
  }
}
