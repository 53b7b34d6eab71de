package org.canbench.ui.bench.live;

import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.canopen.NodeIds;
import org.canbench.canopen.lss.Lss;
import org.canbench.commissioning.CommissioningException;
import org.canbench.commissioning.FoundDevice;
import org.canbench.commissioning.IdPlan;
import org.canbench.commissioning.Master;
import org.canbench.commissioning.NodeScan;
import org.canbench.commissioning.Survey;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.transport.BitRate;
import org.canbench.ui.RowTable;
import org.canbench.ui.Shared;
import org.canbench.ui.Widgets;
import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.jface.wizard.Wizard;
import org.eclipse.jface.wizard.WizardDialog;
import org.eclipse.jface.wizard.WizardPage;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Text;

/** Finds the devices of a bus, lets the user number them, shows the plan, and carries it out. */
final class LssWizard extends Wizard {
  private static final String TITLE = "Assign Node IDs";

  private final LiveBench live;
  private final Map<FoundDevice, Integer> ids = new LinkedHashMap<>();
  private final Review review;
  private Optional<IdPlan> plan = Optional.empty();
  private Optional<Survey> survey = Optional.empty();
  private Bus bus;

  private LssWizard(LiveBench live) {
    this.live = live;
    setWindowTitle(TITLE);
    setNeedsProgressMonitor(true);
    review = new Review();
    addPage(new Choose());
    addPage(review);
  }

  static void open(LiveBench live) {
    if (live.canopenBuses().isEmpty()) {
      BusJob.complain(TITLE, "The bench has no CANopen bus.");
    } else {
      new WizardDialog(BusJob.shell(), new LssWizard(live)).open();
    }
  }

  /** Returns what went wrong, if anything. */
  private Optional<String> perform(String task, Master.Work<Boolean> work) {
    try {
      getContainer()
          .run(
              true,
              true,
              monitor -> {
                monitor.beginTask(task, IProgressMonitor.UNKNOWN);
                try {
                  live.perform(monitor, work);
                } catch (CommissioningException e) {
                  throw new InvocationTargetException(e);
                }
              });
      return Optional.empty();
    } catch (InvocationTargetException e) {
      return Optional.of(BusJob.sentence(String.valueOf(e.getCause().getMessage())));
    } catch (InterruptedException e) {
      return Optional.of("Interrupted.");
    }
  }

  @Override
  public boolean canFinish() {
    return getContainer().getCurrentPage() == review && plan.isPresent();
  }

  @Override
  public boolean performFinish() {
    List<String> lines = new ArrayList<>();
    Optional<String> failure =
        perform(
            "Assigning",
            () -> {
              plan.orElseThrow().carryOut(live.master(bus), lines::add);
              live.state.scanned(bus, NodeScan.of(live.master(bus), live.catalog()));
              return true;
            });
    Shared.later(
        () ->
            PlanDialog.tell(
                TITLE,
                failure.isEmpty(),
                failure.orElse("The plan is carried out. This is the state of each device:"),
                lines));
    return true;
  }

  private final class Choose extends WizardPage {
    private RowTable<FoundDevice> table;
    private Combo buses;
    private Combo rate;
    private Text id;
    private Label advice;

    Choose() {
      super("choose", "Find and number the devices", null);
      setDescription(live + ". Select a device to change its new ID.");
      setPageComplete(false);
    }

