package org.canbench.ui.bench.live;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.canbench.canopen.lss.Lss;
import org.canbench.installation.BadInputException;
import org.canbench.installation.UnknownBus;
import org.canbench.transport.BitRate;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;
import org.canbench.transport.SamplePoint;
import org.canbench.transport.live.BusUri;
import org.canbench.ui.Shared;
import org.canbench.ui.Widgets;
import org.eclipse.core.runtime.ICoreRunnable;
import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.core.runtime.preferences.IEclipsePreferences;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Text;

/** The bit rates and sample points of a bus without a bench, and the search for its rates. */
final class RateFields {
  private static final String RATE = "bitRate";
  private static final String DATA_RATE = "dataBitRate";
  private static final String SAMPLE_POINT = "samplePoint";
  private static final String DATA_SAMPLE_POINT = "dataSamplePoint";
  private static final String CLASSIC = "None: classic CAN";

  private final IEclipsePreferences remembered;
  private final Runnable refit;
  private final Combo rate;
  private final Text samplePoint;
  private final Combo dataRate;
  private final Text dataSamplePoint;
  private final Button find;
  private final Label news;
  private Optional<Job> search = Optional.empty();

  RateFields(
      Composite form, Supplier<String> adapter, IEclipsePreferences remembered, Runnable refit) {
    this.remembered = remembered;
    this.refit = refit;
    rate =
        Widgets.choice(
            form,
            SWT.READ_ONLY,
            "Bit rate:",
            Lss.BIT_RATES.stream().map(kilobits -> BitRate.text(1000 * kilobits)).toList(),
            120);
    rate.select(remembered.getInt(RATE, Lss.BIT_RATES.indexOf(500)));
    samplePoint = samplePointField(form, "Sample point:", SAMPLE_POINT);
    dataRate =
        Widgets.choice(
            form,
            SWT.DROP_DOWN,
            "Data bit rate:",
            List.of(CLASSIC, "1 Mbit/s", "2 Mbit/s", "4 Mbit/s", "5 Mbit/s", "8 Mbit/s"),
            120);
    dataRate.setText(remembered.get(DATA_RATE, CLASSIC));
    dataSamplePoint = samplePointField(form, "Data sample point:", DATA_SAMPLE_POINT);
    dataRate.addListener(SWT.Modify, event -> enable());
    Widgets.label(form, "");
    find = Widgets.button(form, "&Find Rates by Listening", () -> startSearch(adapter.get()));
    find.addListener(SWT.Dispose, event -> search.ifPresent(Job::cancel));
    news = Widgets.note(form);
    Widgets.say(news, "");
  }

  private Text samplePointField(Composite form, String label, String key) {
    Text field = Widgets.field(form, label, remembered.get(key, ""), 120);
    field.setMessage("the usual one; or one such as 80 %");
    return field;
  }

  private boolean isFd() {
    return !dataRate.getText().isBlank() && !dataRate.getText().equals(CLASSIC);
  }

  void enable() {
    dataSamplePoint.setEnabled(isFd());
  }

  /** Throws an IllegalArgumentException that says what is wrong. */
  BusSettings settings() {
    if (search.isPresent()) {
      throw new IllegalArgumentException("The search for the bit rate is still going on.");
    }
    return new BusSettings(
        Optional.of(phaseOf(BitRate.parse(rate.getText()), samplePoint)),
        isFd()
            ? Optional.of(phaseOf(BitRate.parseData(dataRate.getText()), dataSamplePoint))
            : Optional.empty());
  }

  private static BusSettings.Phase phaseOf(int bitRate, Text point) {
    return new BusSettings.Phase(
        bitRate,
        point.getText().isBlank()
            ? OptionalDouble.empty()
            : OptionalDouble.of(SamplePoint.parse(point.getText())));
  }

  void remember() {
    remembered.putInt(RATE, rate.getSelectionIndex());
    remembered.put(DATA_RATE, dataRate.getText());
    remembered.put(SAMPLE_POINT, samplePoint.getText());
    remembered.put(DATA_SAMPLE_POINT, dataSamplePoint.getText());
  }

  private void startSearch(String adapter) {
    // Another bit rate on an adapter that is in use would cut that work off its bus.
    if (LiveBench.current().filter(open -> !open.isSimulated()).isPresent()
        || ActiveRun.current().filter(ActiveRun::isLive).isPresent()) {
      say("An adapter is in use. Disconnect, or let the run end, before the search.");
      return;
    }
    find.setEnabled(false);
    search =
        Optional.of(
            Job.createSystem(
                "Finding the bit rate", (ICoreRunnable) monitor -> search(adapter, monitor)));
    search.get().schedule();
  }

  private void search(String adapter, IProgressMonitor monitor) {
    try {
      BusSettings found =
          UnknownBus.findSettings(
              BusUri.parse(adapter),
              Shared.installation().adapters().get(),
              tried -> later(() -> say("Listening at " + tried + "…")),
              monitor::isCanceled);
      later(
          () -> {
            rate.select(rate.indexOf(BitRate.text(found.bitRate().getAsInt())));
            dataRate.setText(found.data().map(BusSettings.Phase::toString).orElse(CLASSIC));
            say("The bus runs at " + found + ".");
          });
    } catch (BadInputException | BusException | IllegalArgumentException e) {
      later(() -> say(e.getMessage().replaceFirst("^error: ", "")));
    } finally {
      later(
          () -> {
            search = Optional.empty();
            find.setEnabled(true);
          });
    }
  }

  private void later(Runnable action) {
    Shared.later(
        () -> {
          if (!find.isDisposed()) {
            action.run();
          }
        });
  }

  private void say(String text) {
    Widgets.say(news, text);
    refit.run();
  }
}
