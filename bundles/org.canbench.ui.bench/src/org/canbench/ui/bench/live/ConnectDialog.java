package org.canbench.ui.bench.live;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.device.Node;
import org.canbench.device.value.ValueException;
import org.canbench.installation.BadInputException;
import org.canbench.installation.BusChoice;
import org.canbench.installation.ChosenBuses;
import org.canbench.installation.InstrumentAddress;
import org.canbench.transport.BusException;
import org.canbench.ui.AdapterOffers;
import org.canbench.ui.FormDialog;
import org.canbench.ui.LikelyBenches;
import org.canbench.ui.Navigation;
import org.canbench.ui.Shared;
import org.canbench.ui.Widgets;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.Adapters;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.ICoreRunnable;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.core.runtime.preferences.IEclipsePreferences;
import org.eclipse.core.runtime.preferences.InstanceScope;
import org.eclipse.jface.viewers.IStructuredSelection;
import org.eclipse.swt.SWT;
import org.eclipse.swt.layout.GridData;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.ui.IWorkbenchPage;
import org.osgi.service.prefs.BackingStoreException;

/** Chooses a bench, and its simulation or an adapter for each bus. */
final class ConnectDialog extends FormDialog {
  private static final String BARE = "None: one bus, to scan it";
  private static final String LAST_BENCH = "bench";
  private static final String LAST_ADAPTER = "adapter";

  private final Optional<Path> wanted;
  private final IEclipsePreferences remembered =
      InstanceScope.INSTANCE.getNode("org.canbench.ui.bench");
  private final List<Path> files = new ArrayList<>();
  private final Map<Path, String> workspaceNames = new HashMap<>();
  private final Map<String, Combo> uris = new LinkedHashMap<>();
  private final Map<String, Combo> instruments = new LinkedHashMap<>();
  private List<AdapterOffers.Offer> offers = List.of();
  private Optional<Bench> bench = Optional.empty();
  private String unreadable = "";
  private Combo benchChoice;
  private RateFields rates;
  private Button simulated;
  private Button real;
  private Composite buses;
  private Optional<Path> file;
  private BusChoice choice;

  private ConnectDialog(Optional<Path> wanted) {
    super(BusJob.shell(), "Connect", "Connect");
    this.wanted = wanted;
  }

  static void ask(Optional<Path> bench, Consumer<LiveBench> then) {
    ConnectDialog dialog = new ConnectDialog(bench);
    if (dialog.open() == OK
        && (LiveBench.current().isEmpty() || CloseGuard.allows("Disconnect", "Disconnect"))) {
      Job.create(
              "Connecting",
              (ICoreRunnable)
                  monitor -> {
                    try {
                      if (dialog.file.isPresent()) {
                        LiveBench.connect(dialog.file.get(), dialog.choice);
                      } else {
                        LiveBench.connect(dialog.bench.orElseThrow(), dialog.choice);
                      }
                      Shared.later(
                          () -> {
                            if (!(Navigation.page().getActivePart() instanceof ListView)) {
                              BusHandler.show(NetworkView.ID);
                            }
                            LiveBench.current().ifPresent(then);
                          });
                    } catch (BadInputException | BusException | ValueException e) {
                      BusJob.complain("Connect", e.getMessage());
                    }
                  })
          .schedule();
    }
  }

  @Override
  protected void fill(Composite form) {
    findBenches();
    benchChoice =
        Widgets.choice(
            form,
            SWT.READ_ONLY,
            "&Bench:",
            Stream.concat(
                    files.stream()
                        .map(known -> workspaceNames.getOrDefault(known, known.toString())),
                    Stream.of(BARE))
                .toList(),
            380);
    benchChoice.addListener(
        SWT.Selection,
        event -> {
          showBuses();
          refit();
        });
    Composite kind = Widgets.row(form);
    simulated = Widgets.button(kind, SWT.RADIO, "&Simulation", this::enable);
    real = Widgets.button(kind, SWT.RADIO, "&Adapters", this::enable);
    simulated.setSelection(true);
    buses = Widgets.area(form, 2, 0);
    ((GridData) buses.getLayoutData()).horizontalSpan = 2;
    showBuses();
    Widgets.say(
        Widgets.note(form),
        "Connecting sends nothing. Run > Run on Connection runs a sequence on these buses.");
    AdapterOffers.search(
        form,
        found -> {
          offers = found.stream().filter(offer -> offer.uri().isPresent()).toList();
          uris.values().forEach(uri -> offers.forEach(offer -> uri.add(offer.label())));
        });
  }

  /** The list describes each adapter, and the user may have typed options after that. */
  private String uriIn(Combo field) {
    String text = field.getText();
    return offers.stream()
        .filter(offer -> text.startsWith(offer.label()))
        .map(offer -> offer.uri().orElseThrow() + text.substring(offer.label().length()))
        .findFirst()
        .orElse(text);
  }

