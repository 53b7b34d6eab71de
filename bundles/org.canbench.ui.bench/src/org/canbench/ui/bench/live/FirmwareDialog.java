package org.canbench.ui.bench.live;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.math.BigInteger;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicReference;
import org.canbench.commissioning.CommissioningException;
import org.canbench.commissioning.FirmwareImage;
import org.canbench.commissioning.FirmwareOutcome;
import org.canbench.commissioning.FirmwarePlan;
import org.canbench.device.Bus;
import org.canbench.device.SdoEndpoint;
import org.canbench.model.ValueText;
import org.canbench.model.file.FileErrors;
import org.canbench.ui.FormDialog;
import org.canbench.ui.Widgets;
import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.jface.dialogs.ProgressMonitorDialog;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.layout.GridData;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.FileDialog;
import org.eclipse.swt.widgets.Text;

/** Asks for a program file, shows what its download would do, and downloads it only on request. */
final class FirmwareDialog extends FormDialog {
  private static final String TITLE = "Download Firmware";
  private static String lastFile = "";

  private final SdoEndpoint node;
  private Text file;
  private Text expectedId;
  private Button segmented;
  private FirmwareImage image;
  private FirmwarePlan.Choices choices;

  private FirmwareDialog(SdoEndpoint node) {
    super(BusJob.shell(), "Firmware File", "Show Plan");
    this.node = node;
  }

  static void open(LiveBench live, Bus bus, SdoEndpoint node) {
    FirmwareDialog dialog = new FirmwareDialog(node);
    if (dialog.open() == OK) {
      BusJob.start(
          TITLE,
          live,
          () -> FirmwarePlan.of(live.master(bus), node, dialog.image, dialog.choices),
          plan -> {
            if (plan.isMet()) {
              PlanDialog.tell(
                  TITLE,
                  true,
                  node + " runs the expected program already. Nothing was written.",
                  List.of());
            } else if (new Question(live, plan).open() == OK) {
              download(live, bus, plan);
            }
          });
    }
  }

  /** Not as a job, whose progress would be hidden, and whose result Stop All would drop. */
  private static void download(LiveBench live, Bus bus, FirmwarePlan plan) {
    AtomicReference<FirmwareOutcome> result = new AtomicReference<>();
    try {
      new Progress()
          .run(
              true,
              true,
              monitor -> {
                monitor.beginTask("Downloading to " + plan.node(), IProgressMonitor.UNKNOWN);
                try {
                  live.perform(
                      TITLE,
                      monitor,
                      () -> {
                        result.set(plan.carryOut(live.master(bus), monitor::subTask));
                        return result;
                      });
                } catch (CommissioningException e) {
                  if (result.get() == null) {
                    BusJob.complain(TITLE, e.getMessage());
                  }
                }
              });
    } catch (InvocationTargetException | InterruptedException e) {
      throw new IllegalStateException("the download reports its failures itself", e);
    }
    Optional.ofNullable(result.get()).ifPresent(FirmwareDialog::tell);
  }

  private static void tell(FirmwareOutcome outcome) {
    PlanDialog.tell(
        TITLE,
        outcome.succeeded(),
        outcome.failure().orElse("The download to " + outcome.plan().node() + " is complete."),
        outcome.lines().subList(outcome.succeeded() ? 0 : 1, outcome.lines().size()));
  }

  /** Not modal, so that Stop All stays within reach. */
  private static final class Progress extends ProgressMonitorDialog {
    Progress() {
      super(BusJob.shell());
      setShellStyle(getShellStyle() & ~SWT.APPLICATION_MODAL);
    }
  }

  @Override
  protected void fill(Composite form) {
    Widgets.say(
        Widgets.note(form),
        "The program for " + node + ". The next step only reads, and shows the plan.");
    file = Widgets.field(form, "&File:", lastFile, 420);
    Widgets.label(form, "");
    Widgets.button(
        form,
        "&Browse…",
        () ->
            Optional.ofNullable(new FileDialog(getShell(), SWT.OPEN).open())
                .ifPresent(file::setText));
    expectedId = Widgets.field(form, "Expected software &ID:", "", 140);
    expectedId.setMessage("optional");
    segmented =
        Widgets.button(form, SWT.CHECK, "Send in &segments, without trying blocks", () -> {});
    GridDataFactory.swtDefaults().span(2, 1).applyTo(segmented);
  }

  @Override
  protected Optional<String> accept() {
    String id = expectedId.getText().strip();
    OptionalLong expected =
        ValueText.integer(id)
            .filter(number -> number.signum() >= 0 && number.bitLength() <= 32)
            .stream()
            .mapToLong(BigInteger::longValue)
            .findFirst();
    if (!id.isEmpty() && expected.isEmpty()) {
      return Optional.of("A software ID is a number of 32 bits, such as 0x1234ABCD.");
    }
    lastFile = file.getText().strip();
    if (lastFile.isEmpty()) {
      return Optional.of("Choose the file that holds the program.");
    }
    try {
      image = FirmwareImage.read(Path.of(lastFile));
    } catch (IOException e) {
      return Optional.of("Cannot read the file: " + FileErrors.reason(e) + ".");
    } catch (InvalidPathException e) {
      return Optional.of("That is no valid path.");
    }
    FirmwarePlan.Choices usual = FirmwarePlan.Choices.DEFAULT;
    choices =
        new FirmwarePlan.Choices(
            usual.program(), expected, segmented.getSelection(), usual.patience(), usual.confirm());
    return Optional.empty();
  }

  /** Shows the plan. */
  private static final class Question extends FormDialog {
    private final LiveBench live;
    private final FirmwarePlan plan;

    Question(LiveBench live, FirmwarePlan plan) {
      super(BusJob.shell(), "Firmware Plan", "Download");
      this.live = live;
      this.plan = plan;
    }

    @Override
    protected void fill(Composite form) {
      Widgets.say(
          Widgets.note(form),
          live + ". Nothing has been written yet. Bring the device to a safe state first.");
      ((GridData) Widgets.listing(form, plan.lines()).getLayoutData()).horizontalSpan = 2;
    }

    @Override
    protected boolean isOkTheDefault() {
      return false;
    }

    @Override
    protected Optional<String> accept() {
      return Optional.empty();
    }
  }
}
