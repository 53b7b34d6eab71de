package org.canbench.runner.engine;

import org.canbench.device.DeviceValues;
import org.canbench.device.Node;
import org.canbench.device.coding.DescribedValue;
import org.canbench.device.coding.Signal;
import org.canbench.device.formula.Input;
import org.canbench.device.value.Value;
import org.canbench.lang.ast.Constant;
import org.canbench.lang.ast.Named;
import org.canbench.lang.ast.Setting;
import org.canbench.lang.ast.SignalDecl;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.eval.Formulas;
import org.canbench.lang.model.Members;
import org.canbench.lang.model.Missing;

/** One task's reads and writes of the signals of a node or an instrument. */
abstract class SignalAccess implements DeviceValues.Source {
  abstract Node node();

  abstract DeviceValues values();

  abstract void write(SignalDecl declared, Value value);

  final DescribedValue compiled(Named member) {
    Named own = Members.on(node().name(), member);
    Missing.refuse(own, own.getName());
    return node().description().values().get(Formulas.positionOf(own));
  }

  final Signal writable(SignalDecl declared) {
    return (Signal) compiled(Members.writable(Members.on(node().name(), declared)));
  }

  final Value read(Named member) {
    Named own = Members.on(node().name(), member);
    if (own instanceof Constant constant) {
      return Constants.of(constant.getValue()).orElseThrow();
    }
    return own instanceof Setting
        ? values().valueOf(new Input.OwnSetting(member.getName()))
        : values().read(compiled(member));
  }
}
