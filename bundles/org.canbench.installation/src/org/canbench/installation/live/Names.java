package org.canbench.installation.live;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.canbench.device.Bench;
import org.canbench.device.Node;
import org.canbench.device.value.ValueException;

/** Finds what the entries of a list name. */
final class Names {
  private static final int MOST_OFFERED = 12;

  private Names() {}

  static Node node(Bench bench, String name) {
    return find(name, bench.nodes(), Node::name, "the bench has no node");
  }

  /**
   * Letter case matters only where it tells two apart. Throws a ValueException with the choices.
   */
  static <T> T find(String name, List<T> all, Function<T, String> nameOf, String complaint) {
    List<T> alike = all.stream().filter(each -> nameOf.apply(each).equalsIgnoreCase(name)).toList();
    List<T> found =
        alike.size() == 1
            ? alike
            : alike.stream().filter(each -> nameOf.apply(each).equals(name)).toList();
    if (found.size() == 1) {
      return found.get(0);
    } else if (!alike.isEmpty()) {
      throw new ValueException("the name '" + name + "' fits several values");
    }
    throw new ValueException(
        complaint
            + " '"
            + name
            + "'"
            + (all.isEmpty() || all.size() > MOST_OFFERED
                ? ""
                : all.stream().map(nameOf).collect(Collectors.joining(", ", "; it has ", ""))));
  }
}
