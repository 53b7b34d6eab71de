package org.canbench.ui.launch;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.canbench.report.ReportedRun;
import org.canbench.ui.Navigation;
import org.canbench.ui.Shared;
import org.canbench.ui.Widgets;
import org.eclipse.core.commands.AbstractHandler;
import org.eclipse.core.commands.ExecutionEvent;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.debug.ui.DebugUITools;
import org.eclipse.debug.ui.IDebugUIConstants;
import org.eclipse.jface.dialogs.IDialogConstants;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.jface.resource.JFaceResources;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.Font;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Text;
import org.eclipse.ui.IMemento;
import org.eclipse.ui.IViewSite;
import org.eclipse.ui.IWorkbenchPage;
import org.eclipse.ui.PartInitException;
import org.eclipse.ui.part.ViewPart;

/** For the person at the line: a serial number, the questions, the verdict and the day's count. */
public final class OperatorView extends ViewPart {
  public static final String ID = "org.canbench.ui.launch.operator";

  private static final String SEQUENCE = "sequence";
  private static final int REFRESH_MILLIS = 100;

  /** The field opens only after a pause in typing, or it would take the tail of a serial number. */
  private static final Duration PAUSE = Duration.ofSeconds(1);

  /** Run > Operator's View. It fills the window, and takes the sequence that was in front. */
  public static final class Handler extends AbstractHandler {
    @Override
    public Void execute(ExecutionEvent event) {
      IWorkbenchPage page = Navigation.page();
      Optional<IResource> inFront =
          SequenceShortcut.resourceOf(page.getSelection())
              .filter(resource -> resource.getType() == IResource.FILE)
              .or(() -> SequenceShortcut.resourceOf(page.getActiveEditor()));
      Navigation.show(ID)
          .map(OperatorView.class::cast)
          .ifPresent(
              view -> {
                view.offer(inFront.or(view.station::sequence));
                page.setPartState(page.getReference(view), IWorkbenchPage.STATE_MAXIMIZED);
                page.activate(view);
              });
      return null;
    }
  }

  private final Station station = new Station();
  private Optional<IResource> remembered = Optional.empty();
  private List<IResource> offered = List.of();
  private boolean wasOpen = true;
  private long lastIgnoredKey = System.nanoTime() - PAUSE.toNanos();
  private Combo sequences;
  private Button settings;
  private Button report;
  private Label setting;
  private Text serial;
  private Button start;
  private Button stop;
  private Banner banner;
  private QuestionPanel question;
  private Button release;
  private Text details;
  private List<String> shownDetails = List.of();
  private Label today;

  @Override
  public void init(IViewSite site, IMemento memento) throws PartInitException {
    super.init(site, memento);
    remembered =
        Optional.ofNullable(memento)
            .map(saved -> saved.getString(SEQUENCE))
            .map(ResourcesPlugin.getWorkspace().getRoot()::findMember);
  }

  @Override
  public void saveState(IMemento memento) {
    station
        .sequence()
        .ifPresent(chosen -> memento.putString(SEQUENCE, chosen.getFullPath().toString()));
  }

  @Override
  public void createPartControl(Composite parent) {
    Font large =
        JFaceResources.getDialogFontDescriptor().increaseHeight(8).createFont(parent.getDisplay());
    parent.addDisposeListener(event -> large.dispose());
    Composite page = Widgets.area(parent, 1, 8);
    addChoice(line(page, 4));
    setting = Widgets.note(page);
    addEntry(line(page, 4), large);
    banner = new Banner(page);
    GridDataFactory.fillDefaults().grab(true, true).hint(100, 260).minSize(1, 70).applyTo(banner);
    question = new QuestionPanel(page, large);
    release = enlarge(Widgets.button(page, "I Have Made It Safe…", this::release), large);
    GridDataFactory.swtDefaults().applyTo(release);
    details = Widgets.listing(page, List.of());
    GridDataFactory.fillDefaults().grab(true, true).hint(100, 60).minSize(1, 40).applyTo(details);
    QuestionPanel.setShown(details, false);
    today = enlarge(Widgets.note(page), large);
    offer(remembered);
    Widgets.every(REFRESH_MILLIS, page, this::refresh);
  }

  private static Composite line(Composite page, int columns) {
    Composite line = Widgets.area(page, columns, 0);
    GridDataFactory.fillDefaults().grab(true, false).applyTo(line);
    return line;
  }

  static <T extends Control> T enlarge(T control, Font large) {
    control.setFont(large);
    return control;
  }

  private void addChoice(Composite line) {
    sequences = Widgets.choice(line, SWT.READ_ONLY, "Sequence:", List.of(), 100);
    sequences.addListener(SWT.FocusIn, event -> offer(station.sequence()));
    sequences.addListener(
        SWT.Selection,
        event -> {
          station.choose(Optional.of(offered.get(sequences.getSelectionIndex())));
          serial.setFocus();
        });
    settings = Widgets.button(line, "Settings…", this::configure);
    report =
        Widgets.button(
            line,
            "Report",
            () ->
                station
                    .folder()
                    .ifPresent(folder -> ResultsView.openReport(folder.resolve(ReportedRun.HTML))));
  }

