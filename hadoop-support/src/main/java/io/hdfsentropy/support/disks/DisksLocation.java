package io.hdfsentropy.support.disks;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.io.ByteStreams;
import io.hdfsentropy.core.model.ReliabilityModel;
import io.hdfsentropy.core.rates.RateTable;
import io.hdfsentropy.support.settings.Settings;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.MalformedURLException;
import java.net.URL;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where the disks file is, and the model by which every part reads it. */
public final class DisksLocation {
  private final String name;
  private final ClassLoader classPath;
  private final ReliabilityModel model;

  public DisksLocation(String name, ClassLoader classPath, ReliabilityModel model) {
    this.name = name;
    this.classPath = classPath;
    this.model = model;
  }

  public RateTable load() throws DisksFileException {
    Optional<byte[]> content = read();
    return content.isPresent() ? parse(content.get()) : RateTable.EMPTY;
  }

  RateTable parse(byte[] content) throws DisksFileException {
    return DisksFile.parse(name, content, model);
  }

  ReliabilityModel model() {
    return model;
  }

  public String name() {
    return name;
  }

  /** Returns the content, or empty if the default file is absent. Any other file must exist. */
  Optional<byte[]> read() throws DisksFileException {
    URL url = locate();
    if (url == null) {
      if (name.equals(Settings.DISKS_FILE.defaultValue())) {
        return Optional.empty();
      }
      throw new DisksFileException(
          name,
          "is not on the class path; put it into $HADOOP_CONF_DIR, or set "
              + Settings.DISKS_FILE.name()
              + " to an absolute path");
    }
    try (InputStream in = url.openStream()) {
      return Optional.of(ByteStreams.toByteArray(ByteStreams.limit(in, DisksFile.MAX_BYTES + 1L)));
    } catch (IOException e) {
      throw new DisksFileException(name, "cannot be read: " + quote(e.toString()));
    }
  }

  private @Nullable URL locate() throws DisksFileException {
    File file = new File(name);
    if (!file.isAbsolute()) {
      return classPath.getResource(name);
    }
    // Opening a pipe or a device could block for ever.
    if (!file.isFile()) {
      throw new DisksFileException(
          name, file.exists() ? "is not a regular file" : "does not exist");
    }
    try {
      return file.toURI().toURL();
    } catch (MalformedURLException e) {
      throw new DisksFileException(name, "is not a valid path");
    }
  }
}
