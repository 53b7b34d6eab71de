package org.canbench.lang.model;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.canbench.lang.ast.BenchRule;
import org.canbench.lang.ast.Builtin;
import org.canbench.lang.ast.Constant;
import org.canbench.lang.ast.DecodeOption;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.lang.ast.EmergencyDecl;
import org.canbench.lang.ast.EncodeOption;
import org.eclipse.emf.ecore.EObject;

/** Built-in names that are not functions. All but {@code pi} exist only in certain places. */
public enum Word {
  PI,
  /** In a device: its node ID. */
  ID,
  /** In a device: its address. */
  ADDRESS,
  /** In a rule: the bit rate of the node's bus. */
  BITRATE,
  /** In a decode formula: the number on the bus. */
  RAW,
  /** In an encode formula: what the sequence wrote. */
  VALUE,
  /** In an emergency text: the error code. */
  CODE,
  /** In an emergency text: the manufacturer's bytes. */
  DATA;

  public static Optional<Word> of(EObject expression) {
    return Syntax.named(expression, Builtin.class)
        .flatMap(
            builtin ->
                Arrays.stream(values())
                    .filter(word -> word.toString().equals(builtin.getName()))
                    .findFirst());
  }

  public boolean existsAt(EObject place) {
    return switch (this) {
      case PI -> true;
      case ID, ADDRESS ->
          Syntax.around(place, DeviceDecl.class).isPresent()
              && Syntax.around(place, Constant.class).isEmpty();
      case BITRATE -> Syntax.around(place, BenchRule.class).isPresent();
      case RAW -> Syntax.around(place, DecodeOption.class).isPresent();
      case VALUE -> Syntax.around(place, EncodeOption.class).isPresent();
      case CODE, DATA -> Syntax.around(place, EmergencyDecl.class).isPresent();
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
