package org.canbench.transport.adapters.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.sun.jna.Function;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.canbench.testing.Checkout;
import org.canbench.testing.Command;
import org.canbench.transport.adapters.DriverSearch;
import org.canbench.transport.adapters.OperatingSystem;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/**
 * For tests against the doubles of the vendors' libraries, whose structures are laid out by the C
 * compiler. No test may leave a handle open, or make a call that a real driver would mind.
 */
abstract class Doubles {
  static final OperatingSystem SYSTEM =
      Platform.isWindows() ? OperatingSystem.WINDOWS : OperatingSystem.LINUX;

  private static Path folder;
  private static Function say;

  static Path folder() {
    return folder;
  }

  static DriverSearch drivers() {
    return new DriverSearch(SYSTEM, List.of(folder.toFile()));
  }

  /** Gives commands of releng/peers/drivers/bus.c, and returns the answer to the last. */
  static String say(String... commands) {
    String answer = "";
    for (String command : commands) {
      answer = say.invokeString(new String[] {command}, false);
    }
    return answer;
  }

  @BeforeEach
  void resetTheDoubles() throws IOException, InterruptedException {
    if (say == null) {
      // Under Wine there is no compiler, and the script names the doubles that it has built.
      Optional<Path> built =
          Optional.ofNullable(System.getProperty("canbench.doubles")).map(Path::of);
      folder = built.isPresent() ? built.get() : build();
      say =
          NativeLibrary.getInstance(folder.resolve(System.mapLibraryName("can_bus")).toString())
              .getFunction("bus_say");
    }
    say("reset");
  }

  private static Path build() throws IOException, InterruptedException {
    Command.requirePeer("gcc", "gcc", "--version");
    Path target = Checkout.root().resolve(".build/drivers").toAbsolutePath();
    Command build = Command.run(Checkout.peer("drivers/build"), target.toString());
    assertEquals(0, build.status(), build.err());
    return target;
  }

  @AfterEach
  void everythingIsClosedAndNothingWasMisused() {
    if (say != null) {
      assertEquals("", say("misuse"));
      assertEquals("0", say("handles"), "open handles");
    }
  }
}
