package org.canbench.lang.model;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Optional;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.ValueException;
import org.canbench.lang.ast.Builtin;
import org.canbench.lang.ast.Call;
import org.canbench.lang.ast.Simulator;
import org.eclipse.emf.ecore.EObject;

/** The built-in procedures that only the code of a simulator has. */
public enum SimulatorCall {
  SEND_EMCY("sendEmcy", "an error code, and optionally the manufacturer's data as a number", 2),
  REFUSE("refuse", "an abort code", 1);

  private final String word;
  private final String signature;
  private final int mostArguments;

  SimulatorCall(String word, String signature, int mostArguments) {
    this.word = word;
    this.signature = signature;
    this.mostArguments = mostArguments;
  }

  public static Optional<SimulatorCall> of(Call call) {
    return Syntax.named(call.getCallee(), Builtin.class)
        .flatMap(
            builtin ->
                Arrays.stream(values())
                    .filter(each -> each.word.equals(builtin.getName()))
                    .findFirst());
  }

  /** Whether the place is in a simulator, where the device's own side of things is told. */
  public static boolean existAt(EObject place) {
    return Syntax.around(place, Simulator.class).isPresent();
  }

  public String signature() {
    return signature;
  }

  public int mostArguments() {
    return mostArguments;
  }

  /** The code, which is its first argument. */
  public int codeIn(Quantity argument) {
    BigInteger code = argument.toInteger();
    if (code.signum() < (this == REFUSE ? 1 : 0) || code.bitLength() > (this == REFUSE ? 32 : 16)) {
      throw new ValueException(
          this == REFUSE ? "an abort code is 1 to 0xFFFFFFFF" : "an error code is 0 to 0xFFFF");
    }
    return code.intValue();
  }

  @Override
  public String toString() {
    return word;
  }
}
