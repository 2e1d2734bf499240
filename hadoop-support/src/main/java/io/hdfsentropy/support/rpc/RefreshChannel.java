package io.hdfsentropy.support.rpc;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.CommonConfigurationKeysPublic;
import org.apache.hadoop.ipc.ProtobufRpcEngine2;
import org.apache.hadoop.ipc.RPC;
import org.apache.hadoop.ipc.RefreshResponse;
import org.apache.hadoop.ipc.RemoteException;
import org.apache.hadoop.ipc.protocolPB.GenericRefreshProtocolClientSideTranslatorPB;
import org.apache.hadoop.ipc.protocolPB.GenericRefreshProtocolPB;
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.security.UserGroupInformation;

/**
 * A connection for one of the protocols that borrow the messages of Hadoop's generic refresh. It is
 * for callers that call again and again, so it never retries by itself.
 */
public final class RefreshChannel implements Closeable {
  /** The connection must outlast the pause between calls, or each would authenticate anew. */
  public static final Duration MAX_IDLE_TIME = Duration.ofMinutes(1);

  private static final int TIMEOUT_MILLIS = 60_000;

  private final GenericRefreshProtocolClientSideTranslatorPB proxy;

  /** The sockets are made as for the stock protocol, so that they come from the same address. */
  public RefreshChannel(
      Class<? extends GenericRefreshProtocolPB> protocol,
      Class<?> stockProtocol,
      InetSocketAddress nameNode,
      Configuration settings)
      throws IOException {
    Configuration conf = new Configuration(settings);
    conf.setInt(CommonConfigurationKeysPublic.IPC_CLIENT_CONNECT_MAX_RETRIES_KEY, 0);
    conf.setInt(
        CommonConfigurationKeysPublic.IPC_CLIENT_CONNECT_MAX_RETRIES_ON_SOCKET_TIMEOUTS_KEY, 0);
    conf.setInt(
        CommonConfigurationKeysPublic.IPC_CLIENT_CONNECTION_MAXIDLETIME_KEY,
        (int) MAX_IDLE_TIME.toMillis());
    RPC.setProtocolEngine(conf, protocol, ProtobufRpcEngine2.class);
    this.proxy =
        new GenericRefreshProtocolClientSideTranslatorPB(
            RPC.getProxy(
                protocol,
                RPC.getProtocolVersion(protocol),
                nameNode,
                UserGroupInformation.getLoginUser(),
                conf,
                NetUtils.getSocketFactory(conf, stockProtocol),
                TIMEOUT_MILLIS));
  }

  public RefreshResponse call(String identifier, String... args) throws IOException {
    return proxy.refresh(identifier, args).iterator().next();
  }

  /** Whether the NameNode has answered that it lacks the protocol. */
  public static boolean isUnknownProtocol(IOException e) {
    return e instanceof RemoteException
        && ((RemoteException) e).getClassName().equals(RPC.VersionMismatch.class.getName());
  }

  @Override
  public void close() throws IOException {
    proxy.close();
  }
}