    @Override
    public void createControl(Composite parent) {
      Composite page = Widgets.area(parent, 1, 6);
      Composite top = Widgets.row(page);
      buses =
          Widgets.choice(
              top,
              SWT.READ_ONLY,
              "&Bus:",
              live.canopenBuses().stream().map(Bus::name).toList(),
              150);
      buses.addListener(SWT.Selection, event -> search());
      Widgets.button(top, "&Search Again", this::search);
      table =
          new RowTable<>(
              page,
              List.of(
                  new RowTable.Column<>("Device", 16, device -> device.type().name()),
                  new RowTable.Column<>("Identity", 36, device -> device.identity().toString()),
                  new RowTable.Column<>("Serial", 11, device -> device.cells().get(1)),
                  new RowTable.Column<>("ID now", 8, device -> device.cells().get(2)),
                  new RowTable.Column<>(
                      "New ID", 8, device -> Objects.toString(ids.get(device), ""))),
              ids::containsKey);
      GridDataFactory.fillDefaults().grab(true, true).hint(720, 170).applyTo(table.control());
      Composite bottom = Widgets.row(page);
      id = Widgets.field(bottom, "New &ID:", "", 60);
      rate =
          Widgets.choice(
              bottom,
              SWT.READ_ONLY,
              "   New bit &rate:",
              Stream.concat(
                      Stream.of("unchanged"),
                      Lss.BIT_RATES.stream().map(kilobits -> BitRate.text(1000 * kilobits)))
                  .toList(),
              140);
      advice = Widgets.note(page);
      table.onSelection(
          () -> {
            id.setEnabled(table.selected().size() == 1);
            id.setText(
                table.selected().stream()
                    .findFirst()
                    .map(ids::get)
                    .map(String::valueOf)
                    .orElse(""));
          });
      id.setEnabled(false);
      id.addListener(SWT.Modify, event -> typed());
      rate.addListener(SWT.Selection, event -> check());
      setControl(page);
      page.getDisplay().asyncExec(this::search);
    }

    private void search() {
      if (buses.isDisposed()) {
        return;
      }
      bus = live.canopenBuses().get(buses.getSelectionIndex());
      survey = Optional.empty();
      table.show(List.of());
      ids.clear();
      Optional<String> failure =
          perform(
              "Searching",
              () -> {
                Bench bench = live.reload();
                survey = Optional.of(Survey.of(live.master(bus), live.catalog()));
                live.state.scanned(bus, survey.get().nodes());
                List<IdPlan.Step> steps =
                    bench.canopenNodes(bus).isEmpty()
                        ? IdPlan.countingFrom(1, survey.get())
                        : IdPlan.forBench(bench.canopenNodes(bus), bench, survey.get()).steps();
                steps.forEach(
                    step ->
                        survey.get().devices().stream()
                            .filter(device -> device.identity().equals(step.device().identity()))
                            .findFirst()
                            .ifPresent(device -> ids.put(device, step.nodeId())));
                return true;
              });
      table.show(survey.map(Survey::devices).orElse(List.of()));
      Widgets.say(
          advice,
          failure
              .or(
                  () ->
                      survey
                          .flatMap(made -> made.search().warnings().stream().findFirst())
                          .map(BusJob::sentence))
              .orElse(ids.isEmpty() ? "Every node of the bench has its ID." : ""));
      check();
    }

    private void typed() {
      try {
        for (FoundDevice device :
            table.selected().size() == 1 ? table.selected() : List.<FoundDevice>of()) {
          if (id.getText().isBlank()) {
            ids.remove(device);
          } else {
            ids.put(device, NodeIds.parse(id.getText().strip()));
          }
        }
        table.control().redraw();
        check();
      } catch (IllegalArgumentException e) {
        settle(Optional.empty(), e.getMessage());
      }
    }

    private void check() {
      OptionalInt bitRate =
          rate.getSelectionIndex() == 0
              ? OptionalInt.empty()
              : OptionalInt.of(BitRate.parse(rate.getText()));
      try {
        settle(
            survey.isEmpty()
                ? Optional.empty()
                : Optional.of(
                    IdPlan.of(
                        survey.get(),
                        ids.entrySet().stream()
                            .map(
                                wish ->
                                    new IdPlan.Step(wish.getKey(), wish.getValue(), false, bitRate))
                            .toList())),
            null);
      } catch (CommissioningException e) {
        settle(Optional.empty(), BusJob.sentence(e.getMessage()));
      }
    }

    private void settle(Optional<IdPlan> made, String error) {
      plan = made.filter(any -> !any.steps().isEmpty());
      setErrorMessage(error);
      setPageComplete(plan.isPresent());
    }
  }

  private final class Review extends WizardPage {
    private Text listing;

    Review() {
      super("review", "The plan", null);
      setDescription(live + ". Finish writes and stores these IDs, and confirms each.");
    }

    @Override
    public void createControl(Composite parent) {
      Composite page = Widgets.area(parent, 1, 6);
      listing = Widgets.listing(page, List.of());
      setControl(page);
    }

    @Override
    public void setVisible(boolean visible) {
      listing.setText(
          plan.stream()
              .flatMap(made -> made.steps().stream())
              .map(IdPlan.Step::toString)
              .collect(Collectors.joining("\n")));
      super.setVisible(visible);
    }
  }
}
