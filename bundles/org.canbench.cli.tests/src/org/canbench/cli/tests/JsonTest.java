package org.canbench.cli.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.canbench.cli.CanbenchCommand;
import org.canbench.cli.terminal.Terminal;
import org.canbench.testing.Checkout;
import org.canbench.testing.Command;
import org.canbench.testing.EdsText;
import org.canbench.testing.MockInstrument;
import org.canbench.testing.ServedBus;
import org.canbench.transport.BusException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class JsonTest {
  /**
   * A command line, and after "=>" what its JSON must hold. @ stands for the examples, ~ for a
   * scratch folder, LOG for a trace, and PANEL for a bench.
   */
  private static final String SAMPLES =
      """
      adapters => "unusable":null,"buses":[
      adapters check SERVER SERVER --duration 20ms => "result":"passed","detail":"18 frames
      check @/genset => "files":2,"errors":0,"warnings":0,"problems":[]
      completion => "script":"#!/usr/bin/env bash
      config apply PANEL --yes --save ~ => "nodeId":5,"succeeded":true,"state":"applied"
      config backup panel ~/panel.dcf --bench PANEL => "nodeId":5,"file":
      config plan PANEL => "nodeId":5,"asWanted":false,"obstacles":[],"differences":[{"what":
      config store PANEL --node supply => "nodeId":1,"succeeded":true,"state":"stored"
      config verify PANEL => "exitStatus":1,"outcome":"failed"
      eds convert @/pdo-mapping/panel.eds ~/panel.xdd => "format":"XDD","losses":[
      eds diff @/pdo-mapping/panel.eds @/pdo-mapping/panel.dcf => "key":"ParameterValue","before":null,"after":
      eds info @/pdo-mapping/panel.dcf => "nodeId":5
      eds set @/pdo-mapping/panel.dcf 1017 ParameterValue=7 --out ~/a.dcf => "values":{"ParameterValue":"7"}
      firmware 5 @/pdo-mapping/panel.eds --eds ~/boot.eds --yes => "succeeded":true,"failure":null,"notes":[],"after":{"state":"running"
      lss assign @/lss-commissioning/rack.bench --node rippleB --yes => "serial":7002,"nodeId":16
      lss scan @/lss-commissioning/rack.bench => "serial":2100345,"nodeId":null
      nmt start 5 --bus sim:PANEL => "mode":"simulated","nodeId":5,"sent":"start"
      nmt state 5 --bus sim:PANEL --guard => "state":"pre-operational"
      pdo map ripple TPDO1 --bench PANEL --event 20ms --yes --save ~ => "state":"applied"
      pdo show ripple TPDO1 --bench PANEL => "id":400,"extended":false
      results @/../releng/compatibility/format-1 => "unitCount":1,"passedFirst":0
      run @/own-device --unit A1 --out ~ => "unit":"A1"
      safe @/own-device/axis.bench => "safeStates":[{"node":"drive","state":"confirmed"
      scan PANEL => "bus":"main","nodeId":16
      scpi METER *IDN? => "sent":"*IDN?","answer":"ACME,Mock 1,0042,1.0","block":null
      sdo read 1 1018:1 --type u32 --bus sim:PANEL => "type":"UNSIGNED32","size":4,"data":"C4010000","value":452
      sdo write 5 60FF -2 --eds @/own-device/drive.eds => "data":"FEFFFFFF","value":-2
      sim @/own-device/drive.eds --node-id 5 --serve 127.0.0.1:0 => "serving":["socketcand://127.0.0.1:
      trace analyze LOG => "bus":"main","id":"701","count":
      trace config LOG --node 5 --eds @/pdo-mapping/panel.eds --out ~/a.dcf => "nodeId":5,"file":
      trace convert LOG ~/a.asc => "frames":219
      trace decode LOG => "frame":4,"time":0.100246,"bus":"main","kind":"data","id":1537,"extended":false,"length":8,"data":"4018100100000000"
      trace info LOG => "frames":219
      trace record --bus sim:PANEL --duration 1s --count 1 => "id":1793,"extended":false,"length":1,"data":"00"}
      trace replay LOG --bus sim:PANEL => "sent":219
      trace signals LOG --bench PANEL => "signal":"ripple.inputVoltage","unit":"V","count":
      trace signals LOG --bench PANEL --signal ripple.inputVoltage => "signal":"ripple.inputVoltage","value":
      """;

  /** Its standard output is the channel to an editor. */
  private static final Set<String> WITHOUT_JSON = Set.of("lsp");

  @TempDir Path folder;

  static Stream<String> samples() {
    return SAMPLES.lines();
  }

  @BeforeEach
  void writeABootLoadersEds() throws IOException {
    Files.writeString(folder.resolve("boot.eds"), EdsText.of("1F50:1 domain wo", "1F51:1 u8 rw 1"));
  }

  private String[] wordsOf(String line) {
    Path root = Checkout.root();
    return Stream.of((line + " --json").split(" "))
        .map(
            word ->
                word.replace("PANEL", "@/pdo-mapping/panel.bench")
                    .replace("LOG", "@/../releng/compatibility/format-1/trace.log")
                    .replaceFirst("^~", "\0")
                    .replace("@", root.resolve("examples").toString())
                    .replace("\0", folder.toString()))
        .toArray(String[]::new);
  }

  /** Standard output must be one object, or one on each line. */
  private static List<JsonObject> objectsOf(Command command) {
    return (command.out().startsWith("{\n") ? Stream.of(command.out()) : command.out().lines())
        .map(text -> JsonParser.parseString(text).getAsJsonObject())
        .toList();
  }

  private static JsonObject resultOf(Command command) {
    List<JsonObject> objects = objectsOf(command);
    JsonObject result = objects.get(objects.size() - 1);
    assertEquals(command.status(), result.get("exitStatus").getAsInt());
    return result;
  }

  /** A server is told to stop before it starts, so that it ends once it has announced itself. */
  private static Command run(String... words) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    StringWriter err = new StringWriter();
    Terminal terminal = new Terminal(InputStream.nullInputStream(), out, new PrintWriter(err));
    if (words[0].equals("sim")) {
      terminal.interrupt();
    }
    int status = CanbenchCommand.execute(terminal, words);
    return new Command(status, out.toString(StandardCharsets.UTF_8), err.toString());
  }

  @Test
  void everyCommandHasASample() {
    List<String> commands = HelpTest.commandsBelow("").toList();
    assertTrue(commands.containsAll(List.of("run", "sdo read", "trace record")));
    assertEquals(
        List.of(),
        commands.stream()
            .filter(
                command -> commands.stream().noneMatch(other -> other.startsWith(command + " ")))
            .filter(command -> !WITHOUT_JSON.contains(command))
            .filter(command -> samples().noneMatch(sample -> sample.startsWith(command + " ")))
            .toList(),
        "Give these commands their fields with Terminal.report, and a line in SAMPLES");
  }

  @ParameterizedTest
  @MethodSource("samples")
  void aCommandReportsFieldsOfItsOwn(String sample) throws IOException, BusException {
    String[] parts = sample.split(" => ");
    Command command;
    try (MockInstrument meter = new MockInstrument();
        ServedBus bus = ServedBus.empty()) {
      command = run(wordsOf(parts[0].replace("METER", meter.uri()).replace("SERVER", bus.uri())));
    }
    JsonObject result = resultOf(command);
    assertTrue(result.get("error").isJsonNull(), command.err());
    List<JsonObject> objects = objectsOf(command);
    assertContains(objects.toString(), parts[1]);
    assertFalse(
        Set.of("exitStatus", "outcome", "error", "messages", "mode")
            .containsAll(objects.get(0).keySet()));
  }

  @Test
  void badUsageIsAnObjectToo() {
    JsonObject result = resultOf(run(wordsOf("sdo read 500 1000")));
    assertEquals("bad input", result.get("outcome").getAsString());
    assertContains(result.get("error").getAsString(), "500");
    assertEquals(2, resultOf(run("nonsense", "--json")).get("exitStatus").getAsInt());
    assertEquals(2, resultOf(run("lsp", "--json")).get("exitStatus").getAsInt());
  }

  @Test
  void aRefusalAndASilenceCanBeToldApart() {
    assertContains(
        resultOf(run(wordsOf("sdo read 5 5555 --bus sim:PANEL"))).toString(),
        "\"failure\":\"refused\",\"abortCode\":100794368,\"exitStatus\":3");
    assertContains(
        resultOf(run(wordsOf("sdo read 9 1000 --bus sim:PANEL"))).toString(),
        "\"failure\":\"silent\",\"abortCode\":null,\"exitStatus\":3");
  }

  @Test
  void anErrorInASequenceHasItsPlace() throws IOException {
    Path file = Files.writeString(folder.resolve("ö.seq"), "test \"a\" {\n  check nothing\n}\n");
    JsonObject result = resultOf(run(wordsOf("run ~/ö.seq --out ~/out")));
    JsonObject message = result.getAsJsonArray("messages").get(0).getAsJsonObject();
    assertEquals(
        List.of("error", file.toString(), "2", "9"),
        Stream.of("severity", "file", "line", "column")
            .map(message::get)
            .map(JsonElement::getAsString)
            .toList());
    assertContains(result.get("error").getAsString(), "nothing");
  }

  @Test
  void thePlanIsShownBeforeTheQuestion() {
    Command refused = Cli.type("n\n", wordsOf("config apply PANEL --save ~"));
    assertContains(refused.err().substring(0, refused.err().indexOf("[y/N]")), "TPDO1", " -> ");
    assertContains(resultOf(refused).get("error").getAsString(), "Nothing was written");
  }
}
