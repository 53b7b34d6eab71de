package org.canbench.model.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.HexFormat;
import java.util.List;
import org.canbench.model.DataType;
import org.canbench.model.TypedValue;
import org.canbench.model.ValueText;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextTest {
  @ParameterizedTest
  @CsvSource({
    "VISIBLE_STRING, 5 €, 3520E282AC",
    "VISIBLE_STRING, 20 °C, 323020B043",
    "VISIBLE_STRING, °Ω, C2B0CEA9",
    "VISIBLE_STRING, 😀, F09F9880",
    "UNICODE_STRING, AĀ€, 41000001AC20"
  })
  void aTextReachesTheBusAndComesBack(DataType type, String text, String hex) {
    byte[] bytes = HexFormat.of().parseHex(hex);
    assertArrayEquals(bytes, TypedValue.parse(text, type, 1));
    assertArrayEquals(bytes, ValueText.bytes(text, type, 1).orElseThrow());
    assertEquals(text, TypedValue.format(bytes, type));
    assertEquals(text, type.decodeText(HexFormat.of().parseHex(hex + "0000FFFF")));
  }

  @Test
  void utf8WithinLatin1IsShownAsMeantAndHasAReadingThatGivesItsBytes() {
    assertEquals(
        List.of("°C", "Â°C"),
        DataType.VISIBLE_STRING.readingsOf(HexFormat.of().parseHex("C2B043")));
  }

  @Test
  void halfACharacterIsRefused() {
    assertThrows(
        IllegalArgumentException.class,
        () -> TypedValue.parse("\uD83D", DataType.VISIBLE_STRING, 1));
  }
}
