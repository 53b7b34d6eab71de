package org.canbench.ui.launch;

import java.util.Optional;
import org.canbench.report.Progress;
import org.canbench.runner.Operator;

/**
 * What a run from the operator's view has of its own. It opens no dialog, console or other view.
 *
 * @param serial empty if the sequence is to find it
 */
record UnitRun(Optional<String> serial, Operator operator, Progress progress) {}
