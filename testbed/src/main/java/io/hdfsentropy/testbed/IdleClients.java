package io.hdfsentropy.testbed;

import static org.awaitility.Awaitility.await;

import com.google.common.io.Closer;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;

/**
 * Connections that a DataNode counts as transfers in its heartbeats, though they cost no disk time.
 */
public final class IdleClients implements Closeable {
  private final Closer sockets = Closer.create();

  private IdleClients() {}

  /** Returns once the NameNode knows. The DataNode ends them after dfs.client.socket-timeout. */
  public static IdleClients connect(TestCluster cluster, TestNode node, int count)
      throws IOException {
    IdleClients clients = new IdleClients();
    InetSocketAddress address = cluster.dataNode(node).getXferAddress();
    for (int i = 0; i < count; i++) {
      clients.sockets.register(new Socket(address.getAddress(), address.getPort()));
    }
    await("transfers on " + node)
        .atMost(TestCluster.PATIENCE)
        .until(() -> cluster.descriptor(node).getXceiverCount() >= count);
    return clients;
  }

  @Override
  public void close() throws IOException {
    sockets.close();
  }
}
