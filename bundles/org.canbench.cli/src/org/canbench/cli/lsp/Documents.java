package org.canbench.cli.lsp;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.canbench.device.value.ValueException;
import org.canbench.lang.ide.Completion;
import org.canbench.lang.ide.Draft;
import org.canbench.lang.ide.Edit;
import org.canbench.lang.ide.EditorServices;
import org.canbench.lang.ide.Formatting;
import org.canbench.lang.ide.Place;
import org.canbench.lang.ide.QuickFix;
import org.canbench.lang.ide.Symbol;
import org.canbench.lang.model.Imports;
import org.canbench.model.file.FileErrors;
import org.canbench.model.file.FileNames;
import org.eclipse.lsp4j.CodeAction;
import org.eclipse.lsp4j.CodeActionKind;
import org.eclipse.lsp4j.CodeActionParams;
import org.eclipse.lsp4j.Command;
import org.eclipse.lsp4j.CompletionItem;
import org.eclipse.lsp4j.CompletionItemKind;
import org.eclipse.lsp4j.CompletionList;
import org.eclipse.lsp4j.CompletionParams;
import org.eclipse.lsp4j.CompletionTriggerKind;
import org.eclipse.lsp4j.DefinitionParams;
import org.eclipse.lsp4j.DidChangeTextDocumentParams;
import org.eclipse.lsp4j.DidCloseTextDocumentParams;
import org.eclipse.lsp4j.DidOpenTextDocumentParams;
import org.eclipse.lsp4j.DidSaveTextDocumentParams;
import org.eclipse.lsp4j.DocumentFormattingParams;
import org.eclipse.lsp4j.DocumentSymbol;
import org.eclipse.lsp4j.DocumentSymbolParams;
import org.eclipse.lsp4j.FoldingRange;
import org.eclipse.lsp4j.FoldingRangeRequestParams;
import org.eclipse.lsp4j.Hover;
import org.eclipse.lsp4j.HoverParams;
import org.eclipse.lsp4j.Location;
import org.eclipse.lsp4j.LocationLink;
import org.eclipse.lsp4j.MarkupContent;
import org.eclipse.lsp4j.MarkupKind;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.ReferenceParams;
import org.eclipse.lsp4j.RenameParams;
import org.eclipse.lsp4j.SemanticTokens;
import org.eclipse.lsp4j.SemanticTokensParams;
import org.eclipse.lsp4j.SymbolInformation;
import org.eclipse.lsp4j.SymbolKind;
import org.eclipse.lsp4j.TextDocumentIdentifier;
import org.eclipse.lsp4j.TextEdit;
import org.eclipse.lsp4j.WorkspaceEdit;
import org.eclipse.lsp4j.jsonrpc.ResponseErrorException;
import org.eclipse.lsp4j.jsonrpc.messages.Either;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseError;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseErrorCode;
import org.eclipse.lsp4j.services.TextDocumentService;

/** Answers the requests about open documents. */
final class Documents implements TextDocumentService {
  private static final int DEEPEST_FOLDER = 12;

  @FunctionalInterface
  private interface Answer<T> {
    T of(Draft draft, Positions positions) throws IOException;
  }

  private final EditorServices services;
  private final List<Path> folders = new ArrayList<>();
  private final OpenTexts open;

  Documents(EditorServices services, OpenTexts open) {
    this.services = services;
    this.open = open;
  }

  void addFolder(String uri) {
    folders.add(OpenTexts.pathOf(uri));
  }

  @Override
  public void didOpen(DidOpenTextDocumentParams opened) {
    open.add(opened.getTextDocument().getUri(), opened.getTextDocument().getText());
  }

  @Override
  public void didChange(DidChangeTextDocumentParams changed) {
    changed
        .getContentChanges()
        .forEach(change -> open.change(changed.getTextDocument().getUri(), change.getText()));
  }

  @Override
  public void didClose(DidCloseTextDocumentParams closed) {
    open.remove(closed.getTextDocument().getUri());
  }

  @Override
  public void didSave(DidSaveTextDocumentParams saved) {
    open.checkAll();
  }

