package io.hdfsentropy.monitor.web;

import io.hdfsentropy.monitor.admin.BalanceWatcher;
import io.hdfsentropy.monitor.admin.MonitorState;
import io.hdfsentropy.support.page.ClusterPage;
import io.hdfsentropy.support.page.LiveFigures;
import java.io.IOException;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.hdfs.server.namenode.NameNodeHttpServer;
import org.apache.hadoop.http.HttpServer2;

/** The read-only page at /entropy. Public only because Jetty creates it. */
public final class EntropyServlet extends HttpServlet {
  private static final long serialVersionUID = 1L;
  private static final String STATE = MonitorState.class.getName();

  /** Hadoop's filters, authentication among them, cover every path of the server. */
  public static void addTo(NameNode nameNode, MonitorState state) {
    HttpServer2 server = nameNode.getHttpServer();
    server.setAttribute(STATE, state);
    server.addServlet("hdfs-entropy", "/entropy", EntropyServlet.class);
  }

  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    // Whoever may not see /jmx may not see this.
    if (!HttpServer2.isInstrumentationAccessAllowed(getServletContext(), request, response)) {
      return;
    }
    MonitorState state = (MonitorState) getServletContext().getAttribute(STATE);
    NameNode nameNode = NameNodeHttpServer.getNameNodeFromContext(getServletContext());
    BalanceWatcher.Snapshot snapshot = state.balance.last();
    String page =
        ClusterPage.render(
            nameNode.getHostAndPort() + ", " + nameNode.getState(),
            Optional.of(snapshot.time.truncatedTo(ChronoUnit.SECONDS).toString()),
            state.parts.notes(),
            snapshot.groups,
            Optional.of(
                LiveFigures.of(
                    state.progress(),
                    snapshot.concurrentAccessRates,
                    snapshot.history,
                    state.loads(),
                    state.avoidedDisks.last())));
    response.setContentType("text/html; charset=utf-8");
    response.getWriter().write(page);
  }

  @Override
  protected void doTrace(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    response.sendError(HttpServletResponse.SC_METHOD_NOT_ALLOWED);
  }
}
