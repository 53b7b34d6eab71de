package org.canbench.model.file;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The code pages in which people save text, the most usual first. A file may have too few words for
 * statistics, so each page counts what would be odd in the languages that it serves.
 */
public enum CodePage {
  WESTERN("windows-1252", Letters.WESTERN),
  CENTRAL_EUROPEAN(
      "windows-1250", "ąćęłńóśźż áčďéěíňóřšťúůýž áäčďéíĺľňóôŕšťúýž áéíóöőúüű čćđšž ăâîşţ äöüß"),
  CYRILLIC("windows-1251", "а-яёіїєґў а-шђјљњћџ"),
  MAC_ROMAN("x-MacRoman", Letters.WESTERN),
  DOS("IBM850", Letters.WESTERN),
  TURKISH("windows-1254", "çğıİöşüâ"),
  JAPANESE("windows-31j", 0x8140, 0x9872),
  CHINESE("GBK", 0xA1A1, 0xD7F9),
  TRADITIONAL_CHINESE("Big5", 0xA140, 0xC67E),
  KOREAN("x-windows-949", 0xA1A1, 0xC8FE),
  GREEK("windows-1253", "ά-ία-ώ");

  private static final int SAMPLE = 20_000;
  private static final String SIGNS = "°µΩ±×€–—‘’“”„«»…²³©®\u00A0";

  /** One odd character is no reason to doubt the western page. */
  private static final int CLEAR_LEAD = 2;

  /** What is odd in any language, then Russian in the Greek page, and Czech in the western one. */
  private static final Pattern ODD =
      Pattern.compile(
          String.join(
              "|",
              "\\p{Ll}[\\p{Lu}&&[^A-ZΩ]]",
              "[\\p{Ll}&&[^a-zµ]]\\p{Lu}",
              "[\\p{IsLatin}&&[^a-zA-Z]]{4}",
              "[a-zA-Z][\\p{IsCyrillic}\\p{IsGreek}\\p{IsHan}\\p{IsHangul}&&[^Ωμ]]",
              "[\\p{IsCyrillic}\\p{IsGreek}\\p{IsHan}\\p{IsHangul}&&[^Ωμ]][a-zA-Z]",
              "\\p{L}[±×€‘“„«…²³°µ]\\p{L}",
              "[\\P{ASCII}&&\\P{L}&&\\H][\\P{ASCII}&&\\P{L}&&\\H]",
              "\\p{L}[±×€‘„]",
              "[²³…]\\p{L}",
              "ς\\p{L}|(?<!\\p{L})[α-ω]{5,}(?!\\p{L})",
              "è[aeiouyí]|ì\\p{L}|ø[ií]"));

  private final String charset;
  private final List<Pattern> strangeLetters;
  private final int firstCommon;
  private final int lastCommon;

  private static final class Letters {
    static final String WESTERN =
        "äöüß àâçéèêëîïôùûœ áéíñóúü¿¡ºª àèéìòù áàâãçéêíóôõúº åäöé æøåé áéíóúýþæðö àçèéíïòóú";
  }

  /** The text that a file has in one code page. */
  public record Reading(String charset, String text, long oddities) {
    public boolean isWestern() {
      return charset.equals(WESTERN.charset);
    }
  }

  /** Each word of {@code alphabets} has the letters of one language. */
  CodePage(String charset, String alphabets) {
    this.charset = charset;
    strangeLetters =
        Stream.of(alphabets.split(" "))
            .map(letters -> Pattern.compile("(?iu)[^\\p{ASCII}" + SIGNS + letters + "]"))
            .toList();
    firstCommon = 0;
    lastCommon = 0;
  }

  /** A page of two bytes has its everyday characters in one range of codes. */
  CodePage(String charset, int firstCommon, int lastCommon) {
    this.charset = charset;
    strangeLetters = List.of();
    this.firstCommon = firstCommon;
    this.lastCommon = lastCommon;
  }

  /** The different texts that the bytes may be, the likeliest first. Unicode has only one. */
  public static List<Reading> readingsOf(byte[] bytes) {
    TextFile file = TextFile.decode(bytes);
    Map<String, Reading> readings = new LinkedHashMap<>();
    if (!file.byteOrderMark() && file.isGuessed()) {
      Stream.of(values())
          .flatMap(page -> page.read(bytes).stream())
          .sorted(Comparator.comparingLong(Reading::oddities))
          .forEach(reading -> readings.putIfAbsent(reading.text, reading));
    }
    return readings.isEmpty()
        ? List.of(new Reading(file.charset().name(), file.text(), 0))
        : List.copyOf(readings.values());
  }

  /** For a file that may be saved again, so the page must give back every byte. */
  static Optional<Reading> likeliest(byte[] bytes) {
    Optional<Reading> western = WESTERN.read(bytes);
    // Latin-1 stands in where a byte is undefined in the western page.
    long doubt =
        western
            .map(Reading::oddities)
            .orElseGet(() -> WESTERN.odditiesOf(new String(bytes, StandardCharsets.ISO_8859_1)));
    if (doubt < CLEAR_LEAD) {
      return western;
    }
    return Stream.of(values())
        .flatMap(page -> page.read(bytes).stream())
        .filter(reading -> reading.oddities <= Math.min(doubt - CLEAR_LEAD, doubt / 2))
        .filter(reading -> !western.map(Reading::text).equals(Optional.of(reading.text)))
        .filter(
            reading ->
                Arrays.equals(reading.text.getBytes(Charset.forName(reading.charset)), bytes))
        .min(Comparator.comparingLong(Reading::oddities))
        .or(() -> western);
  }

  private Optional<Reading> read(byte[] bytes) {
    return Charset.isSupported(charset)
        ? TextFile.strictly(bytes, Charset.forName(charset))
            .map(text -> new Reading(charset, text, odditiesOf(text)))
        : Optional.empty();
  }

  private long odditiesOf(String text) {
    String all =
        text.lines()
            .filter(line -> line.chars().anyMatch(c -> c > 127))
            .limit(SAMPLE)
            .collect(Collectors.joining("\n"));
    String sample = all.substring(0, Math.min(all.length(), SAMPLE));
    long strange =
        strangeLetters.stream()
            .mapToLong(letters -> letters.matcher(sample).results().count())
            .min()
            .orElseGet(
                () -> 2 * sample.chars().filter(c -> c > 127 && !isCommon((char) c)).count());
    return strange + ODD.matcher(sample).results().count();
  }

  private boolean isCommon(char c) {
    byte[] bytes = String.valueOf(c).getBytes(Charset.forName(charset));
    int code = bytes.length == 2 ? (bytes[0] & 0xFF) << 8 | bytes[1] & 0xFF : 0;
    // GBK and the Korean page put their rare characters at second bytes below those of the range.
    return code >= firstCommon && code <= lastCommon && (code & 0xFF) >= (firstCommon & 0xFF);
  }
}
