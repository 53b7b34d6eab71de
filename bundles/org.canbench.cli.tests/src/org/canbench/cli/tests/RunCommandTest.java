package org.canbench.cli.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathFactory;
import org.canbench.testing.Command;
import org.canbench.testing.Lab;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RunCommandTest {
  @TempDir Path folder;

  private Command run(String... words) {
    return Cli.run(
        Stream.concat(
                Stream.of("run", "--out", folder.resolve("out").toString()), Arrays.stream(words))
            .toArray(String[]::new));
  }

  private String output(String name) throws IOException {
    return Files.readString(folder.resolve("out").resolve(name));
  }

  private String junit(String path) throws Exception {
    return XPathFactory.newInstance()
        .newXPath()
        .evaluate(
            path,
            DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(folder.resolve("out/junit.xml").toFile()));
  }

  @Test
  void theExamplePassesAndWritesItsReports() throws Exception {
    Command run = run(Cli.EXAMPLE);
    assertEquals(0, run.status(), run.err());
    assertContains(
        run.out(),
        "Simulated run",
        "1.0000 kHz",
        "4.9 V .. 5.1 V   pass",
        "25.0000 kHz",
        "supply: safe state confirmed",
        "PASSED");
    assertEquals(
        "1 0 Ripple immunity",
        junit("concat(/*/@tests, ' ', /*/@failures, ' ', //testcase/@name)"));
    assertEquals(
        25,
        output("results.csv")
            .lines()
            .filter(
                row ->
                    row.matches(
                        ".*,output,[\\d.]+,[45]\\.\\d+,V,4\\.9,5\\.1,pass,simulated,[\\d.]+"))
            .count());
    assertContains(output("report.html"), "PASSED", "Simulated run", "amplitude = 5 V");
    assertFalse(output("report.html").matches("(?s).*(https?:|<script|<link).*"));
  }

  @Test
  void thePlotsShowTheCurvesBetweenTheirLimitsAndStandTogether() throws IOException {
    run(Cli.EXAMPLE);
    String[] parts = output("report.html").split("base64,");
    assertEquals(3, parts.length);
    assertFalse(parts[1].contains("<table"));
    for (String image : List.of(parts[1], parts[2])) {
      String lines = linesFromTheTop(image);
      assertTrue(lines.matches("L[wm]+L") && lines.contains("w") && lines.contains("m"), lines);
    }
  }

  /** L is a limit, w the wanted value and m the measured one. */
  private static String linesFromTheTop(String image) throws IOException {
    String encoded = image.split("\"")[0];
    BufferedImage plot =
        ImageIO.read(new ByteArrayInputStream(Base64.getDecoder().decode(encoded)));
    StringBuilder fromTop = new StringBuilder();
    for (int y = 0; y < plot.getHeight() * 0.75; y++) {
      for (int x = plot.getWidth() / 4; x < plot.getWidth() * 2 / 3; x++) {
        int rgb = plot.getRGB(x, y) & 0xFFFFFF;
        fromTop.append(rgb == 0xB3261E ? "L" : rgb == 0x1F5FA8 ? "m" : rgb == 0x000000 ? "w" : "");
      }
    }
    return fromTop.toString().replaceAll("(.)\\1+", "$1");
  }

  @Test
  void aHigherAmplitudeFailsAndTheOutputsStillGoOff() throws Exception {
    Command run = run(Cli.EXAMPLE, "--set", "amplitude=10V");
    assertEquals(1, run.status());
    assertContains(junit("//failure"), "at f = 7.47674 kHz, expected 4.9 V .. 5.1 V");
    assertContains(
        output("trace.log"),
        "610#2F23100140",
        "610#2F23100141",
        "601#2B1420000000",
        "581#4B2320000000");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          --set | amplitude=80V | error: amplitude=80V: 80 V is outside the range of amplitude
          --set | amplitude=10 | add a unit, as in 10V
          --set | amplitude=2,5V | such as 2.5 V
          --set | amplitude=1kHz | expected a voltage
          --set | amp=1V | no test has the parameter 'amp'; there are: dc, amplitude
          --test | Ripple | there is no test 'Ripple'; there are: Ripple immunity
          missing.seq | missing.seq | missing.seq: error: no such file or folder
          --colour | red | Unknown option
          """)
  void badInputRunsNothing(String option, String value, String message) {
    Command run = run(Cli.EXAMPLE, option, value);
    assertEquals(2, run.status());
    assertContains(run.err(), message);
    assertFalse(Files.exists(folder.resolve("out")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ripple.amplitude = = 1",
        "riple.outputOn()",
        "ripple.frequency = 5 V",
        "ripple.amplitude = 80 V"
      })
  void runAndCheckAgreeOnAFault(String statement) throws IOException {
    String file = new Lab(folder).sequence("supply.start()\n" + statement).toString();
    Command check = Cli.run("check", file);
    assertEquals(1, check.status());
    assertTrue(check.out().matches(".*test\\.seq:4:\\d+: error: .*\\R"), check.out());
    assertEquals(new Command(2, "", check.out() + "Nothing was sent.\n"), run(file));
  }

  @Test
  void anUnconfirmedSafeStateIsTheLoudestLine() throws Exception {
    Lab lab = new Lab(folder);
    lab.extendBench("simulate ripple.remote = false");
    Command run = run(lab.sequence("ripple.outputOn()").toString());
    assertEquals(3, run.status());
    assertTrue(
        run.err().matches("(?s).*!!!\\RSAFE STATE NOT CONFIRMED: ripple[^\n]*\\R!+\\R"), run.err());
    assertContains(output("report.html"), "<body>\n<p class=\"alarm\">SAFE STATE NOT CONFIRMED");
    assertContains(junit("//error/@message"), "SAFE STATE NOT CONFIRMED");
  }

  @Test
  void usersTextStaysText() throws Exception {
    String title = "=1+1,\"<b>&\u0001";
    run(
        Files.writeString(
                folder.resolve("a.seq"),
                "test \"" + title.replace("\"", "\\\"") + "\" { check \"@<i>\": -1 > 0 }")
            .toString());
    assertEquals("=1+1,\"<b>&\uFFFD", junit("//testcase/@name"));
    assertFalse(output("report.html").contains("<b>") || output("report.html").contains("<i>"));
    assertContains(output("results.csv"), ",\"'=1+1,\"\"<b>&\u0001\",'@<i>,0.000,-1,,0,,fail");
  }

  @Test
  void anUnwritableFolderIsFoundBeforeTheRun() throws IOException {
    Files.writeString(folder.resolve("out"), "mine");
    Command run = run(Cli.EXAMPLE);
    assertEquals(2, run.status());
    assertContains(run.err(), "a file is in the way", "Nothing was sent.");
  }

  @Test
  void wiresharkUnderstandsTheTrace() throws Exception {
    Command.requirePeer("tshark", "tshark", "--version");
    run(Cli.EXAMPLE);
    Command peer =
        Command.run(
            "tshark",
            "-r",
            folder.resolve("out/trace.log").toString(),
            "-d",
            "can.subdissector,canopen",
            "-Y",
            "canopen.sdo.ccs == 1",
            "-T",
            "fields",
            "-E",
            "separator=,",
            "-e",
            "canopen.node_id",
            "-e",
            "canopen.sdo.main_idx",
            "-e",
            "canopen.sdo.sub_idx",
            "-e",
            "canopen.sdo.data.bytes");
    assertContains(
        peer.out().replace(":", ""),
        "01,0x2010,0x00,90010000",
        "01,0x2014,0x00,01000000",
        "10,0x5052,0x00,0000a040",
        "10,0x1023,0x01,41000000");
  }

  @Test
  void pythonCanReadsEveryFrameOfTheTrace() throws Exception {
    Command.requirePeer("python3-can", "/usr/bin/python3", "-c", "import can");
    run(Cli.EXAMPLE);
    Command peer =
        Command.run(
            "/usr/bin/python3",
            "-c",
            "import can, sys\n"
                + "for m in can.LogReader(sys.argv[1]): print('(%.6f) %s %03X#%s' % (m.timestamp,"
                + " m.channel, m.arbitration_id, m.data.hex().upper()))",
            folder.resolve("out/trace.log").toString());
    assertEquals(output("trace.log"), peer.out());
  }
}
