package io.hdfsentropy.cli.doctor;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Ascii;
import com.google.common.collect.Streams;
import io.hdfsentropy.support.io.Json;
import java.io.PrintWriter;
import java.util.stream.Collectors;

/** What {@code doctor} has found on each host, and how to mend it. */
final class Findings {
  private final ObjectNode report = Json.report();
  private final ArrayNode checked = report.putArray("checked");
  private final ArrayNode findings = report.putArray("findings");
  private int problems;

  /** The findings that follow are about this host. */
  void turnTo(String host) {
    checked.add(host);
  }

  /** Records that something is broken or does harm. */
  void problem(String finding, String fix) {
    problems++;
    add("problem", finding, fix);
  }

  /** Records something doubtful, which may be as the operator wants it. */
  void warning(String finding, String fix) {
    add("warning", finding, fix);
  }

  boolean hasProblems() {
    return problems > 0;
  }

  ObjectNode toJson() {
    return report;
  }

  void printTo(PrintWriter out) {
    findings.forEach(
        each -> {
          out.println(
              Ascii.toUpperCase(each.path("level").asText())
                  + " on "
                  + each.path("where").asText()
                  + ": "
                  + each.path("finding").asText());
          out.println("  Fix: " + each.path("fix").asText());
        });
    out.println(
        "Checked "
            + Streams.stream(checked).map(host -> host.asText()).collect(Collectors.joining(", "))
            + ". Problems: "
            + problems
            + ". Warnings: "
            + (findings.size() - problems)
            + ".");
  }

  private void add(String level, String finding, String fix) {
    findings
        .addObject()
        .put("level", level)
        .put("where", checked.get(checked.size() - 1).asText())
        .put("finding", finding)
        .put("fix", fix);
  }
}
