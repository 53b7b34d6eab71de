package org.canbench.app.tests;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IMarker;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.jface.dialogs.ProgressMonitorDialog;
import org.eclipse.jface.text.IDocument;
import org.eclipse.jface.wizard.WizardDialog;
import org.eclipse.nebula.widgets.nattable.NatTable;
import org.eclipse.nebula.widgets.nattable.layer.CompositeLayer;
import org.eclipse.nebula.widgets.nattable.layer.ILayer;
import org.eclipse.nebula.widgets.nattable.viewport.ViewportLayer;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.CTabFolder;
import org.eclipse.swt.custom.CTabItem;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.graphics.Image;
import org.eclipse.swt.graphics.ImageData;
import org.eclipse.swt.graphics.Rectangle;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Display;
import org.eclipse.swt.widgets.Event;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Menu;
import org.eclipse.swt.widgets.MenuItem;
import org.eclipse.swt.widgets.Shell;
import org.eclipse.swt.widgets.TableItem;
import org.eclipse.swt.widgets.Text;
import org.eclipse.ui.IWorkbenchPage;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.handlers.IHandlerService;
import org.eclipse.ui.texteditor.ITextEditor;

/** Drives the workbench from its own thread. */
final class Ui {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private Ui() {}

  static IWorkbenchPage page() {
    return PlatformUI.getWorkbench().getWorkbenchWindows()[0].getActivePage();
  }

