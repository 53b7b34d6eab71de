package org.canbench.acceptance;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Speaks to {@code canbench lsp} byte by byte, without the library that the server uses. */
class LanguageServerTest {
  private static final String TEXT =
      """
      import "lab.bench"
      test "😀 Größe" {
      let level = 5.0 V
        supply.voltage = level
        print "😀", supply.actualVoltag
        print supply.object 0x2020
      }
      """;

  @TempDir Path folder;
  private Process server;
  private String document;
  private int lastId;

  @BeforeEach
  void start() throws IOException {
    Path project = Files.createDirectory(folder.resolve("my tests"));
    Files.copy(Shell.EXAMPLE.resolve("lab.bench"), project.resolve("lab.bench"));
    document = "'textDocument':{'uri':'" + project.resolve("a.seq").toUri() + "'";
    ProcessBuilder builder = new ProcessBuilder(Shell.HOME + "/canbench", "lsp", "--stdio");
    builder.environment().put("CANBENCH_JAVA_OPTIONS", "-Duser.home=" + folder);
    server = builder.redirectError(folder.resolve("errors.txt").toFile()).start();
    assertHas(ask("initialize", "'capabilities':{}"), "completionProvider");
    tell("initialized", "");
    tell(
        "textDocument/didOpen",
        document + ",'languageId':'canbench','version':1,'text':" + new JsonPrimitive(TEXT) + "}");
  }

  @AfterEach
  void stop() {
    server.destroyForcibly();
  }

  private void send(String members) throws IOException {
    byte[] body =
        JsonParser.parseString("{'jsonrpc':'2.0'," + members + "}")
            .toString()
            .getBytes(StandardCharsets.UTF_8);
    server
        .getOutputStream()
        .write(("Content-Length: " + body.length + "\r\n\r\n").getBytes(StandardCharsets.UTF_8));
    server.getOutputStream().write(body);
    server.getOutputStream().flush();
  }

  private void tell(String method, String parameters) throws IOException {
    send("'method':'" + method + "','params':{" + parameters + "}");
  }

  private JsonObject next(Predicate<JsonObject> wanted) throws IOException {
    InputStream input = server.getInputStream();
    while (true) {
      StringBuilder header = new StringBuilder();
      while (header.indexOf("\r\n\r\n") < 0) {
        int read = input.read();
        assertTrue(read >= 0, Files.readString(folder.resolve("errors.txt")));
        header.append((char) read);
      }
      assertTrue(header.indexOf("Content-Length: ") == 0, header::toString);
      byte[] body = input.readNBytes(Integer.parseInt(header.toString().replaceAll("\\D", "")));
      JsonObject message =
          JsonParser.parseString(new String(body, StandardCharsets.UTF_8)).getAsJsonObject();
      if (wanted.test(message)) {
        return message;
      }
    }
  }

  private JsonObject ask(String method, String parameters) throws IOException {
    send("'id':" + ++lastId + ",'method':'" + method + "','params':{" + parameters + "}");
    return next(message -> message.has("id") && message.get("id").getAsInt() == lastId);
  }

  private JsonObject askAt(String method, int line, int column, String more) throws IOException {
    return ask(
        "textDocument/" + method,
        document + "},'position':{'line':" + line + ",'character':" + column + "}" + more);
  }

  private JsonElement diagnostics() throws IOException {
    return next(message -> message.has("method")).getAsJsonObject("params").get("diagnostics");
  }

  private static void assertHas(JsonElement answer, String... parts) {
    for (String part : parts) {
      assertTrue(answer.toString().contains(part.replace('`', '"')), answer + " lacks " + part);
    }
  }

  @Test
  void marksAMistakeOffersItsFixAndClearsIt() throws IOException {
    JsonElement problems = diagnostics();
    // Columns count UTF-16 units, and the emoji has two.
    assertHas(problems, "did you mean 'actualVoltage'", "`start`:{`line`:4,`character`:21}");
    JsonElement range = problems.getAsJsonArray().get(0).getAsJsonObject().get("range");
    assertHas(
        ask(
            "textDocument/codeAction",
            document + "},'range':" + range + ",'context':{'diagnostics':" + problems + "}"),
        "`newText`:`actualVoltage`");
    tell(
        "textDocument/didChange",
        document
            + ",'version':2},'contentChanges':[{'text':"
            + new JsonPrimitive(TEXT.replace("Voltag", "Voltage"))
            + "}]");
    assertEquals("[]", diagnostics().toString());
  }

  @Test
  void answersEachKindOfRequestAndTakesItsLeave() throws Exception {
    assertHas(askAt("completion", 3, 9, ""), "`label`:`actualVoltage`", "`label`:`start");
    String typedPoint = ",'context':{'triggerKind':2,'triggerCharacter':'.'}";
    assertHas(askAt("completion", 3, 9, typedPoint), "`label`:`actualVoltage`");
    assertHas(askAt("completion", 2, 14, typedPoint), "`result`:[]");
    assertHas(askAt("hover", 3, 11, ""), "0x2010");
    assertHas(askAt("definition", 3, 4, ""), "my%20tests/lab.bench");
    assertHas(askAt("definition", 5, 24, ""), ".canbench/library/topcon.eds");
    assertEquals(
        2,
        askAt("references", 2, 5, ",'context':{'includeDeclaration':true}")
            .getAsJsonArray("result")
            .size());
    assertHas(askAt("rename", 3, 4, ",'newName':'source'"), "lab.bench", "a.seq", "`source`");
    assertHas(askAt("rename", 3, 4, ",'newName':'not a name'"), "`error`");
    assertHas(ask("textDocument/documentSymbol", document + "}"), "😀 Größe");
    assertHas(ask("textDocument/foldingRange", document + "}"), "`startLine`:1");
    assertHas(
        ask("textDocument/formatting", document + "},'options':{'tabSize':2}"), "`newText`:`");
    assertHas(ask("textDocument/semanticTokens/full", document + "}"), "`data`:[0,0,6,0,0,");
    send("'id':0,'method':'shutdown'");
    assertHas(next(message -> message.has("id")), "`result`:null");
    send("'method':'exit'");
    assertEquals(0, server.waitFor());
    assertEquals("", Files.readString(folder.resolve("errors.txt")));
  }
}
