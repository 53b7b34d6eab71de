package org.canbench.cli.lsp;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import java.net.URI;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.canbench.lang.ide.Draft;
import org.canbench.lang.ide.EditorServices;
import org.eclipse.lsp4j.Diagnostic;
import org.eclipse.lsp4j.DiagnosticSeverity;
import org.eclipse.lsp4j.PublishDiagnosticsParams;
import org.eclipse.lsp4j.services.LanguageClient;

/** The texts that the editor has open. It publishes their problems after each change. */
final class OpenTexts {
  private static final int PAUSE_MILLIS = 100;

  private final EditorServices services;
  private final Map<Path, String> texts = new ConcurrentHashMap<>();
  private final Map<Path, String> uris = new ConcurrentHashMap<>();
  private final ScheduledExecutorService checker =
      Executors.newSingleThreadScheduledExecutor(
          new ThreadFactoryBuilder().setDaemon(true).build());
  private Future<?> pending = CompletableFuture.completedFuture(null);
  private LanguageClient client;

  OpenTexts(EditorServices services) {
    this.services = services;
  }

  void connect(LanguageClient editor) {
    client = editor;
  }

  void close() {
    checker.shutdownNow();
  }

  /** A document that was never saved gets a name in the working folder. */
  static Path pathOf(String uri) {
    URI parsed = URI.create(uri.replace(" ", "%20"));
    return ("file".equals(parsed.getScheme())
            ? Path.of(URI.create(parsed.toASCIIString()))
            : Path.of(uri.replaceAll("\\W", "_") + ".seq"))
        .toAbsolutePath()
        .normalize();
  }

  String uriOf(Path file) {
    return uris.getOrDefault(file, file.toUri().toString());
  }

  Map<Path, String> snapshot() {
    return new HashMap<>(texts);
  }

  void add(String uri, String text) {
    uris.put(pathOf(uri), uri);
    change(uri, text);
  }

  void change(String uri, String text) {
    texts.put(pathOf(uri), text);
    checkAll();
  }

  void remove(String uri) {
    texts.remove(pathOf(uri));
    checker.execute(() -> client.publishDiagnostics(new PublishDiagnosticsParams(uri, List.of())));
    checkAll();
  }

  /** Any open file may import the one that has changed. */
  void checkAll() {
    pending.cancel(false);
    pending =
        checker.schedule(
            () -> {
              Map<Path, String> now = Map.copyOf(texts);
              now.keySet()
                  .forEach(
                      file ->
                          client.publishDiagnostics(
                              new PublishDiagnosticsParams(
                                  uriOf(file), diagnosticsOf(new Draft(file, now)))));
            },
            PAUSE_MILLIS,
            TimeUnit.MILLISECONDS);
  }

  private List<Diagnostic> diagnosticsOf(Draft draft) {
    Positions positions = new Positions(draft.text());
    return services.language().problemsIn(draft.file(), draft.edited()).stream()
        .map(
            problem ->
                new Diagnostic(
                    positions.of(problem),
                    problem.message(),
                    problem.isError() ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
                    "canbench"))
        .toList();
  }
}
