package org.canbench.runner;

import java.util.Map;
import org.canbench.lang.ast.NodeDecl;

/** What all the tests on one connected bench work with. */
record Equipment(
    Map<NodeDecl, NodeLink> links,
    BusWork buses,
    BenchWork commissioning,
    Prompts prompts,
    TestLog log) {}
