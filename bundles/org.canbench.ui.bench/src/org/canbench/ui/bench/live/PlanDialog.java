package org.canbench.ui.bench.live;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.commissioning.Apply;
import org.canbench.commissioning.CommissioningException;
import org.canbench.commissioning.NodePlan;
import org.canbench.commissioning.Outcome;
import org.canbench.device.Bench;
import org.canbench.device.check.BenchChecks;
import org.canbench.model.file.Problem;
import org.canbench.ui.FormDialog;
import org.canbench.ui.Shared;
import org.canbench.ui.Widgets;
import org.eclipse.jface.dialogs.IDialogConstants;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.layout.GridData;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Text;

/** Shows what an apply would write, and writes it only on request. */
final class PlanDialog extends FormDialog {
  private static final String TITLE = "Apply Configuration";

  private final LiveBench live;
  private final List<NodePlan> plans;
  private boolean store;
  private boolean preOperational;

  private PlanDialog(LiveBench live, List<NodePlan> plans) {
    super(BusJob.shell(), TITLE, "Write");
    this.live = live;
    this.plans = plans;
  }

  static void plan(LiveBench live) {
    BusJob.start(
        TITLE,
        live,
        () -> {
          Bench bench = live.reload();
          Optional<Problem> error =
              BenchChecks.of(bench).stream().filter(Problem::isError).findFirst();
          if (live.file().isEmpty() || error.isPresent()) {
            throw new CommissioningException(
                error
                    .map(problem -> "The bench has an error: " + problem.message())
                    .orElse("Connect with a bench, which holds the wanted state."));
          }
          List<NodePlan> plans =
              NodePlan.of(
                  bench.nodes().stream().filter(node -> node.dictionary().isPresent()).toList(),
                  live::master);
          NodePlan.requireNoObstacle(plans);
          return plans;
        },
        plans -> {
          PlanDialog dialog = new PlanDialog(live, plans);
          if (plans.stream().allMatch(NodePlan::isMet)) {
            tell(
                TITLE,
                true,
                "All nodes are as the bench wants them. Nothing was written.",
                List.of());
          } else if (dialog.open() == OK) {
            dialog.write();
          }
        });
  }

  @Override
  protected void fill(Composite form) {
    Widgets.say(
        Widgets.note(form),
        live
            + ". Nothing has been written yet. These are the differences, old -> new, in the order"
            + " of writing:");
    Text listing = Widgets.listing(form, lines());
    ((GridData) listing.getLayoutData()).horizontalSpan = 2;
    Button pause =
        Widgets.button(
            form,
            SWT.CHECK,
            "Take the nodes to &pre-operational while they are written",
            () -> {
              preOperational = !preOperational;
              plans.forEach(plan -> plan.setPreOperational(preOperational));
              listing.setText(String.join("\n", lines()));
            });
    GridDataFactory.swtDefaults().span(2, 1).applyTo(pause);
    Widgets.button(
        form, SWT.CHECK, "&Store in the devices, to outlast a power cycle", () -> store = !store);
  }

  private List<String> lines() {
    return plans.stream()
        .flatMap(
            plan ->
                Stream.concat(
                    plan.lines().stream(),
                    plan.notes().stream().map(note -> "note: " + plan.endpoint() + ": " + note)))
        .toList();
  }

  @Override
  protected boolean isOkTheDefault() {
    return false;
  }

  @Override
  protected Optional<String> accept() {
    return Optional.empty();
  }

  private void write() {
    Path folder = live.file().orElseThrow().getParent();
    List<String> lines = new ArrayList<>();
    BusJob.start(
        TITLE,
        live,
        () -> new Apply(plans).run(Apply.Backups.beside(folder), store, lines::add),
        outcomes -> {
          Shared.refresh(folder);
          outcomes.forEach(outcome -> lines.addAll(outcome.lines()));
          if (outcomes.stream().anyMatch(Outcome::needsPreOperational)) {
            lines.add("Apply again, and choose to take the nodes to pre-operational.");
          }
          boolean good = outcomes.stream().allMatch(Outcome::succeeded);
          tell(
              TITLE,
              good,
              good
                  ? "The configuration is applied and verified."
                  : "The apply failed. This is the state of each node:",
              lines);
        });
  }

  static void tell(String title, boolean good, String message, List<String> lines) {
    new MessageDialog(
        BusJob.shell(),
        title,
        null,
        message.replace("&", "&&"),
        good ? MessageDialog.INFORMATION : MessageDialog.ERROR,
        0,
        IDialogConstants.OK_LABEL) {
      @Override
      protected Control createCustomArea(Composite parent) {
        return lines.isEmpty() ? null : Widgets.listing(parent, lines);
      }
    }.open();
  }
}
