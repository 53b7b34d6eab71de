package org.canbench.trace.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Random;
import java.util.stream.Stream;
import org.canbench.testing.Fuzz;
import org.canbench.trace.TextBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class TextFormatTest {
  private static final String ASC = "base hex timestamps absolute\n0.1 1 ";
  private static final String KVASER =
      "Chn Identifier Flg DLC D0...1...2...3...4...5...6..D7 Time Dir\n";
  private static final String IXXAT =
      "\"Bus\";\"No\";\"Time (abs)\";\"State\";\"ID (hex)\";\"DLC\";\"Data (hex)\";\"ASCII\"\n";

  /** A file, its frames, and a word of what is said about it. */
  static Stream<Arguments> files() {
    return Stream.of(
        Arguments.of(
            ASC + "BCD Rx d 1 01 Length = 1 BitCount = 5 ID = 390", "0.100000 1 186#01", ""),
        Arguments.of(
            ASC + "A1 Rx r Length = 1 BitCount = 5 ID = 4096x", "0.100000 1 00001000#R", ""),
        Arguments.of(ASC + "EEC1 Rx d 1 01", "", "name without its identifier"),
        Arguments.of(
            ASC + "5 Rx d 10" + " 11".repeat(16), "0.100000 1 005##0" + "11".repeat(16), ""),
        Arguments.of(
            ASC + "5 Rx d 9" + " 11".repeat(12) + " Length = 1",
            "0.100000 1 005##0" + "11".repeat(12),
            ""),
        Arguments.of(ASC + "5 Rx d F" + " 11".repeat(8), "0.100000 1 005#" + "11".repeat(8), ""),
        Arguments.of(ASC + "5 Rx d 40" + " 11".repeat(9), "", "does not fit its data"),
        Arguments.of(
            "(000.000000) a 001#\n" + "(000.500000) a 001#\n".repeat(3),
            "0.000000 a 001# 0.500000 a 001# 1.000000 a 001# 1.500000 a 001#",
            "delta"),
        Arguments.of(
            "(000.000000) a 1 [0]\n(000.3) a 1 [0]\n(000.1) a 1 [0]\n(000.2) a 1 [0]",
            "0.000000 a 001# 0.300000 a 001# 0.400000 a 001# 0.600000 a 001#",
            "delta"),
        Arguments.of(
            "(0.3) a 001#\n(0.1) a 001#", "0.300000 a 001# 0.100000 a 001#", "may be deltas"),
        Arguments.of(
            "(000.9) a 001#\n(000.1) b 001#\n(001.0) a 001#",
            "0.900000 a 001# 0.100000 b 001# 1.000000 a 001#",
            ""),
        Arguments.of("a 123 [2] 00000010 11110000", "0.000000 a 123#02F0", ""),
        Arguments.of(
            "ID,Data Bytes\n0000021A,FE 36 \n18FF0001,\n",
            "0.000000 0 21A#FE36 0.000000 0 18FF0001#",
            ""),
        Arguments.of(
            KVASER + " 0 000000AD X 2 0F 10 1.5 R\n 1 00000701 R 1 2.0 T\nLogging stopped.",
            "1.500000 0 000000AD#0F10 2.000000 1 701#R1",
            ""),
        Arguments.of(
            KVASER + " 0 173 2 16 17 1.5 R\n 0 173 1 255 1.6 R",
            "1.500000 0 0AD#1011 1.600000 0 0AD#FF",
            ""),
        Arguments.of(KVASER + " 0 173 1 16 1.5 R", "1.500000 0 173#16", "may be decimal"),
        Arguments.of(
            IXXAT + "\"CAN 1\";\"1\";\"12.036.108.4\";\" E \";\"7E5\";\"2\";\"22 3B\";\"\";\"",
            "12.036108 CAN_1 000007E5#223B",
            ""),
        Arguments.of(
            IXXAT + "a;1;00:01:00.5;;701;;Remote Frame (DLC=1);\na;2;00:01:01;;701;2;05;",
            "60.500000 a 701#R1",
            "missing"),
        Arguments.of(
            "Monday's test;;\n"
                + ";;\n"
                + "data;Extended;arbitration_id;timestamp\n"
                + "ESI=;WAHR;0x123;1.700.000,25\n"
                + ";;;\n",
            "1700000.250000 can0 00000123#1122",
            ""),
        Arguments.of(
            "timestamp,arbitration_id,data\n1.7E+09,0x1,ESI=",
            "1700000000.000000 can0 001#1122",
            "lost digits"),
        Arguments.of(
            "timestamp,arbitration_id,remote,data\n1,0x1,maybe,ESI=", "", "neither true nor false"),
        Arguments.of(
            "Timestamp,Arbitration ID,Data\n# Run 2, cold\n#N/A,0x1,\n2,0x1,",
            "2.000000 can0 001#",
            "t:3: warning"));
  }

  @ParameterizedTest
  @MethodSource("files")
  void isReadRightOrTheDoubtIsSaid(String text, String frames, String remark) throws IOException {
    Traces trace = Traces.read(text);
    assertEquals(frames, trace.timed());
    assertEquals(remark.isEmpty(), trace.complaints().isEmpty(), trace.complaints()::toString);
    assertContains(trace.complaints().toString(), remark);
  }

  @Test
  void damageNeverEndsInAFaultOfOurs() {
    Random random = new Random(1);
    for (Arguments file : files().toList()) {
      for (int round = 0; round < Fuzz.rounds(20); round++) {
        byte[] content = file.get()[0].toString().getBytes(StandardCharsets.UTF_8);
        for (int change = 0; change <= round % 4; change++) {
          content[random.nextInt(content.length)] = content[random.nextInt(content.length)];
        }
        try {
          Traces.read(content).frames().forEach(frame -> frame.appendLine(new TextBuffer()));
        } catch (IOException refused) {
          assertContains(refused.getMessage(), "no bus trace");
        }
      }
    }
  }
}
