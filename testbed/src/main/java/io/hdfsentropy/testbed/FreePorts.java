package io.hdfsentropy.testbed;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.concurrent.ThreadLocalRandom;

/** Ports on loopback that a daemon can give up and take again when it restarts. */
public final class FreePorts {
  /** Below the ports that the kernel gives to clients, one of which could take the daemon's. */
  private int next = ThreadLocalRandom.current().nextInt(20_000, 30_000);

  public int next() throws IOException {
    try (ServerSocket socket = new ServerSocket(next++, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (BindException taken) {
      return next();
    }
  }
}
