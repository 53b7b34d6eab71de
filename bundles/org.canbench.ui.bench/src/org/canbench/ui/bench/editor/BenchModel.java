package org.canbench.ui.bench.editor;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.canbench.commissioning.BenchText;
import org.canbench.commissioning.Dcf;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.device.DeviceType;
import org.canbench.device.Node;
import org.canbench.device.check.BenchChecks;
import org.canbench.lang.Program;
import org.canbench.lang.ast.BenchDecl;
import org.canbench.lang.ast.BusDecl;
import org.canbench.lang.ast.NodeDecl;
import org.canbench.lang.compile.Benches;
import org.canbench.lang.ide.BenchEdits;
import org.canbench.lang.model.Syntax;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.file.AtomicFile;
import org.canbench.model.file.FileErrors;
import org.canbench.model.file.Problem;
import org.canbench.ui.Shared;
import org.eclipse.core.commands.ExecutionException;
import org.eclipse.core.commands.operations.AbstractOperation;
import org.eclipse.core.commands.operations.IUndoContext;
import org.eclipse.core.runtime.IAdaptable;
import org.eclipse.core.runtime.ICoreRunnable;
import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.core.runtime.IStatus;
import org.eclipse.core.runtime.Status;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.jface.text.BadLocationException;
import org.eclipse.jface.text.IDocument;
import org.eclipse.swt.widgets.Display;
import org.eclipse.text.undo.DocumentUndoManagerRegistry;
import org.eclipse.text.undo.IDocumentUndoManager;
import org.eclipse.ui.PlatformUI;

/**
 * What the pages of a bench editor show: its text as a bench, and its DCFs with their unsaved
 * changes.
 */
final class BenchModel {
  private static final long PAUSE_MILLIS = 250;

  /** A DCF as it was read, and as it is now. */
  private record Draft(byte[] saved, byte[] content) {
    boolean isDirty() {
      return !Arrays.equals(saved, content);
    }
  }

  private final Path path;
  private final IDocument document;
  private final Display display = Display.getCurrent();
  private final List<Runnable> observers = new ArrayList<>();
  private final Map<Path, Draft> drafts = new HashMap<>();
  private final Map<Node, ObjectDictionary> files = new HashMap<>();
  private final Job reader = Job.createSystem("Reading a bench", (ICoreRunnable) monitor -> read());
  private volatile String text;
  private volatile boolean disposed;
  private String shownText = "";
  private Optional<BenchDecl> declaration = Optional.empty();
  private Bench bench = Bench.EMPTY;
  private List<Problem> problems = List.of();
  private String obstacle = "Reading the bench…";

  BenchModel(Path path, IDocument document) {
    this.path = path;
    this.document = document;
    text = document.get();
    reader.schedule();
  }

  Path path() {
    return path;
  }

  Bench bench() {
    return bench;
  }

  /** The network's problems, with the unsaved DCFs. */
  List<Problem> problems() {
    return problems;
  }

  /** Why the pages cannot be edited; empty text if they can. */
  String obstacle() {
    return obstacle;
  }

  void observe(Runnable observer) {
    observers.add(observer);
  }

  /** The text or a file on disk has changed. */
  void invalidate() {
    text = document.get();
    reader.schedule(PAUSE_MILLIS);
  }

  void dispose() {
    disposed = true;
    reader.cancel();
  }

  private void read() {
    String source = text;
    Runnable adoption;
    try {
      Program program = Shared.language().load(path, source);
      adoption = () -> adopt(source, program);
    } catch (IOException e) {
      adoption = () -> stop(FileErrors.reason(e));
    }
    Runnable outcome = adoption;
    if (!disposed) {
      display.asyncExec(
          () -> {
            if (!disposed && source.equals(document.get())) {
              outcome.run();
            }
          });
    }
  }

  private void adopt(String source, Program program) {
    shownText = source;
    declaration =
        program
            .benchDeclaration()
            .filter(found -> Syntax.locationOf(found).file().equals(program.name()));
    if (declaration.isEmpty()) {
      stop(
          program.problems().stream()
              .filter(Problem::isError)
              .findFirst()
              .map(
                  error ->
                      "Line "
                          + error.location().line()
                          + ": "
                          + error.message()
                          + ". Mend it on the Source page.")
              .orElse("This file has no bench yet. On the Source page, begin with: bench Lab { }"));
      return;
    }
    obstacle = "";
    bench = Benches.of(declaration.get());
    changed();
  }

  NodeDecl declarationOf(Node node) {
    return Benches.declarationOf(node, declaration.orElseThrow());
  }

  private void stop(String why) {
    obstacle = why;
    bench = Bench.EMPTY;
    changed();
  }

  private void changed() {
    files.clear();
    problems = BenchChecks.of(bench, this::fileOf);
    observers.forEach(Runnable::run);
  }

  Optional<BusDecl> declarationOf(Bus bus) {
    return declaration.stream()
        .flatMap(found -> Syntax.all(found.getMembers(), BusDecl.class).stream())
        .filter(found -> found.getName().equals(bus.name()))
        .findFirst();
  }

  IUndoContext undoContext() {
    return undoManager().getUndoContext();
  }

  private IDocumentUndoManager undoManager() {
    return DocumentUndoManagerRegistry.getDocumentUndoManager(document);
  }

