package org.canbench.runner;

import java.util.Map;

/** What all the tests on one connected bench work with. */
record SessionServices(
    Map<String, NodeLink> links,
    RawBusCommands buses,
    CommissioningCalls commissioning,
    Prompts prompts,
    TestLog log) {}
