package org.canbench.transport.adapters.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.canbench.testing.Checkout;
import org.canbench.testing.Command;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;
import org.canbench.transport.adapters.DriverSearch;
import org.canbench.transport.adapters.KvaserAdapter;
import org.canbench.transport.live.BusUri;
import org.canbench.transport.live.Link;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A CANlib that lacks the function which reads the data bit rate back. */
class SparseCanlibTest extends Doubles {
  @Test
  void stillOpensAChannel(@TempDir Path sparse)
      throws IOException, InterruptedException, BusException {
    Command build =
        Command.run(
            "gcc",
            "-shared",
            "-fPIC",
            "-Wl,-Bsymbolic,-rpath," + folder(),
            "-DcanGetBusParamsFd=absent",
            "-o",
            sparse.resolve("libcanlib.so").toString(),
            Checkout.peer("drivers/kvaser.c"),
            "-L" + folder(),
            "-lcan_bus");
    assertEquals(0, build.status(), build.err());
    KvaserAdapter adapter = new KvaserAdapter(new DriverSearch(SYSTEM, List.of(sparse.toFile())));
    try (Link link =
        adapter
            .prepare(BusUri.parse("kvaser:0"), "can0", BusSettings.fd(500_000, 2_000_000))
            .open()) {
      assertTrue(link.carriesFdFrames());
      assertEquals("500000@800 2000000@800", say("settings 0"));
    }
  }
}
