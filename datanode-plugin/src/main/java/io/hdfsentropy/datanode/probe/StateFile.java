package io.hdfsentropy.datanode.probe;

import static io.hdfsentropy.core.text.UserText.quote;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Range;
import io.hdfsentropy.core.gauges.LastingRate;
import io.hdfsentropy.core.gauges.LastingReliability;
import io.hdfsentropy.core.measure.MeasuredDisk;
import io.hdfsentropy.core.text.Figures;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.io.Json;
import io.hdfsentropy.support.io.UserFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps what has been learned of a disk on the disk itself, so that it follows the disk. */
final class StateFile {
  static final String NAME = "hdfs-entropy-disk.json";

  private static final Logger LOG = LoggerFactory.getLogger(StateFile.class);
  private static final int VERSION = 1;
  private static final int MAX_BYTES = 1 << 20;

  /** What the file holds. */
  static final class State {
    final LastingRate rate;
    final LastingReliability reliability;

    State(LastingRate rate, LastingReliability reliability) {
      this.rate = rate;
      this.reliability = reliability;
    }
  }

  private final Path file;
  private final String storageId;
  private String saved = "";

  StateFile(Path directory, String storageId) {
    this.file = directory.resolve(NAME);
    this.storageId = storageId;
  }

  /** Returns a blank state unless the file can be used. All that it holds can be measured again. */
  State load() {
    try {
      if (Files.isRegularFile(file)) {
        return read(Json.parse(UserText.decode(UserFiles.read(file.toString(), MAX_BYTES))));
      }
    } catch (IOException e) {
      LOG.warn(
          "Measuring anew, as {} cannot be used: {}",
          quote(file.toString()),
          UserText.oneLine(UserText.causeOf(e)));
    }
    return new State(new LastingRate(), new LastingReliability());
  }

  /** Writes only if something has changed. The rate must be known. */
  void save(State state) throws IOException {
    ObjectNode json =
        Json.object()
            .put("version", VERSION)
            .put("storageId", storageId)
            .put("bytesPerSecond", state.rate.value().getAsDouble())
            .put("firm", state.rate.isFirm())
            .put("reliability", state.reliability.value())
            .put(
                "faultShare",
                Double.parseDouble(Figures.decimal(state.reliability.faultShare(), 3)));
    state.rate.quietSamples().forEach(json.putArray("samples")::add);
    String text = Json.print(json) + "\n";
    if (!text.equals(saved)) {
      UserFiles.write(file.toString(), text);
      saved = text;
    }
  }

  private State read(JsonNode json) throws IOException {
    if (json.path("version").asInt() != VERSION) {
      throw new IOException("it is not of version " + VERSION);
    }
    if (!json.path("storageId").asText().equals(storageId)) {
      throw new IOException("it is of another storage");
    }
    List<Double> samples = new ArrayList<>();
    for (JsonNode sample : json.path("samples")) {
      samples.add(within(MeasuredDisk.PLAUSIBLE_RATES, sample));
    }
    Range<Double> shares = Range.closed(0.0, 1.0);
    return new State(
        new LastingRate(
            within(MeasuredDisk.PLAUSIBLE_RATES, json.path("bytesPerSecond")),
            json.path("firm").asBoolean(),
            samples),
        new LastingReliability(
            within(shares, json.path("reliability")), within(shares, json.path("faultShare"))));
  }

  private static double within(Range<Double> range, JsonNode number) throws IOException {
    if (!number.isNumber() || !range.contains(number.asDouble())) {
      throw new IOException("a figure is missing or out of range");
    }
    return number.asDouble();
  }
}
