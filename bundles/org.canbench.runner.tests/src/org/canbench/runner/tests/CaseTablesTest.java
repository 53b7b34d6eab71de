package org.canbench.runner.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.canbench.lang.validation.Cases;
import org.canbench.model.file.Problem;
import org.canbench.testing.Lab;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tables of cases as spreadsheets save them. In the tables, ¶ ends a line and → is a tab. */
class CaseTablesTest {
  private static final String PARAMETERS =
      "n: rpm = 0 rpm, part: % = 0 %, on: boolean = false, heat: °C = 0 °C, r: Ω = 0 Ω, label: text"
          + " = \"\"";

  @TempDir Path folder;
  private final List<Problem> problems = new ArrayList<>();

  private List<Cases.Case> read(String table, String charset) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("a.seq"), "test \"t\" (" + PARAMETERS + ") cases \"t.csv\" {}");
    Files.write(
        folder.resolve("t.csv"), table.replace("¶", "\r\n").replace('→', '\t').getBytes(charset));
    return Cases.of(Lab.LANGUAGE.load(file).tests().get(0), problems::add);
  }

  private static String valuesOf(List<Cases.Case> cases) {
    return cases.stream()
        .flatMap(
            row ->
                row.values().entrySet().stream()
                    .sorted(Comparator.comparing(entry -> entry.getKey().getName())))
        .map(entry -> entry.getValue().toString().replace(" rpm", ""))
        .collect(Collectors.joining(" / "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          case;n [rpm]¶a;36,5¶b;1.200 # 36.5 / 1200
          case;n [rpm]¶a;1.200¶b;36.5 # 1.2 / 36.5
          n [rpm];part¶1.200;2,5% # 1200 / 2.5 %
          n [rpm];part¶1.200;2,5 %¶0.5;1 % # 1.2 / 2.5 % / 0.5 / 1 %
          case;n [rpm]¶a;1.200¶b;-12.345,6 # 1200 / -12345.6
          case;n [rpm]¶a;1 200,5¶b;2\u00A0000¶c;\u22123\u202F000¶d;1,250 # 1200.5 / 2000 / -3000 / 1.25
          case;n [rpm]¶a;1'200¶b;2’000¶c;1.250 # 1200 / 2000 / 1.25
          case;n [rpm]¶a;0.250¶b;1,20E+03¶c;0x1F¶d;1_000 # 0.25 / 1200 / 31 / 1000
          case,n [rpm]¶a,1.250 # 1.25
          case,n [rpm]¶a,"1,200"¶b,0.5¶c,"1,23,456" # 1200 / 0.5 / 123456
          case,n [rpm]¶a,"1,200"¶b,800 # 1200 / 800
          case,n [rpm]¶a,"36,5"¶b,1.200 # 36.5 / 1200
          case→n [rpm]¶a;b→1,200¶c→2.5 # 1200 / 2.5
          n [rpm]¶36,5¶1.200 # 36.5 / 1200
          sep=:¶case:n¶a:1,5 rpm # 1.5
          "sep=,"¶case,n¶a;b,1.5 rpm # 1.5
          Speeds, March;;¶;;¶;case;n [rpm]¶;a;1,5 # 1.5
          case;part¶a;12,5\u00A0%¶b;%7 # 12.5 % / 7 %
          on¶WAHR¶FALSCH¶Vrai¶ЛОЖЬ¶YANLIŞ¶1¶0 # true / false / true / false / false / true / false
          """)
  void readsWithoutComplaint(String table, String values) throws IOException {
    assertEquals(values, valuesOf(read(table, "UTF-8")));
    assertEquals(List.of(), problems);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          case;n [rpm]¶a;1.000 # 1 # 2:3: warning: '1.000' is ambiguous: it may be 1 or 1000, and is read as 1. Write 1000 or 1.0000
          case→n [rpm]¶¶a→1,200¶b→2,500 # 1.2 / 2.5 # 3:3: warning: '1,200' is ambiguous
          case;n [rpm]¶a;1,5¶b;2.5¶"c;¶d";1.200 # 1.5 / 2.5 / 1.2 # 5:4: warning: '1.200' is ambiguous
          case,n [rpm]¶a,"1,200" # `` # 2:3: error: '1,200' is ambiguous: it may be 1.2 or 1200. Write 1200 or 1,2000
          case;n [rpm]¶a;01.05.2024 # `` # 2:3: error: '01.05.2024' is no number
          case;n [rpm]¶a;12 34 # `` # 2:3: error: '12 34' is no number
          case;on¶a;vielleicht # `` # 2:3: error: on = vielleicht: expected
          a;5¶case;n [rpm]¶b;6 # 6 # 1:1: warning: this row stands above the heading
          case;;n [rpm]¶a;5;6 # `` # 2:3: error: this row has more cells
          """)
  void saysWhatIsInDoubt(String table, String values, String complaint) throws IOException {
    assertEquals(values, valuesOf(read(table, "UTF-8")));
    assertEquals(1, problems.size(), problems::toString);
    assertContains(problems.get(0).toString(), "t.csv:" + complaint);
  }

  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          windows-1252, Größe, °C
          windows-1252, très élevé, °C
          windows-1252, tensión pequeña, °C
          windows-1252, høj spænding, °C
          windows-1252, 5 µs – Überlast ±2, °C
          windows-1250, obciążenie małe, °C
          windows-1250, nízké napětí, °C
          windows-1250, přetížení, °C
          windows-1251, Низкое напряжение, °C
          windows-1251, перегрузка, °C
          windows-1253, Χαμηλή τάση, °C
          windows-1254, aşırı yük, °C
          x-MacRoman, Größe, °C
          x-MacRoman, très élevé, degC
          x-MacRoman, Überlast für Prüfung, degC
          IBM850, Größe für Prüfung, °C
          Shift_JIS, 低電圧, ℃
          Shift_JIS, 表示テスト, degC
          GBK, 额定电压, ℃
          GBK, 低速测试, degC
          Big5, 額定電壓, ℃
          x-UTF-16LE-BOM, 低電圧 Größe, °C
          UTF-16BE, Größe, °C
          """)
  void findsTheEncoding(String charset, String name, String unit) throws IOException {
    List<Cases.Case> cases = read("case→heat [" + unit + "]¶" + name + "→21,5¶", charset);
    assertEquals(List.of(), problems);
    assertEquals(name + " 21.5 °C", cases.get(0).name() + " " + valuesOf(cases));
  }

  @Test
  void takesTenThousandCasesAndNoMore() throws IOException {
    assertEquals(10_000, read("n [rpm]¶" + "1¶".repeat(10_000), "UTF-8").size());
    assertEquals(List.of(), read("n [rpm]¶" + "1¶".repeat(1_000_000), "UTF-8"));
    assertContains(problems.toString(), "t.csv:10002:1: error: a table may have 10,000 cases");
  }

  @Test
  void aUnitTellsTheEncoding() throws IOException {
    assertEquals("4700 Ω", valuesOf(read("case;r¶a;4,7 kΩ", "x-MacRoman")));
    assertEquals(List.of(), problems);
  }

  @Test
  void aTextThatFitsTwoEncodingsIsQueried() throws IOException {
    assertEquals("très", valuesOf(read("case;label¶a;très", "windows-1252")));
    assertContains(
        problems.toString(),
        "t.csv:2:3: warning: the encoding is ambiguous",
        "'trčs' (windows-1250)");
  }
}
