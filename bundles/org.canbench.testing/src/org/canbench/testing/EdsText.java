package org.canbench.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Writes small device files. */
public final class EdsText {
  private static final List<String> TYPES =
      List.of(
          "", "bool", "i8", "i16", "i32", "u8", "u16", "u32", "real", "text", "", "", "", "", "",
          "domain");

  private EdsText() {}

  /** Each entry reads like "6200:1 u8 rw 0xFF"; the sub-index and the default are optional. */
  public static String of(String... entries) {
    Map<String, List<String[]>> objects = new TreeMap<>();
    Stream.concat(Stream.of("1000 u32 ro", "1001 u8 ro", "1018:1 u32 ro"), Stream.of(entries))
        .map(entry -> entry.split(" "))
        .forEach(
            words ->
                objects
                    .computeIfAbsent(words[0].split(":")[0], any -> new ArrayList<>())
                    .add(words));
    StringBuilder text = new StringBuilder("[DeviceInfo]\nProductName=Sample\n[OptionalObjects]\n");
    text.append("SupportedObjects=" + objects.size() + "\n");
    int position = 1;
    for (String index : objects.keySet()) {
      text.append(position++ + "=0x" + index + "\n");
    }
    objects.forEach(
        (index, subs) -> {
          if (subs.get(0)[0].contains(":")) {
            text.append("[" + index + "]\nParameterName=Object " + index + "\nObjectType=9\n");
            text.append("SubNumber=" + (subs.size() + 1) + "\n");
            text.append(section(index + ":0", "u8", "ro", Integer.toString(subs.size())));
          }
          subs.forEach(words -> text.append(section(words)));
        });
    return text.toString();
  }

  private static String section(String... words) {
    return String.format(
        "[%s]\n"
            + "ParameterName=Entry %s\n"
            + "ObjectType=7\n"
            + "DataType=%d\n"
            + "AccessType=%s\n"
            + "DefaultValue=%s\n"
            + "PDOMapping=1\n",
        words[0].replace(":", "sub"),
        words[0],
        TYPES.indexOf(words[1]),
        words[2],
        words.length > 3 ? words[3] : words[1].equals("domain") ? "" : "0");
  }
}