  /** The one that is selected, edited or imported comes first, and else the one used last. */
  private void findBenches() {
    try {
      ResourcesPlugin.getWorkspace()
          .getRoot()
          .accept(
              resource -> {
                if (resource instanceof IFile found
                    && "bench".equalsIgnoreCase(found.getFileExtension())
                    && found.getLocation() != null) {
                  workspaceNames.put(
                      found.getLocation().toPath(), found.getFullPath().makeRelative().toString());
                }
                return true;
              });
    } catch (CoreException e) {
      Shared.logError("Cannot list the benches", e);
    }
    IWorkbenchPage page = Navigation.page();
    List<Path> hints =
        Stream.concat(
                wanted.stream(),
                Stream.of(
                        page.getSelection() instanceof IStructuredSelection selection
                            ? Adapters.adapt(selection.getFirstElement(), IResource.class)
                            : null,
                        page.getActiveEditor() == null
                            ? null
                            : page.getActiveEditor().getEditorInput().getAdapter(IResource.class))
                    .filter(resource -> resource != null && resource.getLocation() != null)
                    .map(resource -> resource.getLocation().toPath()))
            .toList();
    List<Path> likely =
        hints.stream().flatMap(hint -> LikelyBenches.around(List.of(hint)).stream()).toList();
    // An imported bench may lie outside of the workspace.
    Stream.of(
            likely.stream(),
            Stream.of(Path.of(remembered.get(LAST_BENCH, ""))).filter(Files::isRegularFile),
            workspaceNames.keySet().stream().sorted(Comparator.comparing(workspaceNames::get)))
        .flatMap(Function.identity())
        .distinct()
        .forEach(files::add);
  }

  private String keyOf(String bus) {
    return "adapter." + file.map(Path::toString).orElse("") + "." + bus;
  }

  /** The choice between adapters and simulation is never remembered: live is chosen each time. */
  private void remember() {
    remembered.put(LAST_BENCH, file.map(Path::toString).orElse(""));
    if (real.getSelection()) {
      uris.forEach((bus, uri) -> remembered.put(keyOf(bus), uriIn(uri)));
      instruments.forEach((name, uri) -> remembered.put(keyOf(name), uri.getText()));
      remembered.put(LAST_ADAPTER, uris.values().stream().findFirst().map(this::uriIn).orElse(""));
    }
    if (file.isEmpty()) {
      rates.remember();
    }
    try {
      remembered.flush();
    } catch (BackingStoreException e) {
      Shared.logError("Cannot remember the adapters", e);
    }
  }

  private void showBuses() {
    file = files.stream().skip(benchChoice.getSelectionIndex()).findFirst();
    try {
      bench =
          file.isPresent()
              ? Optional.of(Shared.installation().readBench(file.get()))
              : Optional.empty();
      unreadable = "";
    } catch (BadInputException e) {
      bench = Optional.empty();
      unreadable = e.getMessage().lines().findFirst().orElse("");
    }
    Stream.of(buses.getChildren()).forEach(Control::dispose);
    uris.clear();
    instruments.clear();
    for (String name :
        bench
            .map(known -> known.buses().stream().map(Bus::name).toList())
            .orElse(List.of("can0"))) {
      uris.put(
          name,
          Widgets.choice(
              buses,
              SWT.DROP_DOWN,
              file.isPresent() ? "Bus " + name + ":" : "Adapter:",
              offers.stream().map(AdapterOffers.Offer::label).toList(),
              300));
      uris.get(name)
          .setText(
              remembered.get(
                  keyOf(name), uris.size() == 1 ? remembered.get(LAST_ADAPTER, "") : ""));
    }
    for (Node instrument : bench.map(Bench::instruments).orElse(List.of())) {
      Combo uri =
          Widgets.choice(
              buses, SWT.DROP_DOWN, "Instrument " + instrument.name() + ":", List.of(), 300);
      uri.setText(remembered.get(keyOf(instrument.name()), ""));
      uri.setToolTipText(InstrumentAddress.FORMS + ". Only a run on this connection needs it.");
      instruments.put(instrument.name(), uri);
    }
    if (file.isEmpty()) {
      rates = new RateFields(buses, () -> uriIn(uris.get("can0")), remembered, this::refit);
      simulated.setSelection(false);
      real.setSelection(true);
    } else {
      Widgets.say(
          Widgets.note(buses),
          bench.stream()
              .flatMap(known -> known.buses().stream())
              .map(bus -> "The bench runs " + bus.name() + " at " + bus.settings() + ".")
              .collect(Collectors.joining("\n")));
    }
    simulated.setEnabled(file.isPresent());
    enable();
  }

  private void enable() {
    Stream.of(buses.getChildren()).forEach(control -> control.setEnabled(real.getSelection()));
    if (file.isEmpty()) {
      rates.enable();
    }
  }

  @Override
  protected Optional<String> accept() {
    if (!unreadable.isEmpty()) {
      return Optional.of(unreadable);
    }
    try {
      if (file.isEmpty()) {
        bench =
            Optional.of(
                new Bench(
                    "",
                    List.of(new Bus("can0", rates.settings())),
                    List.of(),
                    List.of(),
                    List.of()));
      }
      choice =
          simulated.getSelection()
              ? BusChoice.NONE
              : BusChoice.parse(
                  Stream.concat(
                          uris.entrySet().stream(),
                          instruments.entrySet().stream()
                              .filter(field -> !field.getValue().getText().isBlank()))
                      .map(bus -> bus.getKey() + "=" + uriIn(bus.getValue()))
                      .toList());
      ChosenBuses.prepare(choice, List.of(bench.orElseThrow()), Shared.installation());
      remember();
      return Optional.empty();
    } catch (BadInputException | IllegalArgumentException e) {
      return Optional.of(e.getMessage().replaceFirst("^error: ", ""));
    }
  }
}
