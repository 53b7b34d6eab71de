package org.canbench.cli.lsp;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.canbench.lang.ide.EditorServices;
import org.eclipse.lsp4j.CompletionOptions;
import org.eclipse.lsp4j.DidChangeConfigurationParams;
import org.eclipse.lsp4j.DidChangeWatchedFilesParams;
import org.eclipse.lsp4j.InitializeParams;
import org.eclipse.lsp4j.InitializeResult;
import org.eclipse.lsp4j.SemanticTokensLegend;
import org.eclipse.lsp4j.SemanticTokensWithRegistrationOptions;
import org.eclipse.lsp4j.ServerCapabilities;
import org.eclipse.lsp4j.ServerInfo;
import org.eclipse.lsp4j.SetTraceParams;
import org.eclipse.lsp4j.TextDocumentSyncKind;
import org.eclipse.lsp4j.TextDocumentSyncOptions;
import org.eclipse.lsp4j.jsonrpc.Launcher;
import org.eclipse.lsp4j.launch.LSPLauncher;
import org.eclipse.lsp4j.services.LanguageClient;
import org.eclipse.lsp4j.services.LanguageServer;
import org.eclipse.lsp4j.services.TextDocumentService;
import org.eclipse.lsp4j.services.WorkspaceService;

/** The life of a language server. */
public final class Server implements LanguageServer, WorkspaceService {
  private final OpenTexts open;
  private final Documents documents;
  private final CompletableFuture<Void> exit = new CompletableFuture<>();
  private volatile boolean shutDown;

  private Server(EditorServices services) {
    open = new OpenTexts(services);
    documents = new Documents(services, open);
  }

  /** Returns, once the editor has gone, whether it took its leave. */
  public static boolean serve(EditorServices services, InputStream input, OutputStream output) {
    Server server = new Server(services);
    ExecutorService reader =
        Executors.newSingleThreadExecutor(new ThreadFactoryBuilder().setDaemon(true).build());
    Launcher<LanguageClient> launcher =
        LSPLauncher.createServerLauncher(server, input, output, reader, consumer -> consumer);
    server.open.connect(launcher.getRemoteProxy());
    launcher.startListening();
    reader.execute(() -> server.exit.complete(null));
    server.exit.join();
    reader.shutdownNow();
    server.open.close();
    return server.shutDown;
  }

  @Override
  public CompletableFuture<InitializeResult> initialize(InitializeParams parameters) {
    Stream.ofNullable(parameters.getWorkspaceFolders())
        .flatMap(List::stream)
        .forEach(folder -> documents.addFolder(folder.getUri()));
    ServerCapabilities offers = new ServerCapabilities();
    TextDocumentSyncOptions sync = new TextDocumentSyncOptions();
    sync.setOpenClose(true);
    sync.setChange(TextDocumentSyncKind.Full);
    sync.setSave(true);
    offers.setTextDocumentSync(sync);
    offers.setCompletionProvider(new CompletionOptions(false, List.of(".")));
    offers.setHoverProvider(true);
    offers.setDefinitionProvider(true);
    offers.setReferencesProvider(true);
    offers.setRenameProvider(true);
    offers.setDocumentSymbolProvider(true);
    offers.setFoldingRangeProvider(true);
    offers.setDocumentFormattingProvider(true);
    offers.setCodeActionProvider(true);
    offers.setSemanticTokensProvider(
        new SemanticTokensWithRegistrationOptions(
            new SemanticTokensLegend(List.of("keyword", "number", "string", "comment"), List.of()),
            true));
    return CompletableFuture.completedFuture(
        new InitializeResult(offers, new ServerInfo("Canbench")));
  }

  @Override
  public CompletableFuture<Object> shutdown() {
    shutDown = true;
    return CompletableFuture.completedFuture(null);
  }

  @Override
  public void exit() {
    exit.complete(null);
  }

  @Override
  public TextDocumentService getTextDocumentService() {
    return documents;
  }

  @Override
  public WorkspaceService getWorkspaceService() {
    return this;
  }

  @Override
  public void didChangeWatchedFiles(DidChangeWatchedFilesParams changes) {
    open.checkAll();
  }

  @Override
  public void didChangeConfiguration(DidChangeConfigurationParams settings) {
    // The server has no settings.
  }

  @Override
  public void setTrace(SetTraceParams level) {
    // The server writes no trace.
  }
}
