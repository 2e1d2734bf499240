package io.hdfsentropy.cli.router;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hdfsentropy.cli.common.TextTable;
import io.hdfsentropy.core.buckets.BucketTable;
import io.hdfsentropy.core.text.Figures;
import io.hdfsentropy.support.io.Json;
import java.io.PrintWriter;
import java.util.Map;
import java.util.Set;

/** What a change of a Router's weights does to the nameservices' shares, as text and as JSON. */
final class WeightChange {
  private final Map<String, Double> weights;
  private final Map<String, Double> newWeights;
  private final BucketTable newOwners;
  private final Map<String, Double> shares;
  private final Map<String, Double> newShares;
  private final double reassignedFraction;

  /** The new weights are those of every nameservice, changed or not. */
  WeightChange(Map<String, Double> weights, Map<String, Double> newWeights) {
    this.weights = weights;
    this.newWeights = newWeights;
    BucketTable owners = new BucketTable(weights);
    newOwners = new BucketTable(newWeights);
    shares = owners.shares();
    newShares = newOwners.shares();
    reassignedFraction =
        owners.movesTo(newOwners).values().stream().mapToDouble(Double::doubleValue).sum();
  }

  Set<String> nameservices() {
    return newWeights.keySet();
  }

  BucketTable newOwners() {
    return newOwners;
  }

  ObjectNode toJson() {
    ObjectNode report = Json.report();
    ArrayNode list = report.putArray("nameservices");
    for (String name : nameservices()) {
      list.addObject()
          .put("name", name)
          .put("weight", weights.getOrDefault(name, 0.0))
          .put("share", shares.getOrDefault(name, 0.0))
          .put("newWeight", newWeights.getOrDefault(name, 0.0))
          .put("newShare", newShares.getOrDefault(name, 0.0));
    }
    return report.put("reassignedFraction", reassignedFraction);
  }

  void printTo(PrintWriter out) {
    TextTable table =
        new TextTable("lrrrr", "nameservice", "weight", "share", "new weight", "new share");
    for (String name : nameservices()) {
      table.add(
          name,
          Figures.plain(weights.getOrDefault(name, 0.0)),
          Figures.percent(shares.getOrDefault(name, 0.0)),
          Figures.plain(newWeights.getOrDefault(name, 0.0)),
          Figures.percent(newShares.getOrDefault(name, 0.0)));
    }
    table.printTo(out);
    out.println(
        "The change gives "
            + Figures.percent(reassignedFraction)
            + " of the names another owner. Existing files stay where they are.");
  }
}
