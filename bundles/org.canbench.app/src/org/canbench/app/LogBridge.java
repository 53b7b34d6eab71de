package org.canbench.app;

import org.apache.log4j.AppenderSkeleton;
import org.apache.log4j.Level;
import org.apache.log4j.Logger;
import org.apache.log4j.spi.LoggingEvent;
import org.eclipse.core.runtime.ILog;
import org.eclipse.core.runtime.IStatus;
import org.eclipse.core.runtime.Status;

/** Xtext reports faults through log4j and NatTable through SLF4J; both must reach Eclipse's log. */
final class LogBridge extends AppenderSkeleton {
  static void install() {
    Logger.getRootLogger().setLevel(Level.WARN);
    Logger.getRootLogger().addAppender(new LogBridge());
  }

  @Override
  protected void append(LoggingEvent event) {
    ILog.of(LogBridge.class)
        .log(
            new Status(
                event.getLevel().isGreaterOrEqual(Level.ERROR) ? IStatus.ERROR : IStatus.WARNING,
                LogBridge.class,
                event.getLoggerName() + ": " + event.getRenderedMessage(),
                event.getThrowableInformation() == null
                    ? null
                    : event.getThrowableInformation().getThrowable()));
  }

  @Override
  public boolean requiresLayout() {
    return false;
  }

  @Override
  public void close() {
    // The platform owns its log.
  }
}
