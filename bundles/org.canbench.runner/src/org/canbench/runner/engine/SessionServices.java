package org.canbench.runner.engine;

import java.util.Map;
import org.canbench.connection.Connection;
import org.canbench.connection.NodeLink;

/** What all the tests on one connected bench work with. {@code links} goes by the nodes' names. */
record SessionServices(
    Connection connection,
    Map<String, NodeLink> links,
    Changes changes,
    RawBusCommands buses,
    Prompts prompts,
    TestLog log) {}
