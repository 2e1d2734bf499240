package io.hdfsentropy.balancer.report;

import java.io.PrintStream;

/** Standard output. On a terminal, one status line below the rest is redrawn in place. */
public final class Console {
  private static final String ERASE_LINE = "\r\u001b[K";

  private final PrintStream out;
  private final boolean isTerminal;
  private boolean statusIsShown;

  public Console(PrintStream out, boolean isTerminal) {
    this.out = out;
    this.isTerminal = isTerminal;
  }

  boolean isTerminal() {
    return isTerminal;
  }

  public void line(String text) {
    out.println(statusIsShown ? ERASE_LINE + text : text);
    statusIsShown = false;
  }

  public void status(String text) {
    out.print(ERASE_LINE + text);
    out.flush();
    statusIsShown = true;
  }
}
