package org.canbench.ui.bench.live;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.canbench.device.Node;
import org.canbench.installation.live.DriveCommand;
import org.canbench.installation.live.DriveDisplay;
import org.canbench.ui.Widgets;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Text;
import org.eclipse.ui.part.ViewPart;

/** The panel of one CiA 402 drive: its state, its motion, and buttons to work it by hand. */
public final class DriveView extends ViewPart {
  public static final String ID = "org.canbench.ui.bench.drive";
  private static final int REFRESH_MILLIS = 100;

  private final Map<Label, Function<DriveDisplay, String>> readings = new LinkedHashMap<>();
  private final List<Control> commands = new ArrayList<>();
  private Optional<LiveBench> live = Optional.empty();
  private Optional<DriveDisplay> drive = Optional.empty();
  private Optional<DriveCommand> command = Optional.empty();
  private Combo nodes;
  private Button watch;
  private Text speed;
  private Label unit;
  private Label advice;
  private StateDiagram diagram;

  @Override
  public void createPartControl(Composite parent) {
    Composite page = Widgets.area(parent, 2, 4);
    Composite bar = Widgets.row(page);
    nodes = Widgets.choice(bar, SWT.READ_ONLY, "Drive:", List.of(), 130);
    nodes.addListener(SWT.Selection, event -> show(nodes.getText()));
    watch = Widgets.button(bar, SWT.TOGGLE, "Watch", () -> watch(watch.getSelection()));
    watch.setToolTipText("Reads the drive's state and motion four times a second");
    addButton(
        bar, "Enable", DriveCommand.Kind.ENABLE, "Powers the motor, with no target to follow");
    Button disable = Widgets.button(bar, "Disable", this::disable);
    disable.setToolTipText("Stops the axis, and then removes power");
    commands.add(disable);
    addButton(bar, "Quick Stop", DriveCommand.Kind.QUICK_STOP, "Stops as object 0x605A says");
    addButton(bar, "Reset Fault", DriveCommand.Kind.FAULT_RESET, "Leaves the motor without power");
    speed = Widgets.field(bar, "Jog speed:", "", 70);
    unit = Widgets.label(bar, "");
    commands.add(speed);
    commands.add(
        new JogButton(bar, "Jog −", held -> jog(DriveCommand.Kind.JOG_BACKWARD, held)).control());
    commands.add(
        new JogButton(bar, "Jog +", held -> jog(DriveCommand.Kind.JOG_FORWARD, held)).control());
    advice = Widgets.note(page);
    diagram = new StateDiagram(page);
    GridDataFactory.fillDefaults().grab(true, true).hint(560, 150).applyTo(diagram.control());
    Composite values = Widgets.area(page, 2, 4);
    GridDataFactory.fillDefaults().grab(true, true).hint(380, SWT.DEFAULT).applyTo(values);
    addReading(values, "Mode:", DriveDisplay::mode);
    addReading(values, "Position:", DriveDisplay::position);
    addReading(values, "Speed:", DriveDisplay::speed);
    addReading(values, "Statusword:", DriveDisplay::statusword);
    addReading(values, "Error:", DriveDisplay::error);
    LiveBench.observe(page, () -> show(nodes.getText()));
    Widgets.every(REFRESH_MILLIS, page, this::refresh);
  }

  private void addButton(Composite bar, String text, DriveCommand.Kind kind, String tip) {
    Button button = Widgets.button(bar, text, () -> give(name -> new DriveCommand(name, kind)));
    button.setToolTipText(tip);
    commands.add(button);
  }

  private void addReading(Composite parent, String name, Function<DriveDisplay, String> reading) {
    Widgets.label(parent, name);
    Label value = Widgets.label(parent, "");
    GridDataFactory.fillDefaults().grab(true, false).hint(100, SWT.DEFAULT).applyTo(value);
    readings.put(value, reading);
  }