  private void addEntry(Composite line, Font large) {
    enlarge(Widgets.label(line, "Serial &number:"), large);
    serial = enlarge(new Text(line, SWT.BORDER), large);
    serial.setMessage("Scan or type, then Enter");
    GridDataFactory.fillDefaults()
        .align(SWT.FILL, SWT.CENTER)
        .grab(true, false)
        .hint(100, SWT.DEFAULT)
        .applyTo(serial);
    // Some scanners end with two line ends, and the second must not start a run.
    serial.addListener(SWT.DefaultSelection, event -> typed().ifPresent(any -> start()));
    serial.addListener(
        SWT.KeyDown,
        event -> {
          if (!serial.getEditable() && event.character >= ' ' && (event.stateMask & SWT.ALT) == 0) {
            lastIgnoredKey = System.nanoTime();
          }
        });
    start = enlarge(Widgets.button(line, "Start", this::start), large);
    stop = enlarge(Widgets.button(line, "Stop", station::stop), large);
  }

  private void offer(Optional<IResource> chosen) {
    List<IResource> found = new ArrayList<>();
    try {
      ResourcesPlugin.getWorkspace()
          .getRoot()
          .accept(
              resource -> {
                if (resource.getType() == IResource.FILE && resource.getName().endsWith(".seq")) {
                  found.add(resource.requestResource());
                }
                return true;
              },
              IResource.NONE);
    } catch (CoreException e) {
      Shared.logError("Cannot list the sequences", e);
    }
    found.sort(Comparator.comparing(OperatorView::nameOf));
    if (!found.equals(offered)) {
      offered = found;
      sequences.setItems(found.stream().map(OperatorView::nameOf).toArray(String[]::new));
    }
    station.choose(chosen.filter(found::contains));
    station.sequence().map(found::indexOf).ifPresent(sequences::select);
  }

  private static String nameOf(IResource sequence) {
    return sequence.getFullPath().makeRelative().toString();
  }

  private void configure() {
    try {
      DebugUITools.openLaunchConfigurationPropertiesDialog(
          getSite().getShell(),
          SequenceShortcut.configurationFor(station.sequence().orElseThrow()),
          IDebugUIConstants.ID_RUN_LAUNCH_GROUP);
    } catch (CoreException e) {
      MessageDialog.openError(getSite().getShell(), "Settings", e.getMessage());
    }
    station.choose(station.sequence());
    setFocus();
  }

  private Optional<String> typed() {
    return Optional.of(serial.getText().strip()).filter(text -> !text.isEmpty());
  }

  private void start() {
    if (serial.getEditable()) {
      station.start(typed());
    }
    wasOpen = false;
    serial.setFocus();
    refresh();
  }

  private void release() {
    String message =
        Interlock.reason()
            + "\n\nSwitch the device off by hand or with 'canbench safe', and check that it is off."
            + " Only then go on with the next unit.";
    if (new MessageDialog(
                getSite().getShell(),
                "Safe State",
                null,
                message.replace("&", "&&"),
                MessageDialog.WARNING,
                1,
                "It Is Off",
                IDialogConstants.CANCEL_LABEL)
            .open()
        == 0) {
      station.release();
    }
    setFocus();
  }

  private void refresh() {
    boolean busy = station.isBusy();
    boolean open = station.canStart() && System.nanoTime() - lastIgnoredKey > PAUSE.toNanos();
    UnitStatus status = station.status();
    banner.show(status.signal(), status.caption());
    if (!status.details().equals(shownDetails)) {
      shownDetails = status.details();
      details.setText(String.join("\n", shownDetails));
      details.setTopIndex(busy ? shownDetails.size() : 0);
      QuestionPanel.setShown(details, !shownDetails.isEmpty());
      details.getParent().layout();
    }
    Widgets.say(setting, station.setting());
    Widgets.say(today, station.today());
    boolean locked = status.signal() == Banner.Signal.UNSAFE && !busy;
    if (locked != release.getVisible()) {
      QuestionPanel.setShown(release, locked);
      release.getParent().layout();
    }
    sequences.setEnabled(!busy);
    settings.setEnabled(!busy && station.sequence().isPresent());
    report.setEnabled(station.folder().isPresent());
    start.setEnabled(open);
    stop.setEnabled(busy);
    // It keeps the focus meanwhile, so that a scan which comes too early presses nothing.
    serial.setEditable(open);
    if (open && !wasOpen) {
      serial.setText("");
    }
    if ((question.show(station.question()) || open != wasOpen)
        && getSite().getPage().getActivePart() == this) {
      setFocus();
    }
    wasOpen = open;
  }

  @Override
  public void setFocus() {
    if (!question.takeFocus()) {
      serial.setFocus();
    }
  }

  /** Nobody would see the run, or could answer it. */
  @Override
  public void dispose() {
    station.stop();
    super.dispose();
  }

  @Override
  public <T> T getAdapter(Class<T> type) {
    return type == Banner.class ? type.cast(banner) : super.getAdapter(type);
  }
}
