package org.apache.hadoop.ipc;

import java.util.concurrent.ConcurrentHashMap;

/** The monitor's access to the package-private parts of an RPC server. Internal. */
public final class EntropyRpcBridge {
  private EntropyRpcBridge() {}

  /**
   * Lets protocols be added while the server runs. Hadoop keeps them in a plain map, which seems
   * empty to the handlers while it grows.
   */
  @SuppressWarnings("EnumOrdinal") // Hadoop indexes the list by it.
  public static void makeProtocolsConcurrent(RPC.Server server, RPC.RpcKind kind) {
    server.protocolImplMapArray.set(
        kind.ordinal(), new ConcurrentHashMap<>(server.getProtocolImplMap(kind)));
  }
}
