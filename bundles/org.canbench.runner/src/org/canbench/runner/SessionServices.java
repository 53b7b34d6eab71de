package org.canbench.runner;

import java.util.Map;
import org.canbench.lang.ast.NodeDecl;

/** What all the tests on one connected bench work with. */
record SessionServices(
    Map<NodeDecl, NodeLink> links,
    RawBusCommands buses,
    CommissioningCalls commissioning,
    Prompts prompts,
    TestLog log) {}
