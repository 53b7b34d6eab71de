package org.canbench.ui.trace;

import java.util.List;
import java.util.function.BiConsumer;
import org.canbench.device.Bus;
import org.canbench.transport.Frame;

/** A connection on which the user can send frames. {@code send} may block. */
public record FrameOutlet(String name, List<Bus> buses, BiConsumer<Bus, Frame> send) {}