  /** Handles events until the condition holds. */
  static void await(String what, Callable<Boolean> condition) throws Exception {
    Display display = Display.getCurrent();
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!condition.call()) {
      assertTrue(System.nanoTime() < deadline, "gave up waiting for " + what);
      if (!display.readAndDispatch()) {
        // Wakes the loop for conditions that change without an event.
        display.timerExec(50, () -> {});
        display.sleep();
      }
    }
  }

  static void execute(String command) throws Exception {
    PlatformUI.getWorkbench().getService(IHandlerService.class).executeCommand(command, null);
  }

  static IFile file(String name) {
    return ResourcesPlugin.getWorkspace().getRoot().getProject("ripple-sweep").getFile(name);
  }

  static IFile create(String name, byte[] content) throws CoreException {
    file(name).create(new ByteArrayInputStream(content), true, null);
    return file(name);
  }

  static List<IMarker> markers(IFile file) throws CoreException {
    return List.of(file.findMarkers(IMarker.PROBLEM, true, IResource.DEPTH_ZERO));
  }

  /** A check that is still due would replace the markers. */
  static List<IMarker> settledMarkers(IFile file) throws Exception {
    await(
        "the checks to end",
        () ->
            Stream.of(Job.getJobManager().find(null))
                .noneMatch(job -> job.getName().equals("Checking files")));
    return markers(file);
  }

  static IDocument document(ITextEditor editor) {
    return editor.getDocumentProvider().getDocument(editor.getEditorInput());
  }

  static <T extends Control> List<T> descendants(Control control, Class<T> kind) {
    Stream<T> own = kind.isInstance(control) ? Stream.of(kind.cast(control)) : Stream.empty();
    return Stream.concat(
            own,
            control instanceof Composite parent
                ? Arrays.stream(parent.getChildren())
                    .flatMap(child -> descendants(child, kind).stream())
                : Stream.empty())
        .toList();
  }

  static Button button(Control parent, String text) {
    return descendants(parent, Button.class).stream()
        .filter(button -> button.getText().replace("&", "").equals(text))
        .findFirst()
        .orElseThrow();
  }

  static void press(Control parent, String text) {
    assertTrue(button(parent, text).isEnabled(), text);
    button(parent, text).notifyListeners(SWT.Selection, new Event());
  }

  /** All labels and text fields. */
  static String text(Control parent) {
    return Stream.concat(
            descendants(parent, Label.class).stream().map(Label::getText),
            descendants(parent, Text.class).stream().map(Text::getText))
        .collect(Collectors.joining("\n"));
  }

  /** The visible rows, with bars between their cells. */
  static List<String> rows(NatTable table) {
    return IntStream.range(1, table.getRowCount())
        .mapToObj(
            row ->
                IntStream.range(0, table.getColumnCount())
                    .mapToObj(column -> String.valueOf(table.getDataValueByPosition(column, row)))
                    .collect(Collectors.joining(" | ")))
        .toList();
  }

  static ILayer body(NatTable table) {
    return ((ViewportLayer)
            ((CompositeLayer) table.getLayer()).getChildLayerByLayoutCoordinate(0, 1))
        .getScrollableLayer();
  }

  /** All rows and columns, scrolled out of sight or not. */
  static List<String> allRows(NatTable table) {
    ILayer body = body(table);
    return IntStream.range(0, body.getRowCount())
        .mapToObj(
            row ->
                IntStream.range(0, body.getColumnCount())
                    .mapToObj(column -> String.valueOf(body.getDataValueByPosition(column, row)))
                    .collect(Collectors.joining(" | ")))
        .toList();
  }

  /** Types into the visible field whose hint begins like this, and presses Enter. */
  static void enter(Control parent, String hint, String text) {
    Text field =
        descendants(parent, Text.class).stream()
            .filter(candidate -> candidate.isVisible() && candidate.getMessage().startsWith(hint))
            .findFirst()
            .orElseThrow();
    field.setText(text);
    field.notifyListeners(SWT.DefaultSelection, new Event());
  }

  /** Chooses the item in the list that has it. */
  static void choose(Control parent, String item) {
    Combo combo =
        descendants(parent, Combo.class).stream()
            .filter(candidate -> candidate.indexOf(item) >= 0)
            .findFirst()
            .orElseThrow();
    combo.select(combo.indexOf(item));
    combo.notifyListeners(SWT.Selection, new Event());
  }

  /** Chooses the first item whose text contains this. */
  static void pick(Menu menu, String text) {
    menu.notifyListeners(SWT.Show, new Event());
    MenuItem item =
        Stream.of(menu.getItems())
            .filter(found -> found.getText().contains(text))
            .findFirst()
            .orElseThrow();
    menu.setVisible(false);
    item.notifyListeners(SWT.Selection, new Event());
  }

  static void key(Control control, int code, int modifiers) {
    Event key = new Event();
    key.keyCode = code;
    key.stateMask = modifiers;
    control.notifyListeners(SWT.KeyDown, key);
  }

  static void tick(TableItem item) {
    Event event = new Event();
    event.item = item;
    event.detail = SWT.CHECK;
    item.setChecked(true);
    item.getParent().notifyListeners(SWT.Selection, event);
  }

  static Control showPage(Control parent, String title) {
    CTabItem item =
        descendants(parent, CTabFolder.class).stream()
            .flatMap(folder -> Stream.of(folder.getItems()))
            .filter(tab -> tab.getText().startsWith(title))
            .findFirst()
            .orElseThrow();
    item.getParent().setSelection(item);
    return item.getControl();
  }

  /** A step of a test. */
  interface Step {
    void run() throws Exception;
  }

  /** What a user does in a dialog. */
  interface Answer {
    void give(Shell dialog) throws Exception;
  }

  /** Takes a step that leads to a dialog, and answers that from within its own event loop. */
  static void answering(Step step, String title, Answer answer) throws Exception {
    Display display = Display.getCurrent();
    FutureTask<Void> answered =
        new FutureTask<>(
            () -> {
              Shell dialog = dialog(title).orElseThrow();
              try {
                answer.give(dialog);
              } finally {
                if (!dialog.isDisposed()) {
                  dialog.close();
                }
              }
              return null;
            });
    display.timerExec(
        20,
        new Runnable() {
          @Override
          public void run() {
            if (dialog(title).isPresent()) {
              answered.run();
            } else {
              display.timerExec(20, this);
            }
          }
        });
    step.run();
    await("the dialog " + title, answered::isDone);
    answered.get();
  }

  /** Not the progress of a job, which has the same title. */
  private static Optional<Shell> dialog(String title) {
    return Stream.of(Display.getCurrent().getShells())
        .filter(
            shell ->
                shell.isVisible()
                    && shell.getText().equals(title)
                    && !(shell.getData() instanceof ProgressMonitorDialog))
        .filter(
            shell ->
                !(shell.getData() instanceof WizardDialog)
                    || button(shell, "Cancel").isEnabled()
                        && descendants(shell, Button.class).stream()
                            .filter(button -> button.getText().endsWith("Again"))
                            .allMatch(Button::isEnabled))
        .findFirst();
  }

  /** How many different colours a control paints in a rectangle. */
  static long coloursIn(Control control, Rectangle area) {
    control.update();
    Image image = new Image(control.getDisplay(), area.width, area.height);
    GC gc = new GC(control);
    gc.copyArea(image, area.x, area.y);
    ImageData pixels = image.getImageData();
    gc.dispose();
    image.dispose();
    return IntStream.range(0, area.width * area.height)
        .map(i -> pixels.getPixel(i % area.width, i / area.width))
        .distinct()
        .count();
  }
}
