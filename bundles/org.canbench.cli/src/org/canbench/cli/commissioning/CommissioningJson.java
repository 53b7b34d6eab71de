package org.canbench.cli.commissioning;

import java.math.BigDecimal;
import org.canbench.canopen.nmt.NmtState;
import org.canbench.canopen.pdo.PdoSettings;
import org.canbench.commissioning.FoundDevice;
import org.canbench.commissioning.FoundNode;
import org.canbench.commissioning.IdPlan;
import org.canbench.commissioning.NodePlan;
import org.canbench.commissioning.Outcome;
import org.canbench.commissioning.PdoText;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.Pdo;
import org.canbench.report.Json;

/** What commissioning finds and does, for {@code --json}. */
final class CommissioningJson {
  private CommissioningJson() {}

  static void node(Json json, FoundNode node) {
    json.put("nodeId", node.nodeId())
        .put("state", node.state().map(NmtState::toString))
        .put("name", node.name())
        .put("device", node.type().name())
        .put("shared", node.shared())
        .list("identities", node.identities(), Json::identity);
  }

  static Json device(Json json, FoundDevice device) {
    return json.identity(device.identity())
        .put("nodeId", device.nodeId())
        .put("device", device.type().name());
  }

  static void step(Json json, IdPlan.Step step) {
    device(json, step.device()).put("newNodeId", step.nodeId()).put("newBitRate", step.bitRate());
  }

  static void plan(Json json, NodePlan plan) {
    json.put("node", plan.endpoint().name())
        .put("nodeId", plan.endpoint().nodeId())
        .put("asWanted", plan.isMet())
        .texts("obstacles", plan.obstacles())
        .list(
            "differences",
            plan.differences(),
            (item, difference) ->
                item.put("what", difference.what())
                    .put("before", difference.before())
                    .put("after", difference.after()));
  }

  static void outcome(Json json, Outcome outcome) {
    json.put("node", outcome.node().name())
        .put("nodeId", outcome.node().nodeId())
        .put("succeeded", outcome.succeeded())
        .put("state", outcome.state())
        .texts("details", outcome.details());
  }

  static void pdo(Json json, Pdo pdo, PdoSettings settings, ObjectDictionary dictionary) {
    json.put("pdo", pdo.toString())
        .put("on", settings.cobId().isValid())
        .put("id", settings.cobId().canId())
        .put("extended", settings.cobId().isExtended())
        .put("transmissionType", settings.transmissionType())
        .number(
            "inhibitMilliseconds",
            settings.inhibitTime().stream()
                .mapToObj(steps -> BigDecimal.valueOf(steps, 1))
                .findFirst())
        .put("eventMilliseconds", settings.eventTimer())
        .put("syncStart", settings.syncStart())
        .list(
            "mapping",
            settings.mapping().items(),
            (entry, item) ->
                entry
                    .put("index", item.address().index())
                    .put("subIndex", item.address().subIndex())
                    .put("bits", item.bits())
                    .put("name", new PdoText(dictionary).name(item)));
  }
}
