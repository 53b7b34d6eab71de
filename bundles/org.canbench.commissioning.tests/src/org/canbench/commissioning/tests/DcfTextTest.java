package org.canbench.commissioning.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.HexFormat;
import org.canbench.commissioning.Dcf;
import org.canbench.model.Address;
import org.canbench.model.ObjectDictionary;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A backup must give a device the very bytes that it had. */
class DcfTextTest {
  private static final Address LABEL = Address.of(0x2000);

  @ParameterizedTest
  @CsvSource({
    "UTF-8, 3520E282AC, 5 €",
    "UTF-8, B043, °C",
    "UTF-8, C2B043, Â°C",
    "UTF-8, CEA9, Ω",
    "windows-1252, CEA9, Î©"
  })
  void aTextIsSavedSoThatItsBytesComeBack(String encoding, String hex, String text)
      throws IOException {
    Path path = Path.of("a.dcf");
    Charset charset = Charset.forName(encoding);
    Dcf dcf =
        Dcf.of(
            path, 5, "[2000]\nParameterName=Größe\nDataType=9\nAccessType=rw\n".getBytes(charset));
    assertTrue(dcf.set(LABEL, HexFormat.of().parseHex(hex)));
    assertContains(new String(dcf.content(), charset), "ParameterValue=" + text);
    ObjectDictionary saved = Dcf.of(path, 5, dcf.content()).dictionary();
    assertArrayEquals(
        HexFormat.of().parseHex(hex), saved.initialValue(saved.entry(LABEL).orElseThrow()));
  }
}
