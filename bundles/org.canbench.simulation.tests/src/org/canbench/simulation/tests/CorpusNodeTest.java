package org.canbench.simulation.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import org.canbench.canopen.sdo.AbortCode;
import org.canbench.canopen.sdo.RemoteNode;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.ObjectDictionary;
import org.canbench.testing.Checkout;
import org.canbench.testing.Frames;
import org.junit.jupiter.api.Test;

/** Every vendor's file makes a node. */
class CorpusNodeTest {
  @Test
  void eachFileBootsServesItsEntriesAndRuns() throws IOException {
    int served = 0;
    for (File file : Checkout.corpus("eds").toFile().listFiles()) {
      if (file.getName().matches("(?i).*\\.(eds|dcf|xdd|xdc)")) {
        served += assertDoesNotThrow(() -> serve(Rig.read(file.toPath())), file.getName());
      }
    }
    assertTrue(served > 10_000, served + " entries");
  }

  private static int serve(ObjectDictionary dictionary) throws SdoException {
    Rig rig = new Rig(dictionary);
    rig.add(3);
    assertEquals(Frames.parse("703#00"), rig.wire.get(0));
    RemoteNode node = rig.remote(3);
    for (DictionaryEntry entry : dictionary.entries()) {
      if (!entry.isReadable()) {
        assertTrue(
            assertThrows(SdoException.class, () -> node.read(entry.address()))
                .is(AbortCode.WRITE_ONLY));
      } else if (entry.address().index() >= 0x2000 && !entry.valueText().isBlank()) {
        assertArrayEquals(
            dictionary.initialValue(entry), node.read(entry.address()), entry::toString);
      } else if (entry.address().index() != 0x1003 && entry.type().isNumber()) {
        assertEquals(entry.type().size(), node.read(entry.address()).length, entry::toString);
      }
    }
    rig.send("000#01 03");
    rig.send("080#");
    rig.run(1000);
    assertTrue(rig.send("000#81 03").contains(Frames.parse("703#00")));
    return dictionary.entries().size();
  }
}
