package org.canbench.model.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.HexFormat;
import java.util.List;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.Pdo;
import org.canbench.model.PdoRemapping;
import org.junit.jupiter.api.Test;

class PdoRemappingTest {
  private static final Pdo RPDO2 = new Pdo(false, 1);

  private static List<String> text(PdoRemapping remapping) {
    return remapping.writes().stream()
        .map(write -> write.address() + "=" + HexFormat.of().formatHex(write.data()))
        .toList();
  }

  @Test
  void theOrderDoesNotDependOnTheOrderOfTheCalls() {
    assertEquals(
        List.of(
            "0x1401:1=05030080",
            "0x1401:2=01",
            "0x1601:0=00",
            "0x1601:1=10004060",
            "0x1601:0=01",
            "0x1401:1=06030000"),
        text(
            new PdoRemapping(RPDO2)
                .set(RPDO2.communication(1), DataType.UNSIGNED32.bytesOf(0x306))
                .set(RPDO2.mapping(1), DataType.UNSIGNED32.bytesOf(0x60400010))
                .set(RPDO2.mapping(0), new byte[] {1})
                .set(RPDO2.communication(2), new byte[] {1})
                .invalidate(0x305)));
  }

  @Test
  void anEmptyMappingAndAnInvalidIdentifierAreWrittenOnce() {
    assertEquals(
        List.of("0x1401:1=05030080", "0x1601:0=00"),
        text(
            new PdoRemapping(RPDO2)
                .invalidate(0x305)
                .set(RPDO2.communication(1), DataType.UNSIGNED32.bytesOf(0x80000305L))
                .set(RPDO2.mapping(0), new byte[1])));
  }

  @Test
  void anEntryOfAnotherPdoIsRefused() {
    assertThrows(
        IllegalArgumentException.class,
        () -> new PdoRemapping(RPDO2).set(new Address(0x1400, 2), new byte[1]));
  }
}