  private <T> CompletableFuture<T> answer(TextDocumentIdentifier document, Answer<T> answer) {
    try {
      Path file = OpenTexts.pathOf(document.getUri());
      Draft draft = new Draft(file, open.snapshot());
      draft.edited().put(file, EditorServices.textOf(file, draft));
      return CompletableFuture.completedFuture(answer.of(draft, new Positions(draft.text())));
    } catch (IOException | ValueException e) {
      return CompletableFuture.failedFuture(
          new ResponseErrorException(
              new ResponseError(
                  ResponseErrorCode.RequestFailed,
                  e instanceof IOException failure ? FileErrors.reason(failure) : e.getMessage(),
                  null)));
    }
  }

  @Override
  public CompletableFuture<Either<List<CompletionItem>, CompletionList>> completion(
      CompletionParams asked) {
    return answer(
        asked.getTextDocument(),
        (draft, positions) -> {
          List<CompletionItem> items = new ArrayList<>();
          int offset = positions.offsetOf(asked.getPosition());
          // Most editors let Enter take a proposal, so the point of 1.5 must not bring any.
          if (asked.getContext() != null
              && asked.getContext().getTriggerKind() == CompletionTriggerKind.TriggerCharacter
              && !Completion.isInvited(draft.text(), offset)) {
            return Either.forLeft(items);
          }
          for (Completion.Proposal proposal : services.complete(draft, offset)) {
            CompletionItem item = new CompletionItem(proposal.label());
            item.setDetail(proposal.detail());
            item.setSortText(String.format(Locale.ROOT, "%06d", items.size()));
            item.setTextEdit(Either.forLeft(positions.of(proposal.edit())));
            item.setKind(
                switch (proposal.kind()) {
                  case UNIT -> CompletionItemKind.Unit;
                  case VALUE -> CompletionItemKind.Variable;
                  case OBJECT -> CompletionItemKind.Field;
                  case PROCEDURE -> CompletionItemKind.Function;
                  case TYPE -> CompletionItemKind.Class;
                  case KEYWORD -> CompletionItemKind.Keyword;
                });
            items.add(item);
          }
          return Either.forLeft(items);
        });
  }

  @Override
  public CompletableFuture<Hover> hover(HoverParams asked) {
    return answer(
        asked.getTextDocument(),
        (draft, positions) ->
            services
                .hover(draft, positions.offsetOf(asked.getPosition()))
                .map(text -> new Hover(new MarkupContent(MarkupKind.PLAINTEXT, text)))
                .orElse(null));
  }

  private Location locationOf(Place place) {
    return new Location(
        open.uriOf(place.file()),
        new Range(
            new Position(place.line() - 1, place.column() - 1),
            new Position(place.line() - 1, place.column() - 1 + place.length())));
  }

  @Override
  public CompletableFuture<Either<List<? extends Location>, List<? extends LocationLink>>>
      definition(DefinitionParams asked) {
    return answer(
        asked.getTextDocument(),
        (draft, positions) ->
            Either.forLeft(
                services.definition(draft, positions.offsetOf(asked.getPosition())).stream()
                    .map(this::locationOf)
                    .toList()));
  }

  /** The sources in the editor's folders, or else beside the document. */
  private Set<Path> sources(Draft draft) throws IOException {
    Set<Path> files = new LinkedHashSet<>(draft.edited().keySet());
    for (Path folder : folders.isEmpty() ? List.of(draft.file().getParent()) : folders) {
      try (Stream<Path> found =
          Files.find(
              folder,
              folders.isEmpty() ? 1 : DEEPEST_FOLDER,
              (file, facts) ->
                  facts.isRegularFile()
                      && Imports.EXTENSIONS.contains(FileNames.extensionOf(file.toString())))) {
        found.forEach(files::add);
      } catch (UncheckedIOException e) {
        throw e.getCause();
      }
    }
    return files;
  }

