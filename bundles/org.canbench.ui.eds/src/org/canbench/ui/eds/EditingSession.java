package org.canbench.ui.eds;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.canbench.eds.DeviceFileResource;
import org.canbench.eds.Diff;
import org.canbench.eds.FileFormat;
import org.canbench.eds.check.Finding;
import org.canbench.eds.check.Rule;
import org.canbench.eds.edit.Edits;
import org.canbench.model.FileLayout;
import org.canbench.model.Keys;
import org.canbench.model.file.TextFile;
import org.canbench.model.od.DeviceFile;
import org.canbench.model.od.Keyed;
import org.canbench.model.od.OdFactory;
import org.eclipse.emf.common.command.AbstractCommand;
import org.eclipse.emf.common.command.BasicCommandStack;
import org.eclipse.emf.common.command.Command;
import org.eclipse.emf.common.command.CommandStack;
import org.eclipse.emf.edit.command.ChangeCommand;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.jface.text.BadLocationException;
import org.eclipse.jface.text.DocumentEvent;
import org.eclipse.jface.text.IDocument;
import org.eclipse.jface.text.IDocumentListener;
import org.eclipse.swt.widgets.Display;
import org.eclipse.ui.PlatformUI;

/**
 * Keeps one file's model and text in step. Every change, typed text too, is a command on one EMF
 * stack, so that Undo means the same on all pages.
 */
final class EditingSession implements IDocumentListener {
  /** Stands in for the layout while the text is no device description. */
  private record Unreadable(String text, String reason) implements FileLayout {
    @Override
    public String write(DeviceFile file) {
      return text;
    }

    @Override
    public int lineOf(Keyed owner, String key) {
      return 1;
    }

    @Override
    public List<String> extras() {
      return List.of();
    }
  }

  private static final int TYPING_PAUSE_MILLIS = 400;

  private final Path path;
  private final IDocument document;
  private final CommandStack commands = new BasicCommandStack();
  private final List<Runnable> observers = new ArrayList<>();
  private final Runnable takeTypedText = this::takeTypedText;
  private DeviceFile file;
  private String text;
  private Optional<DeviceFileResource> reading = Optional.empty();
  private List<Finding> findings = List.of();

  EditingSession(Path path, IDocument document) {
    this.path = path;
    this.document = document;
    file = parse(document.get());
    synchronise();
    commands.addCommandStackListener(event -> synchronise());
    document.addDocumentListener(this);
  }

  DeviceFile file() {
    return file;
  }

  List<Finding> findings() {
    return findings;
  }

  FileFormat format() {
    return reading.map(DeviceFileResource::format).orElse(FileFormat.EDS);
  }

  /** Why there is no model to show, if there is none. */
  Optional<String> obstacle() {
    return file.getLayout() instanceof Unreadable unreadable
        ? Optional.of(unreadable.reason())
        : Optional.empty();
  }

  CommandStack commands() {
    return commands;
  }

  /** Runs now, and after each change. */
  void observe(Runnable observer) {
    observers.add(observer);
    observer.run();
  }

  void edit(String label, Consumer<DeviceFile> change) {
    takeTypedText();
    Command command =
        new ChangeCommand(file) {
          @Override
          protected void doExecute() {
            change.accept(file);
          }

          @Override
          public String getLabel() {
            return label;
          }
        };
    commands.execute(command);
    if (format().family() == FileFormat.Family.XML) {
      Diff.between(file, reading.orElseThrow().deviceFile()).stream()
          .filter(lost -> lost.before().isPresent())
          .findFirst()
          .ifPresent(
              lost -> {
                commands.undo();
                MessageDialog.openError(
                    null,
                    label,
                    "An "
                        + format()
                        + " cannot hold "
                        + lost.key()
                        + "="
                        + lost.before().get()
                        + " for "
                        + lost.place()
                        + ".");
              });
    }
  }

  void set(Keyed owner, String key, String value) {
    if (!Keys.get(owner, key).orElse("").equals(value)) {
      edit("Set " + key, model -> Edits.set(owner, key, value));
    }
  }

  /** Turns what was typed on the source page since the last command into a command. */
  void takeTypedText() {
    if (document.get().equals(text)) {
      return;
    }
    DeviceFile before = file;
    DeviceFile after = parse(document.get());
    commands.execute(
        new AbstractCommand("Typing") {
          @Override
          protected boolean prepare() {
            return true;
          }

          @Override
          public void execute() {
            file = after;
          }

          @Override
          public void undo() {
            file = before;
          }

          @Override
          public void redo() {
            execute();
          }
        });
  }

  private DeviceFile parse(String source) {
    try {
      return read(source).deviceFile();
    } catch (IOException e) {
      DeviceFile empty = OdFactory.eINSTANCE.createDeviceFile();
      empty.setLayout(new Unreadable(source, e.getMessage()));
      return empty;
    }
  }

  private DeviceFileResource read(String source) throws IOException {
    // With a mark, so that a stray one at the start of the text is not taken for it.
    return DeviceFileResource.read(
        path, new TextFile(source, StandardCharsets.UTF_8, true).encode());
  }

  /** The text is read afresh, since findings need the lines as they are now. */
  private void synchronise() {
    text = file.getLayout().write(file);
    replaceChangedPart();
    try {
      reading = Optional.of(read(text));
      findings =
          reading.get().findings().stream()
              .filter(finding -> finding.rule() != Rule.ENCODING)
              .toList();
    } catch (IOException e) {
      reading = Optional.empty();
      findings = List.of(Finding.inText(Rule.DAMAGED, 1, e.getMessage()));
    }
    observers.forEach(Runnable::run);
  }

  private void replaceChangedPart() {
    String old = document.get();
    int start = Arrays.mismatch(old.toCharArray(), text.toCharArray());
    if (start < 0) {
      return;
    }
    // Whole lines, since the text widget refuses to split a CR LF.
    start = text.lastIndexOf('\n', start - 1) + 1;
    int common = 0;
    while (common < Math.min(old.length(), text.length()) - start
        && old.charAt(old.length() - 1 - common) == text.charAt(text.length() - 1 - common)) {
      common++;
    }
    if (common > 0 && old.charAt(old.length() - common) == '\n') {
      common--;
    }
    try {
      document.replace(
          start, old.length() - common - start, text.substring(start, text.length() - common));
    } catch (BadLocationException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void documentAboutToBeChanged(DocumentEvent event) {
    // Only the result matters.
  }

  @Override
  public void documentChanged(DocumentEvent event) {
    Display display = PlatformUI.getWorkbench().getDisplay();
    display.execute(() -> display.timerExec(TYPING_PAUSE_MILLIS, takeTypedText));
  }

  void dispose() {
    document.removeDocumentListener(this);
    observers.clear();
    PlatformUI.getWorkbench().getDisplay().timerExec(-1, takeTypedText);
  }
}
