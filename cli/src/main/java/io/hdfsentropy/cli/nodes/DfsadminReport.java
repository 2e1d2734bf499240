package io.hdfsentropy.cli.nodes;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import io.hdfsentropy.core.model.ClusterNode;
import io.hdfsentropy.core.text.Figures;
import io.hdfsentropy.support.io.InputException;
import java.io.BufferedReader;
import java.io.StringReader;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the text of {@code hdfs dfsadmin -report}, and skips whatever was pasted with it. */
final class DfsadminReport {
  private static final int MAX_LINE_LENGTH = 2_000;
  private static final CharMatcher MARGIN = CharMatcher.whitespace().or(CharMatcher.anyOf(">|"));
  private static final Pattern SECTION =
      Pattern.compile(
          "([A-Za-z][A-Za-z ]{0,30}) datanodes(?: \\((\\d{1,9})\\))?:", Pattern.CASE_INSENSITIVE);

  /** Finds the prefix that pdsh and hdfs --workers put on each line, from the list's heading. */
  private static final Pattern HOST_PREFIX =
      Pattern.compile("(?m)^([\\w.@-]{1,255}+: )Live datanodes");

  private final String fileName;
  private final Map<String, DfsadminEntry> entriesByName = new LinkedHashMap<>();
  private final Map<String, DfsadminEntry> deadByName = new LinkedHashMap<>();
  private @Nullable DfsadminEntry entry;
  private @Nullable String announcedCount;
  private long liveSectionLine;
  private boolean inLiveSection;
  private boolean inDeadSection;
  private int announcedDead;

  DfsadminReport(String fileName) {
    this.fileName = fileName;
  }

  NodeListing read(String text) throws InputException {
    Matcher prefixed = HOST_PREFIX.matcher(text);
    String prefix = prefixed.find() ? prefixed.group(1) : "";
    long number = 0;
    for (Iterator<String> lines = new BufferedReader(new StringReader(text)).lines().iterator();
        lines.hasNext(); ) {
      String line = lines.next();
      number++;
      if (line.length() <= MAX_LINE_LENGTH) {
        readLine(withoutMargin(line, prefix), number);
      }
    }
    checkComplete();
    return listing();
  }

  private NodeListing listing() throws InputException {
    NodeListing.Builder listing = NodeListing.builder();
    Map<String, String> dnsNames = new HashMap<>();
    for (DfsadminEntry listed : entriesByName.values()) {
      ClusterNode node = listed.asLive();
      listing.add(node);
      listed.dnsName().ifPresent(name -> dnsNames.put(node.ipAddress(), name));
    }
    deadByName.values().forEach(dead -> listing.add(dead.asDead()));
    if (announcedDead > deadByName.size()) {
      listing
          .gapsBuilder()
          .add(
              "The report announces "
                  + Figures.count(announcedDead, "dead node")
                  + " but lists "
                  + deadByName.size()
                  + "; all are left out.");
    }
    return listing
        .dnsNames(dnsNames)
        .asOf(ContactTimes.latest(entriesByName.values().stream().map(DfsadminEntry::lastContact)))
        .build();
  }

  private static String withoutMargin(String line, String prefix) {
    String own = line.startsWith(prefix) ? line.substring(prefix.length()) : line;
    return CharMatcher.whitespace().collapseFrom(MARGIN.trimLeadingFrom(own), ' ').trim();
  }

  private void readLine(String line, long number) throws InputException {
    Matcher section = SECTION.matcher(line);
    if (section.matches()) {
      beginSection(section, number);
      return;
    }
    int colon = line.indexOf(':');
    if (!(inLiveSection || inDeadSection) || colon < 0) {
      return;
    }
    String key = Ascii.toLowerCase(line.substring(0, colon).trim());
    String value = line.substring(colon + 1).trim();
    if (key.equals("name")) {
      beginEntry(value, number);
    } else if (entry != null) {
      entry.add(key, value, number);
    }
  }

  private void beginSection(Matcher section, long number) throws InputException {
    entry = null;
    inDeadSection = Ascii.equalsIgnoreCase(section.group(1), "dead");
    if (inDeadSection && section.group(2) != null) {
      announcedDead = Integer.parseInt(section.group(2));
    }
    inLiveSection = Ascii.equalsIgnoreCase(section.group(1), "live");
    if (inLiveSection && liveSectionLine > 0) {
      throw new InputException(
          fileName,
          number,
          "a second list of live DataNodes, after the one on line "
              + liveSectionLine
              + "; keep one report in the file");
    }
    if (inLiveSection) {
      liveSectionLine = number;
      announcedCount = section.group(2);
    }
  }

  private void beginEntry(String name, long number) throws InputException {
    if ((inDeadSection ? deadByName : entriesByName).size() == SavedReport.MAX_NODES) {
      throw new InputException(
          fileName, number, "more than " + SavedReport.MAX_NODES + " DataNodes");
    }
    DfsadminEntry next = new DfsadminEntry(fileName, name, number);
    if (inDeadSection) {
      deadByName.put(next.name(), next);
    } else if (entriesByName.put(next.name(), next) != null) {
      throw new InputException(
          fileName, number, "the DataNode " + quote(next.name()) + " is listed twice");
    }
    entry = next;
  }

  private void checkComplete() throws InputException {
    if (liveSectionLine == 0) {
      throw new InputException(
          fileName,
          "lists no live DataNodes: it has neither the line \"Live datanodes\" of hdfs dfsadmin"
              + " -report, which only a superuser gets, nor the \"LiveNodes\" of a NameNode's"
              + " /jmx");
    }
    if (announcedCount != null && Integer.parseInt(announcedCount) != entriesByName.size()) {
      throw new InputException(
          fileName,
          liveSectionLine,
          announcedCount
              + " live DataNodes are announced but "
              + entriesByName.size()
              + " follow; the report is cut or edited");
    }
  }
}
