package io.hdfsentropy.balancer.pacing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.auto.value.AutoValue;
import com.google.common.io.ByteStreams;
import com.google.common.net.InetAddresses;
import io.hdfsentropy.support.io.Json;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLEncoder;
import java.net.UnknownHostException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSUtil;
import org.apache.hadoop.hdfs.client.HdfsClientConfigKeys;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.web.URLConnectionFactory;
import org.apache.hadoop.security.SecurityUtil;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.security.authentication.client.AuthenticationException;

/** Reads the count and mean time of a DataNode's reads, without the balancer's. Thread-safe. */
public final class DataNodeJmx implements AutoCloseable {
  private static final int TIMEOUT_MILLIS = 3_000;
  private static final int MAX_ANSWER_BYTES = 1 << 20;

  @AutoValue
  public abstract static class Reading {
    /** The number of reads since the DataNode started. */
    public abstract long reads();

    /** The mean time of a read since the DataNode's metrics were last collected. */
    public abstract double meanMillis();
  }

  private final URLConnectionFactory connections;
  private final boolean https;
  private final boolean byHostName;

  public DataNodeJmx(Configuration conf) {
    connections =
        URLConnectionFactory.newDefaultURLConnectionFactory(TIMEOUT_MILLIS, TIMEOUT_MILLIS, conf);
    https = DFSUtil.getHttpPolicy(conf).isHttpsEnabled();
    byHostName =
        conf.getBoolean(
            HdfsClientConfigKeys.DFS_CLIENT_USE_DN_HOSTNAME,
            HdfsClientConfigKeys.DFS_CLIENT_USE_DN_HOSTNAME_DEFAULT);
  }

  /** SPNEGO takes its ticket from the subject of the calling thread. */
  public Reading read(DatanodeInfo node) throws IOException {
    return SecurityUtil.doAsLoginUser(() -> fetch(node));
  }

  private Reading fetch(DatanodeInfo node) throws IOException {
    URLConnection connection;
    try {
      connection =
          connections.openConnection(
              urlOf(node), /* isSpnego= */ UserGroupInformation.isSecurityEnabled());
    } catch (AuthenticationException e) {
      throw new IOException(e.getMessage(), e);
    }
    try (InputStream in = ByteStreams.limit(connection.getInputStream(), MAX_ANSWER_BYTES)) {
      JsonNode bean =
          Json.parse(new String(ByteStreams.toByteArray(in), UTF_8)).path("beans").path(0);
      if (!bean.has("ReadBlockOpNumOps")) {
        throw new IOException("Its JMX has no ReadBlockOpNumOps");
      }
      return new AutoValue_DataNodeJmx_Reading(
          bean.path("ReadBlockOpNumOps").asLong(), bean.path("ReadBlockOpAvgTime").asDouble());
    }
  }

  @Override
  public void close() {
    connections.destroy();
  }

  private URL urlOf(DatanodeInfo node) throws IOException {
    boolean secure = UserGroupInformation.isSecurityEnabled();
    String query = "/jmx?qry=Hadoop:name=DataNodeActivity-*-" + node.getXferPort() + ",*";
    String user =
        secure
            ? ""
            : "&user.name="
                + URLEncoder.encode(
                    UserGroupInformation.getCurrentUser().getShortUserName(), UTF_8.name());
    return new URL(
        https ? "https" : "http",
        hostOf(node, secure),
        https ? node.getInfoSecurePort() : node.getInfoPort(),
        query + user);
  }

  /** Certificates and principals have names in them, not addresses. */
  private String hostOf(DatanodeInfo node, boolean secure) throws UnknownHostException {
    if (byHostName) {
      return node.getHostName();
    }
    return secure || https
        ? InetAddresses.forString(node.getIpAddr()).getCanonicalHostName()
        : node.getIpAddr();
  }
}
