package org.apache.hadoop.ipc;

/** Gives the resolver the RPC that its thread serves, which Hadoop does not pass on. Internal. */
public final class EntropyCallBridge {
  /** What Hadoop calls every request that came through WebHDFS. */
  public static final String FROM_THE_WEB = "(external)";

  private static final String ROUTERS_PROTOCOL =
      "org.apache.hadoop.hdfs.server.federation.router.RouterClientProtocol";

  private EntropyCallBridge() {}

  /** Names the RPC's method, or is empty outside a call. Of WebHDFS's, only renames are named. */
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

  /** Returns an object that identifies the call for as long as it lasts. */
  public static Object currentCall() {
    return Server.getCurCall().get();
  }
}
