package org.canbench.cli.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.canbench.testing.Command;
import org.canbench.testing.Fuzz;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The small parsers, reached as users reach them. Each refuses or copes, and none breaks. */
class DamagedInputTest {
  private static final String DBC =
      """
      BO_ 389 Motor: 8 X
       SG_ page M : 0|8@1+ (1,0) [0|0] "" X
       SG_ speed m1 : 15|16@0- (0.5,-40) [0|100] "rpm" X
       SG_ heat : 32|32@1+ (1,0) [0|0] "K" X
      VAL_ 389 page 1 "one" 2 "two" ;
      SIG_VALTYPE_ 389 heat : 1;
      """;
  private static final String CASES = "case;level [V];count\nlow;1,5;2\n\"a;b\";20 mV;3\n";

  @TempDir Path folder;

  private String write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text).toString();
  }

  /** A command with one place for the input. */
  private interface Use {
    Command with(String input) throws IOException;
  }

  private static void tryDamaged(String good, int rounds, Use use) throws IOException {
    Command clean = use.with(good);
    assertEquals(0, clean.status(), clean.err());
    Random random = new Random(good.length());
    for (int round = 0; round < Fuzz.rounds(rounds); round++) {
      String input = Fuzz.damage(good, random);
      Command command = use.with(input);
      assertFalse(
          command.status() > 3
              || (command.out() + command.err()).matches("(?s).*(Canbench itself|Exception).*"),
          () -> input + "\n" + command.out() + command.err());
    }
  }

  @Test
  void aDbcFileAndAFilter() throws IOException {
    String trace = write("a.log", "(1.0) can0 185#0112340000008040\n(2.0) can0 185#01\n");
    tryDamaged(DBC, 40, text -> Cli.run("trace", "decode", trace, "--dbc", write("a.dbc", text)));
    String dbc = write("a.dbc", DBC);
    tryDamaged(
        "(id=181..1FF or node=5) not time>2.5 speed>1rpm or object=1018:4 latency<10ms \"a\"",
        40,
        text -> Cli.run("trace", "decode", trace, "--dbc", dbc, "--filter=" + text));
  }

  @Test
  void aTableAndAParameter() throws IOException {
    String out = folder.resolve("out").toString();
    String table =
        write("a.seq", "test \"t\" (level: V, count: number) cases \"t.csv\" { print level }");
    tryDamaged(
        CASES,
        10,
        text -> {
          write("t.csv", text);
          return Cli.run("run", table, "--out", out);
        });
    String plain = write("b.seq", "test \"t\" (rate: V per s) { print rate }");
    tryDamaged(
        "rate=-1.5e3 mV per s", 10, text -> Cli.run("run", plain, "--out", out, "--set", text));
  }

  @Test
  void aFault() throws IOException {
    tryDamaged(
        "delay=200ms id=585 every=10 count=3 at=2s for=5s",
        10,
        text ->
            Cli.run(
                "run",
                write(
                    "a.seq",
                    "bench B { bus main 500 kbit/s; node n: TopCon id 1 on main }\n"
                        + "test \"t\" { inject(n, \""
                        + text
                        + "\"); wait 3 s }"),
                "--out",
                folder.resolve("out").toString()));
  }
}
