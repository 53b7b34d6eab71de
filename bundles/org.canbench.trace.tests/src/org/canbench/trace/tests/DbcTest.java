package org.canbench.trace.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.canbench.device.Bench;
import org.canbench.device.dbc.Dbc;
import org.canbench.model.file.Problem;
import org.canbench.testing.Checkout;
import org.canbench.testing.Decoding;
import org.canbench.testing.Frames;
import org.canbench.testing.Fuzz;
import org.canbench.trace.TraceRecord;
import org.canbench.trace.decode.DecodedFrame;
import org.canbench.trace.decode.DecoderOptions;
import org.canbench.trace.filter.Filter;
import org.canbench.trace.filter.FrameTest;
import org.canbench.transport.BusSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DbcTest {
  private static final String LEVEL =
      "BO_ 100 Status: 4 Ecu\n SG_ Level : 0|32@1- (1,0) [0|0] \"\" Ecu\n";
  private static final String FLOAT = "\nSIG_VALTYPE_ 100 Level : 1;\nCM_ BO_ 100 \"Later\";\n";

  @TempDir Path folder;
  private final List<Problem> problems = new ArrayList<>();

  private Dbc read(byte[] content, Optional<Charset> encoding) throws IOException {
    return Dbc.read(
        List.of(Files.write(folder.resolve("a.dbc"), content)), encoding, problems::add);
  }

  private Dbc read(String text) throws IOException {
    return read(text.getBytes(StandardCharsets.UTF_8), Optional.empty());
  }

  private static List<DecodedFrame> decode(Dbc database, String frames) {
    return Decoding.of(
            new DecoderOptions(Bench.EMPTY, database, Map.of(), BusSettings.UNKNOWN),
            Stream.of(frames.split(" "))
                .map(frame -> new TraceRecord(Duration.ZERO, "can0", Frames.parse(frame), false))
                .toList())
        .frames();
  }

  private static String last(Dbc database, String frames) {
    List<DecodedFrame> decoded = decode(database, frames);
    return decoded.get(decoded.size() - 1).text();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CM_ SG_ 100 Level \"A 5\" pipe\";",
        "CM_ SG_ 100 Level \"In C:\\data\\\";",
        "CM_ SG_ 100 Level \"Say \\\"no\\\"; then go\";",
        "CM_ \"Once:\nBO_ 100 Old: 1 Ecu\n SG_ Gone : 0|8@1+ (1,0) [0|0] \"V\" Ecu\nno more\";",
        "CM_ \"Once:\r\nBO_ 100 Old: 1 Ecu\r\n\" ;",
        "CM_ BO_ 100 \"No semicolon\"",
        "BA_ \"Path\" BO_ 100 \"C:\\\";",
        "// A 5\" pipe",
        "VAL_ 100 Level 7 \"5\" pipe\" 8 \"a;b\\\" ;"
      })
  void noTextHidesOrReplacesAStatement(String statement) throws IOException {
    assertEquals("Status: Level = 1.5", last(read(LEVEL + statement + FLOAT), "064#0000C03F"));
    assertEquals(List.of(), problems);
  }

  @Test
  void aFaultyStatementIsNamedAndCostsNoOther() throws IOException {
    Dbc database = read(LEVEL + " SG_ b : 0|99@1+ (1,0) [0|0] \"\" X\nCM_ \"Never closed;" + FLOAT);
    assertEquals("Status: Level = 1.5", last(database, "064#0000C03F"));
    assertContains(
        problems.toString(),
        "a.dbc:3:1: warning",
        "from 1 to 64",
        "a.dbc:4:1: warning",
        "no closing quote");
  }

  @Test
  void longNamesAndAllDigitsAreKept() throws IOException {
    Dbc database =
        read(
            """
            BO_ 1 Cut: 8 Ecu
             SG_ Cut_0000 : 0|64@1+ (1,0) [0|0] "" Ecu
            BO_ 2 Trip: 4 Ecu
             SG_ Distance : 0|32@1+ (0.125,0) [0|0] "km" Ecu
            BA_ "SystemSignalLongSymbol" SG_ 1 Cut_0000 "Serial";
            BA_ "SystemMessageLongSymbol" BO_ 1 "Identity";
            """);
    assertEquals("Identity: Serial = 18446744073709551613", last(database, "001#FDFFFFFFFFFFFFFF"));
    assertEquals("Trip: Distance = 1048576.125 km", last(database, "002#01008000"));
    FrameTest test = Filter.parse("Serial=18446744073709551613").forStream();
    assertEquals(
        List.of(true, false),
        decode(database, "001#FDFFFFFFFFFFFFFF 001#FCFFFFFFFFFFFFFF").stream()
            .map(test::passes)
            .toList());
  }

  @ParameterizedTest
  @CsvSource({
    "GBK,运行正常",
    "windows-31j,運転中です",
    "windows-1251,Дверь открыта",
    "windows-1252,Tür geöffnet ® 20 °C"
  })
  void aCodePageIsGuessedAndNamedUnlessItIsChosen(String charset, String label) throws IOException {
    byte[] content = (LEVEL + "VAL_ 100 Level 1 \"" + label + "\";").getBytes(charset);
    assertEquals(
        "Status: Level = " + label,
        last(read(content, Optional.of(Charset.forName(charset))), "064#01000000"));
    assertEquals(List.of(), problems);
    assertEquals("Status: Level = " + label, last(read(content, Optional.empty()), "064#01000000"));
    assertContains(
        problems.toString(), "a.dbc:3:1: note: the encoding is guessed to be " + charset);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0CF00400#FFFFFF401FFFFFFF | EEC1: EngineSpeed = 1000 rpm
          18F00417#FFFFFFFFFFFFFFFF | EEC1: EngineSpeed = not available
          18FECA00#04FF640001030000 | DM1: SPN 100 FMI 1 (far too low), count 3; amber lamp on
          18FECA00#00FF00000000FFFF | DM1: no active fault
          18EA00F9#CAFE00 | request for PGN 65226
          1CECFF00#200A0002FFCAFE00 1CEBFF00#0110FF6E00000100 1CEBFF00#02F0FF7FFFFFFFFF | DM1: SPN 110 FMI 0 (far too high), count 1; SPN 520192 FMI 31 (condition exists); red lamp on
          1CECFF00#200A0002FFCAFE00 1CEBFF00#02F0FF7FFFFFFFFF | packet 2 of a transfer that is not whole in the trace
          1CEC0500#10090002FF04F000 1CEB0500#0100000000000000 1CEC0005#110201FFFF04F000 1CEB0500#01000000401F0000 1CEB0507#0200000000000000 1CEB0500#020000FFFFFFFFFF | EEC1: EngineSpeed = 1000 rpm
          1CEC0500#10090002FF00EF00 1CEB0500#0101020304050607 1CEB0500#020809FFFFFFFFFF | PGN 61184: 01 02 03 04 05 06 07 08 09
          1CEC0500#10090002FF00EF00 1CEB0500#0101020304050607 1CEC0005#FF03FFFFFF00EF00 1CEB0500#020809FFFFFFFFFF | packet 2 of a transfer that is not whole in the trace
          """)
  void j1939GoesByParameterGroups(String frames, String meaning) throws IOException {
    assertEquals(
        meaning,
        last(
            read(Files.readAllBytes(Checkout.corpus("more/j1939-demo.dbc")), Optional.empty()),
            frames));
  }

  @Test
  void otherFilesMatchOnlyTheWholeIdentifier() throws IOException {
    assertEquals("", last(read(LEVEL.replace("100", "2364540158")), "0CF00400#00000000"));
  }

  @Test
  void theCorpusLoadsAndDamageNeverEndsInAFaultOfOurs() throws IOException {
    List<Path> files = new ArrayList<>(List.of(Checkout.corpus("more/cantools-long-names.dbc")));
    try (Stream<Path> others = Files.list(Checkout.corpus("dbc"))) {
      files.addAll(others.sorted().toList());
    }
    Dbc.read(files, Optional.empty(), problems::add);
    assertEquals(0, Problem.count(problems, Problem.Severity.WARNING), problems::toString);
    Random random = new Random(1);
    for (Path file : files) {
      byte[] whole = Files.readAllBytes(file);
      for (int round = 0; round < Fuzz.rounds(30); round++) {
        byte[] content = Arrays.copyOf(whole, Math.min(whole.length, 4000));
        for (int change = 0; change < 20; change++) {
          content[10 + random.nextInt(content.length - 10)] =
              content[random.nextInt(content.length)];
        }
        try {
          decode(
                  read(content, Optional.empty()),
                  "1F0#C006E00000000000 00000001#0201 00012331#FF1F000000")
              .forEach(DecodedFrame::text);
        } catch (IOException refused) {
          assertContains(refused.getMessage(), "no DBC file");
        }
      }
    }
  }
}
