package org.canbench.testing;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** Finds the sources under test, and the corpus of real files beside them. */
public final class Checkout {
  private Checkout() {}

  public static Path root() {
    return Path.of(System.getProperty("canbench.checkout"));
  }

  /** A script or source file of another program that the tests talk to. */
  public static String peer(String name) {
    return root().resolve("releng/peers").resolve(name).toString();
  }

  /** Skips the test where the corpus is absent, except under CI. */
  public static Path corpus(String name) {
    Path corpus = root().resolveSibling("shared").resolve("corpus");
    require(Files.isDirectory(corpus), "the corpus is not at " + corpus);
    return corpus.resolve(name);
  }

  /** Under CI a missing prerequisite is a failure, so that no test can drop out unnoticed. */
  public static void require(boolean present, String complaint) {
    if (!present) {
      if (!System.getenv().getOrDefault("CI", "").isEmpty()) {
        fail(complaint);
      }
      System.err.println("SKIPPED: " + complaint);
    }
    assumeTrue(present, complaint);
  }
}