  /** Changes the text, unless that would break it. Returns the complaint. */
  Optional<String> edit(UnaryOperator<BenchEdits> change) {
    if (declaration.isEmpty() || !shownText.equals(document.get())) {
      return Optional.of("The text has just changed; try again.");
    }
    String wanted = change.apply(new BenchEdits(declaration.get())).text();
    try {
      Program program = Shared.language().load(path, wanted);
      Optional<String> error =
          program.problems().stream().filter(Problem::isError).findFirst().map(Problem::message);
      if (error.isEmpty() && !wanted.equals(shownText)) {
        replaceText(wanted);
        adopt(wanted, program);
      }
      return error;
    } catch (IOException | BadLocationException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }

  private void replaceText(String wanted) throws BadLocationException {
    int shorter = Math.min(wanted.length(), shownText.length());
    int head = 0;
    while (head < shorter && wanted.charAt(head) == shownText.charAt(head)) {
      head++;
    }
    int tail = 0;
    while (tail < shorter - head
        && wanted.charAt(wanted.length() - 1 - tail)
            == shownText.charAt(shownText.length() - 1 - tail)) {
      tail++;
    }
    undoManager().commit();
    document.replace(
        head, shownText.length() - head - tail, wanted.substring(head, wanted.length() - tail));
    undoManager().commit();
  }

  /** The node's own DCF or XDC, if it has one. */
  static Optional<Path> dcfOf(Node node) {
    return node.configuration()
        .flatMap(file -> DeviceType.of(file).source())
        .filter(file -> file.toString().matches("(?i).*\\.(dcf|xdc)"));
  }

  /** The wanted state of a CANopen node. */
  ObjectDictionary fileOf(Node node) {
    return files.computeIfAbsent(
        node,
        key -> {
          Optional<Draft> draft = dcfOf(node).map(drafts::get).filter(Draft::isDirty);
          try {
            return draft.isPresent()
                ? Dcf.of(dcfOf(node).get(), node.number(), draft.get().content()).dictionary()
                : node.configuration().orElseThrow();
          } catch (IOException e) {
            throw new UncheckedIOException("a draft was written by us", e);
          }
        });
  }

  private Node nodeNamed(String name) {
    return bench.nodes().stream()
        .filter(node -> node.name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  /**
   * Changes the DCFs of the named nodes, as one step to undo. A node without one gets one. Returns
   * the complaint.
   */
  Optional<String> configure(String label, Map<String, Consumer<Dcf>> changes) {
    Map<Path, byte[]> before = new HashMap<>();
    Map<Path, byte[]> after = new HashMap<>();
    try {
      for (String name : changes.keySet()) {
        if (dcfOf(nodeNamed(name)).isEmpty()) {
          createDcf(nodeNamed(name));
        }
        Node node = nodeNamed(name);
        Path file = dcfOf(node).orElseThrow();
        if (!drafts.containsKey(file) || !drafts.get(file).isDirty()) {
          byte[] saved = Files.readAllBytes(file);
          drafts.put(file, new Draft(saved, saved));
        }
        before.put(file, drafts.get(file).content());
        Dcf dcf = Dcf.of(file, node.number(), after.getOrDefault(file, before.get(file)));
        changes.get(name).accept(dcf);
        after.put(file, dcf.content());
      }
      undoManager().commit();
      PlatformUI.getWorkbench()
          .getOperationSupport()
          .getOperationHistory()
          .execute(new Swap(label, before, after), null, null);
      return Optional.empty();
    } catch (IOException e) {
      return Optional.of("Cannot change the DCF: " + FileErrors.reason(e));
    } catch (ExecutionException e) {
      throw new IllegalStateException("a swap cannot fail", e);
    }
  }

  private void createDcf(Node node) throws IOException {
    Path file =
        IntStream.iterate(1, n -> n + 1)
            .mapToObj(n -> path.resolveSibling(node.name() + (n == 1 ? "" : "-" + n) + ".dcf"))
            .filter(Files::notExists)
            .findFirst()
            .orElseThrow();
    Dcf.blank(node.dictionary().orElseThrow(), file, node.number()).save();
    Optional<String> error =
        edit(
            edits ->
                edits.changeNode(
                    declarationOf(node),
                    BenchEdits.NodeText.of(declarationOf(node))
                        .withConfig(BenchText.pathTo(file, path))));
    if (error.isPresent()) {
      Files.delete(file);
      throw new IOException(error.get());
    }
  }

  boolean isDirty() {
    return drafts.values().stream().anyMatch(Draft::isDirty);
  }

  /** Returns false if the user keeps a file that something else has changed. */
  boolean save(Predicate<Path> mayOverwrite) throws IOException {
    for (Map.Entry<Path, Draft> entry : drafts.entrySet()) {
      Draft draft = entry.getValue();
      if (draft.isDirty()) {
        if (Files.exists(entry.getKey())
            && !Arrays.equals(draft.saved(), Files.readAllBytes(entry.getKey()))
            && !mayOverwrite.test(entry.getKey())) {
          return false;
        }
        AtomicFile.write(entry.getKey(), draft.content());
        entry.setValue(new Draft(draft.content(), draft.content()));
      }
    }
    adopt(document.get(), Shared.language().load(path, document.get()));
    return true;
  }

  private final class Swap extends AbstractOperation {
    private final Map<Path, byte[]> before;
    private final Map<Path, byte[]> after;

    Swap(String label, Map<Path, byte[]> before, Map<Path, byte[]> after) {
      super(label);
      this.before = before;
      this.after = after;
      addContext(undoContext());
    }

    private IStatus put(Map<Path, byte[]> contents) {
      contents.forEach(
          (file, content) -> drafts.put(file, new Draft(drafts.get(file).saved(), content)));
      changed();
      return Status.OK_STATUS;
    }

    @Override
    public IStatus execute(IProgressMonitor monitor, IAdaptable info) {
      return put(after);
    }

    @Override
    public IStatus redo(IProgressMonitor monitor, IAdaptable info) {
      return put(after);
    }

    @Override
    public IStatus undo(IProgressMonitor monitor, IAdaptable info) {
      return put(before);
    }
  }
}
