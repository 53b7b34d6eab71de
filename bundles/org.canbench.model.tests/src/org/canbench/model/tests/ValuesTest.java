package org.canbench.model.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.math.BigDecimal;
import java.util.Optional;
import org.canbench.model.DataType;
import org.canbench.model.ValueText;
import org.canbench.testing.Frames;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ValuesTest {
  @ParameterizedTest
  @CsvSource({
    "REAL32, 21.8, 66 66 AE 41",
    "INTEGER16, -710, 3A FD",
    "INTEGER16, 990, DE 03",
    "INTEGER24, -4194304, 00 00 C0",
    "UNSIGNED32, 1702257011, 73 61 76 65",
    "UNSIGNED64, 18446744073709551615, FF FF FF FF FF FF FF FF",
    "INTEGER40, -1, FF FF FF FF FF"
  })
  void encodesAsTheManualsShow(DataType type, BigDecimal number, String hex) {
    assertArrayEquals(Frames.bytes(hex), type.encode(number));
    assertEquals(0, number.compareTo(type.decode(Frames.bytes(hex)).orElseThrow()));
  }

  @ParameterizedTest
  @CsvSource({
    "UNSIGNED8, 256",
    "UNSIGNED8, -1",
    "INTEGER8, 128",
    "INTEGER16, 1.5",
    "REAL32, 1e39",
    "BOOLEAN, 2"
  })
  void nothingIsCutToFit(DataType type, BigDecimal number) {
    assertThrows(IllegalArgumentException.class, () -> type.encode(number));
  }

  @ParameterizedTest
  @CsvSource({
    "010, UNSIGNED8, 8",
    "$NodeID + 0x200, UNSIGNED32, 517",
    "0x600+$NODEID, UNSIGNED32, 1541",
    "$NODEID, UNSIGNED8, 5",
    "1 2, TIME_OF_DAY, 4294967298",
    "0x80000000, INTEGER32, -2147483648",
    "0xFFFFFF, INTEGER24, -1",
    "0x07 # VAR, UNSIGNED8, 7",
    "0x41AE6666, REAL32, 21.8",
    "'1,5', REAL32, 1.5"
  })
  void readsTheNotationsOfAnEds(String text, DataType type, BigDecimal number) {
    assertEquals(0, number.compareTo(ValueText.number(text, type, 5).orElseThrow()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "0x", "09", "$NODEID+", "twelve", "--1"})
  void otherTextIsNoNumber(String text) {
    assertEquals(Optional.empty(), ValueText.number(text, DataType.UNSIGNED32, 1));
  }
}
