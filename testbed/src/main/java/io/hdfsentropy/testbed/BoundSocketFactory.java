package io.hdfsentropy.testbed;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import org.apache.hadoop.conf.Configurable;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.CommonConfigurationKeysPublic;
import org.apache.hadoop.net.StandardSocketFactory;

/** Makes connections come from one address, by which the NameNode tells where its caller is. */
public final class BoundSocketFactory extends StandardSocketFactory implements Configurable {
  private static final String ADDRESS_KEY = "testbed.socket.address";

  private Configuration conf = new Configuration(false);
  private String address = Network.OUTSIDE;

  /** Has whatever runs with these settings connect from this address. */
  public static void bind(Configuration conf, String address) {
    // Under Kerberos, Hadoop binds its sockets itself.
    if (!address.equals(Network.OUTSIDE)) {
      conf.set(
          CommonConfigurationKeysPublic.HADOOP_RPC_SOCKET_FACTORY_CLASS_DEFAULT_KEY,
          BoundSocketFactory.class.getName());
      conf.set(ADDRESS_KEY, address);
    }
  }

  @Override
  public Socket createSocket() throws IOException {
    Socket socket = super.createSocket();
    socket.bind(new InetSocketAddress(address, 0));
    return socket;
  }

  @Override
  public void setConf(Configuration conf) {
    this.conf = conf;
    this.address = conf.get(ADDRESS_KEY);
  }

  @Override
  public Configuration getConf() {
    return conf;
  }

  /** Hadoop shares RPC connections among equal factories. */
  @Override
  public boolean equals(Object other) {
    return other instanceof BoundSocketFactory factory && address.equals(factory.address);
  }

  @Override
  public int hashCode() {
    return address.hashCode();
  }
}