  /** Shows the drive of that name, or else the first. Sends nothing. */
  private void show(String name) {
    List<Node> all =
        LiveBench.current().stream()
            .flatMap(open -> open.bench().nodes().stream())
            .filter(DriveDisplay::isDrive)
            .toList();
    Optional<Node> next =
        all.stream()
            .filter(other -> other.name().equals(name))
            .findFirst()
            .or(() -> all.stream().findFirst());
    nodes.setItems(all.stream().map(Node::name).toArray(String[]::new));
    next.ifPresent(chosen -> nodes.select(all.indexOf(chosen)));
    if (!live.equals(LiveBench.current()) || !next.equals(drive.map(DriveDisplay::node))) {
      leaveDrive();
      live = LiveBench.current();
      drive = next.map(DriveDisplay::new);
      // One drive's gentle speed may be another's fastest.
      speed.setText("");
      unit.setText(drive.map(DriveDisplay::jogUnit).orElse(""));
      unit.requestLayout();
    }
    refresh();
  }

  private void leaveDrive() {
    command.ifPresent(DriveCommand::stop);
    command = command.filter(DriveCommand::isActive);
    watch(false);
  }

  private void watch(boolean on) {
    drive
        .map(DriveDisplay::watches)
        .ifPresent(
            watches -> {
              if (!on) {
                watches.stop();
              } else if (!watches.isRunning()) {
                live.orElseThrow().connection().watch(watches);
              }
            });
  }

  /** The axis stops at once, whatever the user then answers. */
  private void disable() {
    Optional<DriveDisplay> asked = drive;
    give(name -> new DriveCommand(name, DriveCommand.Kind.DISABLE));
    Optional<String> question =
        asked.map(DriveDisplay::node).flatMap(DriveCommand::questionBeforeRemovingPower);
    if (question.isEmpty()) {
      return;
    }
    MessageDialog dialog =
        new MessageDialog(
            getSite().getShell(),
            "Disable",
            null,
            question.get(),
            MessageDialog.WARNING,
            0,
            "Keep Power",
            "Remove Power");
    if (dialog.open() == 1 && drive.equals(asked)) {
      give(name -> new DriveCommand(name, DriveCommand.Kind.REMOVE_POWER));
    }
  }

  private void jog(DriveCommand.Kind kind, BooleanSupplier held) {
    String typed = speed.getText().strip();
    boolean bare = !typed.isEmpty() && Character.isDigit(typed.charAt(typed.length() - 1));
    String text = bare ? (typed + " " + unit.getText().replace("/", " per ")).strip() : typed;
    give(name -> new DriveCommand(name, kind, text, held));
  }

  private void give(Function<String, DriveCommand> maker) {
    if (drive.isPresent()) {
      DriveCommand next = maker.apply(drive.get().node().name());
      command.ifPresent(next::follow);
      command = Optional.of(next);
      live.orElseThrow().connection().give(next);
      watch(true);
    }
  }

  private void refresh() {
    boolean watching = drive.filter(shown -> shown.watches().isRunning()).isPresent();
    boolean canSend =
        drive.isPresent()
            && !live.orElseThrow().connection().choice().isListenOnly(drive.get().node().bus());
    watch.setEnabled(drive.isPresent());
    watch.setSelection(watching);
    commands.forEach(control -> control.setEnabled(canSend));
    diagram.show(drive.flatMap(DriveDisplay::state));
    readings.forEach(
        (label, reading) -> {
          String text = drive.map(reading).orElse("").replace("&", "&&");
          if (!label.getText().equals(text)) {
            label.setText(text);
            label.setToolTipText(text);
          }
        });
    Widgets.say(advice, adviceFor(watching));
  }

  private String adviceFor(boolean watching) {
    if (live.isEmpty()) {
      return "Connect to a bench to see and jog its CiA 402 drives.";
    } else if (drive.isEmpty()) {
      return "No node of this bench has the controlword and statusword of a CiA 402 drive.";
    }
    return command
        .flatMap(DriveCommand::failure)
        .or(() -> drive.get().watches().failure())
        .map(failure -> BusJob.sentence(failure) + ".")
        .orElse(watching ? "" : "Press Watch to read the drive.");
  }

  @Override
  public void setFocus() {
    nodes.setFocus();
  }

  @Override
  public void dispose() {
    leaveDrive();
    super.dispose();
  }
}
