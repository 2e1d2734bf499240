package io.hdfsentropy.testbed.charts;

import com.google.common.xml.XmlEscapers;
import java.util.List;

/**
 * Draws a table as groups of horizontal bars. Chart libraries measure text with the machine's
 * fonts, so their output could not be compared with the files in the repository.
 */
final class BarChart {
  private static final List<String> COLORS = List.of("#b0b7bf", "#5b8db8", "#1b7f4b");
  private static final int WIDTH = 720;
  private static final int MARGIN = 16;
  private static final int LINE_HEIGHT = 20;
  private static final int BAR_HEIGHT = 14;
  private static final int LEGEND_WIDTH = 200;
  private static final int FIGURE_WIDTH = 50;

  private final FigureTable table;
  private final StringBuilder shapes = new StringBuilder();
  private final double pixelsPerUnit;
  private final double zeroX;
  private int y = MARGIN;

  private BarChart(FigureTable table) {
    this.table = table;
    double lowest = Math.min(0, table.range().getMin());
    pixelsPerUnit = (WIDTH - 2 * MARGIN - FIGURE_WIDTH) / (table.range().getMax() - lowest);
    zeroX = MARGIN - lowest * pixelsPerUnit;
  }

  static String draw(FigureTable table) {
    BarChart chart = new BarChart(table);
    chart.drawHeading();
    table.rows().forEach(chart::drawGroup);
    return """
    <svg xmlns="http://www.w3.org/2000/svg" width="%s" height="%s" font-family="sans-serif" font-size="12">
    <rect width="100%%" height="100%%" fill="white"/>
    %s</svg>
    """
        .formatted(WIDTH, chart.y + MARGIN, chart.shapes);
  }

  private void drawHeading() {
    text(MARGIN, "bold", table.title());
    y += LINE_HEIGHT;
    for (int series = 0; series < table.series().size(); series++) {
      int x = MARGIN + series * LEGEND_WIDTH;
      bar(x, BAR_HEIGHT, series);
      text(x + LINE_HEIGHT, "normal", table.series().get(series));
    }
    y += LINE_HEIGHT;
  }

  private void drawGroup(FigureTable.Row row) {
    y += LINE_HEIGHT / 2;
    text(zeroX, "normal", row.label());
    y += BAR_HEIGHT + 2;
    for (int series = 0; series < row.figures().size(); series++) {
      String figure = row.figures().get(series);
      double endX = zeroX + Double.parseDouble(figure) * pixelsPerUnit;
      bar(Math.min(zeroX, endX), Math.abs(endX - zeroX), series);
      text(Math.max(zeroX, endX) + 4, "normal", figure);
      y += BAR_HEIGHT + 1;
    }
  }

  private void bar(double x, double width, int series) {
    shapes.append(
        "<rect x='%s' y='%s' width='%s' height='%s' fill='%s'/>\n"
            .formatted(Math.round(x), y, Math.round(width), BAR_HEIGHT, COLORS.get(series)));
  }

  private void text(double x, String weight, String text) {
    shapes.append(
        "<text x='%s' y='%s' font-weight='%s'>%s</text>\n"
            .formatted(
                Math.round(x),
                y + BAR_HEIGHT - 3,
                weight,
                XmlEscapers.xmlContentEscaper().escape(text)));
  }
}
