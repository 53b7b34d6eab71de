package org.canbench.ui.launch;

import java.io.ByteArrayInputStream;
import java.util.Optional;
import org.canbench.report.Series;
import org.canbench.ui.Shared;
import org.eclipse.core.runtime.ICoreRunnable;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.Image;
import org.eclipse.swt.graphics.ImageData;
import org.eclipse.swt.graphics.Point;
import org.eclipse.swt.widgets.Canvas;
import org.eclipse.swt.widgets.Composite;

/** Shows the plot of a series, which it draws in the background. */
final class PlotCanvas extends Canvas {
  private final Job drawing = Job.createSystem("Plotting", (ICoreRunnable) monitor -> draw());
  private volatile Optional<Series> wanted = Optional.empty();
  private volatile Point size = new Point(1, 1);
  private Optional<Image> image = Optional.empty();

  PlotCanvas(Composite parent) {
    super(parent, SWT.DOUBLE_BUFFERED);
    addListener(
        SWT.Resize,
        event -> {
          size = getSize();
          drawing.schedule(100);
        });
    addListener(
        SWT.Paint,
        event ->
            image.ifPresent(
                picture ->
                    event.gc.drawImage(
                        picture,
                        0,
                        0,
                        picture.getBounds().width,
                        picture.getBounds().height,
                        0,
                        0,
                        getSize().x,
                        getSize().y)));
    addDisposeListener(
        event -> {
          drawing.cancel();
          image.ifPresent(Image::dispose);
        });
  }

  void show(Optional<Series> series) {
    if (!series.equals(wanted)) {
      wanted = series;
      drawing.schedule();
    }
  }

  private void draw() {
    Optional<ImageData> picture =
        wanted
            .flatMap(series -> series.plot(Math.max(200, size.x), Math.max(120, size.y)))
            .map(png -> new ImageData(new ByteArrayInputStream(png)));
    Shared.later(
        () -> {
          if (!isDisposed()) {
            image.ifPresent(Image::dispose);
            image = picture.map(data -> new Image(getDisplay(), data));
            redraw();
          }
        });
  }
}
