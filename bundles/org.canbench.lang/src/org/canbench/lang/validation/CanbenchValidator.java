package org.canbench.lang.validation;

import org.eclipse.xtext.validation.ComposedChecks;

/** All rules. They assume a file without syntax errors. */
@ComposedChecks(
    validators = {
      FileRules.class,
      DeviceRules.class,
      InheritanceRules.class,
      SimulatorRules.class,
      CodingRules.class,
      BenchRules.class,
      StatementRules.class,
      TaskRules.class,
      ExpressionRules.class,
      LevelRules.class,
      CallRules.class,
      CommissioningRules.class,
      ScpiRules.class,
      AccessRules.class
    })
public class CanbenchValidator extends AbstractCanbenchValidator {}