  @Override
  public CompletableFuture<List<? extends Location>> references(ReferenceParams asked) {
    return answer(
        asked.getTextDocument(),
        (draft, positions) -> {
          int offset = positions.offsetOf(asked.getPosition());
          Optional<Place> unwanted =
              asked.getContext() == null || asked.getContext().isIncludeDeclaration()
                  ? Optional.empty()
                  : services.definition(draft, offset);
          return services.references(draft, offset, sources(draft)).stream()
              .filter(place -> !unwanted.equals(Optional.of(place)))
              .map(this::locationOf)
              .toList();
        });
  }

  @Override
  public CompletableFuture<WorkspaceEdit> rename(RenameParams asked) {
    return answer(
        asked.getTextDocument(),
        (draft, positions) -> {
          Map<String, List<TextEdit>> changes = new LinkedHashMap<>();
          for (Map.Entry<Path, List<Edit>> file :
              services
                  .rename(
                      draft,
                      positions.offsetOf(asked.getPosition()),
                      asked.getNewName(),
                      sources(draft))
                  .entrySet()) {
            changes.put(
                open.uriOf(file.getKey()),
                file.getValue().stream()
                    .map(new Positions(EditorServices.textOf(file.getKey(), draft))::of)
                    .toList());
          }
          return new WorkspaceEdit(changes);
        });
  }

  private static DocumentSymbol symbolOf(Symbol symbol, Positions positions) {
    Range range = positions.range(symbol.region().start(), symbol.region().end());
    SymbolKind kind =
        symbol.isTest() || symbol.detail().startsWith("procedure")
            ? SymbolKind.Function
            : symbol.children().isEmpty() ? SymbolKind.Field : SymbolKind.Struct;
    return new DocumentSymbol(
        symbol.name(),
        kind,
        range,
        range,
        symbol.detail(),
        symbol.children().stream().map(child -> symbolOf(child, positions)).toList());
  }

  @Override
  public CompletableFuture<List<Either<SymbolInformation, DocumentSymbol>>> documentSymbol(
      DocumentSymbolParams asked) {
    return answer(
        asked.getTextDocument(),
        (draft, positions) ->
            services.outline(draft).stream()
                .map(
                    symbol ->
                        Either.<SymbolInformation, DocumentSymbol>forRight(
                            symbolOf(symbol, positions)))
                .toList());
  }

  @Override
  public CompletableFuture<List<FoldingRange>> foldingRange(FoldingRangeRequestParams asked) {
    return answer(
        asked.getTextDocument(),
        (draft, positions) ->
            services.folds(draft).stream()
                .map(
                    fold ->
                        new FoldingRange(
                            positions.at(fold.start()).getLine(),
                            positions.at(fold.end()).getLine()))
                .toList());
  }

  @Override
  public CompletableFuture<List<? extends TextEdit>> formatting(DocumentFormattingParams asked) {
    return answer(
        asked.getTextDocument(),
        (draft, positions) ->
            Formatting.editsFor(draft.text()).stream().map(positions::of).toList());
  }

  @Override
  public CompletableFuture<SemanticTokens> semanticTokensFull(SemanticTokensParams asked) {
    return answer(
        asked.getTextDocument(), (draft, positions) -> new SemanticTokens(positions.colours()));
  }

  @Override
  public CompletableFuture<List<Either<Command, CodeAction>>> codeAction(CodeActionParams asked) {
    return answer(
        asked.getTextDocument(),
        (draft, positions) ->
            asked.getContext().getDiagnostics().stream()
                .flatMap(
                    problem -> {
                      int start = positions.offsetOf(problem.getRange().getStart());
                      return QuickFix.of(
                              problem.getMessage(),
                              draft
                                  .text()
                                  .substring(
                                      start,
                                      Math.max(
                                          start, positions.offsetOf(problem.getRange().getEnd()))),
                              start)
                          .stream()
                          .map(
                              fix -> {
                                CodeAction action = new CodeAction(fix.label());
                                action.setKind(CodeActionKind.QuickFix);
                                action.setDiagnostics(List.of(problem));
                                action.setEdit(
                                    new WorkspaceEdit(
                                        Map.of(
                                            asked.getTextDocument().getUri(),
                                            List.of(positions.of(fix.edit())))));
                                return Either.<Command, CodeAction>forRight(action);
                              });
                    })
                .toList());
  }
}
