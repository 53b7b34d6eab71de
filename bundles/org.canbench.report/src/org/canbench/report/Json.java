package org.canbench.report;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.canbench.canopen.lss.Identity;
import org.canbench.model.file.Location;
import org.canbench.runner.result.SafeOutcome;

/** A JSON object in the making. What is absent, and a number that JSON cannot hold, is null. */
public final class Json {
  private final JsonObject fields = new JsonObject();

  public Json put(String name, String text) {
    fields.addProperty(name, text);
    return this;
  }

  public Json put(String name, Optional<String> text) {
    return put(name, text.orElse(null));
  }

  /** The constant's name in lower case, such as "not read back". */
  public Json put(String name, Enum<?> constant) {
    return put(name, constant.name().toLowerCase(Locale.ROOT).replace('_', ' '));
  }

  public Json put(String name, boolean flag) {
    fields.addProperty(name, flag);
    return this;
  }

  public Json put(String name, long number) {
    fields.addProperty(name, number);
    return this;
  }

  public Json put(String name, OptionalInt number) {
    fields.addProperty(name, number.isPresent() ? Integer.valueOf(number.getAsInt()) : null);
    return this;
  }

  public Json put(String name, double number) {
    fields.addProperty(name, Double.isFinite(number) ? Double.valueOf(number) : null);
    return this;
  }

  public Json put(String name, OptionalDouble number) {
    return put(name, number.orElse(Double.NaN));
  }

  public Json put(String name, BigDecimal number) {
    return number(name, Optional.of(number));
  }

  /** A whole number has no exponent, so that scripts read it as an integer. */
  public Json number(String name, Optional<BigDecimal> number) {
    fields.addProperty(
        name, number.map(known -> known.scale() < 0 ? known.setScale(0) : known).orElse(null));
    return this;
  }

  /** Adds to the list of that name, and begins it if there is none. */
  public Json texts(String name, Collection<String> texts) {
    texts.forEach(listNamed(name)::add);
    return this;
  }

  /** Adds an object for each item to the list of that name, and begins it if there is none. */
  public <T> Json list(String name, Collection<T> items, BiConsumer<Json, T> describing) {
    listNamed(name);
    items.forEach(item -> add(name, json -> describing.accept(json, item)));
    return this;
  }

  /** Adds one object to the list of that name. */
  public Json add(String name, Consumer<Json> describing) {
    listNamed(name).add(of(describing).fields);
    return this;
  }

  public Json object(String name, Consumer<Json> describing) {
    fields.add(name, of(describing).fields);
    return this;
  }

  public Json identity(Identity identity) {
    return put("vendor", identity.vendor())
        .put("product", identity.product())
        .put("revision", identity.revision())
        .put("serial", identity.serial());
  }

  public Json location(Location location) {
    return put("file", location.file())
        .put("line", location.line())
        .put("column", location.column());
  }

  public Json safeStates(Collection<SafeOutcome> outcomes) {
    return list(
        "safeStates",
        outcomes,
        (json, outcome) ->
            json.put("node", outcome.node())
                .put("state", outcome.state())
                .put("reason", outcome.reason()));
  }

  public static Json of(Consumer<Json> describing) {
    Json json = new Json();
    describing.accept(json);
    return json;
  }

  private JsonArray listNamed(String name) {
    if (!fields.has(name)) {
      fields.add(name, new JsonArray());
    }
    return fields.getAsJsonArray(name);
  }

  public boolean isEmpty() {
    return fields.size() == 0;
  }

  public String indented() {
    return new GsonBuilder()
        .setPrettyPrinting()
        .serializeNulls()
        .disableHtmlEscaping()
        .create()
        .toJson(fields);
  }

  /** On one line. */
  @Override
  public String toString() {
    return fields.toString();
  }
}
