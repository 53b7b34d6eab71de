package org.canbench.ui.launch;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.canbench.device.Bench;
import org.canbench.installation.BadInputException;
import org.canbench.installation.BusChoice;
import org.canbench.installation.ConnectionSource;
import org.canbench.report.ReportedRun;
import org.canbench.runner.Cancellation;
import org.canbench.runner.Controls;
import org.canbench.runner.RunListener;
import org.canbench.runner.engine.Debugger;
import org.canbench.runner.plan.RunRequest;
import org.canbench.runner.result.ExitStatus;
import org.canbench.ui.Shared;
import org.eclipse.core.runtime.PlatformObject;
import org.eclipse.core.runtime.Status;
import org.eclipse.debug.core.DebugEvent;
import org.eclipse.debug.core.DebugException;
import org.eclipse.debug.core.DebugPlugin;
import org.eclipse.debug.core.ILaunch;
import org.eclipse.debug.core.model.IProcess;
import org.eclipse.debug.core.model.IStreamMonitor;
import org.eclipse.debug.core.model.IStreamsProxy;

/** A run as the debug framework sees it. Terminate asks it to stop; it ends once it is safe. */
final class RunProcess extends PlatformObject implements IProcess, IStreamsProxy {
  private final ILaunch launch;
  private final Optional<UnitRun> unit;
  private final ConsoleStream out = new ConsoleStream();
  private final ConsoleStream err = new ConsoleStream();
  private final Map<String, String> attributes = new HashMap<>();
  private final Cancellation cancellation = new Cancellation();
  private final CompletableFuture<ExitStatus> ended = new CompletableFuture<>();

  private String label = "";
  private volatile Optional<ReportedRun.Ended> result = Optional.empty();
  private volatile Runnable lastStep = () -> {};

  RunProcess(ILaunch launch, Optional<UnitRun> unit) {
    this.unit = unit;
    this.launch = launch;
  }

  void start(
      RunBuses buses, Path folder, List<RunListener> observers, Optional<Debugger> debugger) {
    RunRequest request = buses.request().withUnit(unit.flatMap(UnitRun::serial));
    buses.announce(this);
    label =
        request.buses().mode() == BusChoice.Mode.SIMULATED
            ? "simulated"
            : request.buses().toString();
    launch.addProcess(this);
    announce(DebugEvent.CREATE);
    new Thread(
            () -> {
              ExitStatus status = ExitStatus.BAD_INPUT;
              try (buses) {
                ReportedRun run =
                    new ReportedRun(
                        Shared.installation(), new PrintWriter(out), new PrintWriter(err));
                status =
                    run.run(
                        request,
                        folder,
                        new Controls(
                            observers,
                            cancellation,
                            unit.map(UnitRun::operator).orElseGet(DialogOperator::new),
                            debugger,
                            true),
                        benches -> open(buses, benches));
                result = run.ended();
                lastStep.run();
              } catch (RuntimeException e) {
                new PrintWriter(err, true).println("error: a fault in Canbench itself: " + e);
                Shared.logError("The run failed", e);
              } finally {
                ended.complete(status);
                announce(DebugEvent.TERMINATE);
              }
            },
            "Canbench run")
        .start();
  }

  private ConnectionSource open(RunBuses buses, Collection<Bench> benches)
      throws BadInputException {
    ConnectionSource source = buses.find(benches, this::terminate);
    if (unit.isPresent()) {
      Interlock.admit(source, benches);
    }
    return source;
  }

  /** Empty while the run goes on, and if it was refused. */
  Optional<ReportedRun.Ended> result() {
    return result;
  }

  private void announce(int kind) {
    Optional.ofNullable(DebugPlugin.getDefault())
        .ifPresent(debug -> debug.fireDebugEventSet(new DebugEvent[] {new DebugEvent(this, kind)}));
  }

  /**
   * Work for the run's thread once the reports are written, before another run can replace them.
   */
  void beforeEnd(Runnable step) {
    lastStep = step;
  }

  /** Completes after the safe blocks have run and the reports are written. */
  CompletableFuture<ExitStatus> ended() {
    return ended;
  }

  @Override
  public boolean canTerminate() {
    return !ended.isDone();
  }

  @Override
  public boolean isTerminated() {
    return ended.isDone();
  }

  @Override
  public void terminate() {
    cancellation.request();
  }

  @Override
  public int getExitValue() throws DebugException {
    if (!ended.isDone()) {
      throw new DebugException(Status.error("The run has not ended."));
    }
    return ended.join().code();
  }

  @Override
  public String getLabel() {
    return label;
  }

  @Override
  public ILaunch getLaunch() {
    return launch;
  }

  /** Without streams, the platform opens no console over the operator's view. */
  @Override
  public IStreamsProxy getStreamsProxy() {
    return unit.isPresent() ? null : this;
  }

  @Override
  public void setAttribute(String key, String value) {
    attributes.put(key, value);
  }

  @Override
  public String getAttribute(String key) {
    return attributes.get(key);
  }

  @Override
  public IStreamMonitor getOutputStreamMonitor() {
    return out;
  }

  @Override
  public IStreamMonitor getErrorStreamMonitor() {
    return err;
  }

  @Override
  public void write(String input) {
    // A run reads nothing from the console.
  }

  @Override
  public <T> T getAdapter(Class<T> type) {
    return type == ILaunch.class ? type.cast(launch) : super.getAdapter(type);
  }
}
