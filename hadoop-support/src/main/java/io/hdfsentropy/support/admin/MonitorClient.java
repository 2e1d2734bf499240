package io.hdfsentropy.support.admin;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.ImmutableList;
import io.hdfsentropy.support.io.Json;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.CommonConfigurationKeysPublic;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.DFSUtilClient;
import org.apache.hadoop.ipc.ProtobufRpcEngine2;
import org.apache.hadoop.ipc.RPC;
import org.apache.hadoop.ipc.RefreshResponse;
import org.apache.hadoop.ipc.RemoteException;
import org.apache.hadoop.ipc.RpcNoSuchProtocolException;
import org.apache.hadoop.ipc.protocolPB.GenericRefreshProtocolClientSideTranslatorPB;
import org.apache.hadoop.ipc.protocolPB.GenericRefreshProtocolPB;
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.security.UserGroupInformation;

/** Asks one NameNode's monitor, over the NameNode's own RPC. */
public final class MonitorClient {
  private static final int TIMEOUT_MILLIS = 60_000;

  /** The NameNode answers, but has no monitor. */
  public static final class AbsentException extends IOException {
    private static final long serialVersionUID = 1L;

    AbsentException() {
      super("it does not run hdfs-entropy's monitor; see hdfs entropy doctor");
    }
  }

  private final InetSocketAddress address;
  private final Configuration conf;

  public MonitorClient(InetSocketAddress address, Configuration settings) {
    this.address = address;
    this.conf = new Configuration(settings);
    // This protocol looks for the server's principal under a general name.
    conf.set(
        CommonConfigurationKeysPublic.HADOOP_SECURITY_SERVICE_USER_NAME_KEY,
        conf.get(DFSConfigKeys.DFS_NAMENODE_KERBEROS_PRINCIPAL_KEY, ""));
    // Hadoop's defaults would keep the caller waiting for minutes on a NameNode that is down.
    conf.setInt(CommonConfigurationKeysPublic.IPC_CLIENT_CONNECT_MAX_RETRIES_KEY, 0);
    conf.setInt(
        CommonConfigurationKeysPublic.IPC_CLIENT_CONNECT_MAX_RETRIES_ON_SOCKET_TIMEOUTS_KEY, 0);
    RPC.setProtocolEngine(conf, GenericRefreshProtocolPB.class, ProtobufRpcEngine2.class);
  }

  /** Returns a client for each NameNode behind the URI, which may name a nameservice. */
  public static ImmutableList<MonitorClient> ofNameservice(URI uri, Configuration conf) {
    Map<String, InetSocketAddress> byId =
        DFSUtilClient.getHaNnRpcAddresses(conf).get(uri.getHost());
    Collection<InetSocketAddress> addresses =
        byId == null ? ImmutableList.of(DFSUtilClient.getNNAddress(uri)) : byId.values();
    return addresses.stream()
        .map(address -> new MonitorClient(address, conf))
        .collect(toImmutableList());
  }

  public String address() {
    return NetUtils.getHostPortString(address);
  }

  /** Runs one of the commands of {@link AdminProtocol}. */
  public JsonNode ask(List<String> command) throws IOException {
    for (RefreshResponse response : call(command)) {
      if (response.getReturnCode() != AdminProtocol.OK) {
        throw new IOException(response.getMessage());
      }
      if (!response.getMessage().isEmpty()) {
        return Json.parse(response.getMessage());
      }
    }
    throw new AbsentException();
  }

  private Collection<RefreshResponse> call(List<String> command) throws IOException {
    Class<GenericRefreshProtocolPB> protocol = GenericRefreshProtocolPB.class;
    try (GenericRefreshProtocolClientSideTranslatorPB nameNode =
        new GenericRefreshProtocolClientSideTranslatorPB(
            RPC.getProxy(
                protocol,
                RPC.getProtocolVersion(protocol),
                address,
                UserGroupInformation.getCurrentUser(),
                conf,
                NetUtils.getDefaultSocketFactory(conf),
                TIMEOUT_MILLIS))) {
      return nameNode.refresh(AdminProtocol.IDENTIFIER, command.toArray(new String[0]));
    } catch (RemoteException e) {
      // Hadoop's registry throws IllegalArgumentException for an identifier that it lacks.
      // A Router lacks the whole protocol.
      throw e.getClassName().equals(IllegalArgumentException.class.getName())
              || e.getClassName().equals(RpcNoSuchProtocolException.class.getName())
          ? new AbsentException()
          : e;
    }
  }
}
