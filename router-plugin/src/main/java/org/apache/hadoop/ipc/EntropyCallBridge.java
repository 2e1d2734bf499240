package org.apache.hadoop.ipc;

/**
 * The resolver's access to the RPC that its thread is serving, which Hadoop does not pass on.
 * Internal.
 */
public final class EntropyCallBridge {
  /** What Hadoop calls every request that came through WebHDFS. */
  public static final String FROM_THE_WEB = "(external)";

  private static final String ROUTERS_PROTOCOL =
      "org.apache.hadoop.hdfs.server.federation.router.RouterClientProtocol";

  private EntropyCallBridge() {}

  /**
   * Empty on a thread that serves no call. Of the requests through WebHDFS, it names only renames.
   */
  public static String currentMethod() {
    Server.Call call = Server.getCurCall().get();
    String method = call == null ? "" : call.getDetailedMetricsName();
    if (method.equals(FROM_THE_WEB)) {
      // Only the stack tells what such a request is for.
      for (StackTraceElement frame : Thread.currentThread().getStackTrace()) {
        if (frame.getClassName().equals(ROUTERS_PROTOCOL)
            && frame.getMethodName().startsWith("rename")) {
          return frame.getMethodName();
        }
      }
    }
    return method;
  }

  /** The same object for as long as the call lasts. */
  public static Object currentCall() {
    return Server.getCurCall().get();
  }
}
