package org.canbench.lang.model;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.canbench.lang.ast.Builtin;
import org.canbench.lang.ast.Call;
import org.canbench.lang.value.Units;

/** The built-in procedures that commission a bench. A user's own name hides one of these. */
public enum BenchCommand {
  SCAN("scan", Subject.BUS, Type.PLAIN),
  LSS_SCAN("lssScan", Subject.BUS, Type.PLAIN),
  LSS_ASSIGN("lssAssign", Subject.EITHER, Type.Simple.NOTHING),
  LSS_BITRATE(
      "lssBitrate", Subject.NODE, Type.Simple.NOTHING, new Type.OfQuantity(Units.BIT_PER_SECOND)),
  CONFIG_PLAN("configPlan", Subject.EITHER, Type.PLAIN),
  CONFIG_APPLY("configApply", Subject.EITHER, Type.Simple.NOTHING),
  CONFIG_VERIFY("configVerify", Subject.EITHER, Type.Simple.BOOLEAN),
  CONFIG_STORE("configStore", Subject.EITHER, Type.Simple.NOTHING),
  CONFIG_BACKUP("configBackup", Subject.NODE, Type.Simple.NOTHING, Type.Simple.TEXT);

  /** What the first argument may be. */
  public enum Subject {
    BUS("a bus"),
    NODE("a CANopen node"),
    EITHER("a bus or a CANopen node");

    private final String words;

    Subject(String words) {
      this.words = words;
    }

    public boolean accepts(Type type) {
      return type == Type.Simple.UNKNOWN
          || this != NODE && type instanceof Type.OfBus
          || this != BUS && type instanceof Type.OfNode node && !node.node().isAddressed();
    }

    @Override
    public String toString() {
      return words;
    }
  }

  private final String word;
  private final Subject subject;
  private final Type result;
  private final List<Type> more;

  BenchCommand(String word, Subject subject, Type result, Type... more) {
    this.word = word;
    this.subject = subject;
    this.result = result;
    this.more = List.of(more);
  }

  public static Optional<BenchCommand> of(Call call) {
    return Syntax.named(call.getCallee(), Builtin.class)
        .flatMap(
            builtin ->
                Arrays.stream(values())
                    .filter(command -> command.word.equals(builtin.getName()))
                    .findFirst());
  }

  public Subject subject() {
    return subject;
  }

  /** The types of the arguments after the first. */
  public List<Type> more() {
    return more;
  }

  public Type result() {
    return result;
  }

  @Override
  public String toString() {
    return word;
  }
}
