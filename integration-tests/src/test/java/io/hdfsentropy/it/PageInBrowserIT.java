package io.hdfsentropy.it;

import static io.hdfsentropy.testbed.TestCluster.cluster;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.Lists;
import io.hdfsentropy.testbed.Checkout;
import io.hdfsentropy.testbed.DiskReporter;
import io.hdfsentropy.testbed.SyntheticDataNodes;
import io.hdfsentropy.testbed.TestCluster;
import java.awt.image.BufferedImage;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import javax.imageio.ImageIO;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs in the Maven profile "all-tests". The screenshots stay in target/. */
@Tag("browser")
class PageInBrowserIT {
  private static final int BAR_COLOUR = 0x3f7fb8;
  private static final int WIDTH = 1150;
  private static final int HEIGHT = 800;

  @TempDir Path folder;

  @Test
  void showsARecoveryUnderWay() throws Exception {
    try (TestCluster cluster =
        cluster()
            .withProduct()
            .referenceNodes()
            .withoutDisksFile()
            .placingRegardlessOfLoad()
            .start()) {
      cluster.files(150).write();
      cluster.describeDisks();
      cluster.nameNodes().awaitMetric("DisksFileRows", 9);
      // Keeps the last copies from ending before the page is fetched.
      cluster.node("slow1").hang();
      cluster.kill(cluster.node("medium1"));
      cluster.nameNodes().awaitMetric("RecoveryFinishedBlocks", 20);

      // A browser's first start can take longer than the monitor waits for the hung copies.
      Path saved =
          Files.writeString(folder.resolve("page.html"), Http.get(cluster, "/entropy").body());

      Document page = visit(saved.toUri(), "recovery.png");
      assertThat(page.select("#recovery").text()).contains("recovering", "Time left");
      assertThat(page.select("tbody tr")).hasSize(8);
      assertThat(page.select("svg")).hasSize(2);
      cluster.verify();
    }
  }

  @Test
  void staysShortWithThousandsOfNodesAndKeepsTheirNamesAsText() throws Exception {
    String hostile = "<img src=x onerror=alert(1)>";
    try (TestCluster cluster = cluster().withProduct().start();
        SyntheticDataNodes nodes = new SyntheticDataNodes(cluster, 5_000)) {
      DatanodeDescriptor renamed =
          cluster
              .namesystem()
              .getBlockManager()
              .getDatanodeManager()
              .getDatanodes()
              .iterator()
              .next();
      FieldUtils.writeField(renamed, "hostName", hostile, true);
      await()
          .atMost(TestCluster.PATIENCE)
          .until(
              () -> Http.get(cluster, "/entropy").body(),
              text ->
                  text.contains("onerror")
                      && text.contains("5000 nodes")
                      && text.contains("healthy disks"));

      Document page = visit(Http.uri(cluster, "/entropy"), "large.png");
      assertThat(page.select("tbody tr")).hasSize(5_000);
      assertThat(page.select("details:not([open]) tbody tr")).hasSize(4_950);
      assertThat(page.select("td").eachText()).contains(hostile);
      assertThat(page.select("img, script, [src], [href]:not([href^=data:])")).isEmpty();
    }
  }

  @Test
  void putsAFewSickDisksAmongSeventyThousandFirst() throws Exception {
    String hostile = "/\"><img src=x onerror=alert(1)>";
    try (TestCluster cluster =
            cluster().withProduct().set(DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_KEY, "3s").start();
        SyntheticDataNodes nodes = new SyntheticDataNodes(cluster, 3_000, 24)) {
      for (int i = 0; i < 3_000; i++) {
        DatanodeDescriptor node = nodes.nodes().get(i);
        List<DiskReporter.Reading> disks =
            Arrays.stream(node.getStorageInfos())
                .map(disk -> new DiskReporter.Reading(disk.getStorageID(), 200e6, 0, 1))
                .collect(Collectors.toList());
        if (i % 1_000 == 7) {
          disks.set(
              5,
              List.of(
                      disks.get(5).found("slow"),
                      disks.get(5).found("failing"),
                      disks.get(5).marked())
                  .get(i / 1_000));
        }
        String description = DiskReporter.description(disks);
        try (DiskReporter reporter = new DiskReporter(cluster, node.getIpAddr())) {
          reporter.send(
              node.getDatanodeUuid(),
              DiskReporter.load(disks),
              i == 7
                  ? description.replace("/data/sd5", hostile.replace("\"", "\\\""))
                  : description);
        }
      }
      await()
          .atMost(TestCluster.PATIENCE)
          .until(
              () -> Http.get(cluster, "/entropy").body(),
              text -> text.contains("<dd>71997</dd>") && text.contains("3000 nodes"));

      Document page = visit(Http.uri(cluster, "/entropy"), "sick.png");

      assertThat(page.selectFirst("section").select("tbody tr").eachText())
          .hasSize(3)
          .anyMatch(row -> row.contains(hostile + " slow: the test says so"));
      assertThat(page.select(".marks").text().replace(" ", "")).hasSize(72_000);
      assertThat(page.select(".marks [title]")).hasSize(3);
      assertThat(page.select("img, script, [src], [onerror]")).isEmpty();
    }
  }

  /** Returns the document as the browser built it, having checked that it drew the bars. */
  private Document visit(URI page, String screenshotName) throws Exception {
    Path screenshot = Checkout.file("integration-tests/target/" + screenshotName);
    Files.deleteIfExists(screenshot);
    List<String> command =
        Lists.newArrayList(
            System.getProperty("chromium", "chromium"),
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--no-proxy-server",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost",
            "--hide-scrollbars",
            "--user-data-dir=" + folder.resolve("profile"),
            "--window-size=" + WIDTH + "," + HEIGHT,
            "--screenshot=" + screenshot,
            "--dump-dom",
            page.toString());
    if (System.getProperty("user.name").equals("root")) {
      command.add("--no-sandbox");
    }
    Path dom = folder.resolve("dom.html");
    Process browser =
        new ProcessBuilder(command)
            .redirectOutput(dom.toFile())
            .redirectError(folder.resolve("log").toFile())
            .start();
    try {
      assertThat(browser.waitFor(TestCluster.PATIENCE.toSeconds(), SECONDS))
          .as("the browser ends")
          .isTrue();
    } finally {
      browser.destroyForcibly();
    }
    BufferedImage image = ImageIO.read(screenshot.toFile());
    int[] pixels =
        image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
    assertThat(Arrays.stream(pixels).filter(pixel -> (pixel & 0xffffff) == BAR_COLOUR).count())
        .as("pixels of bars")
        .isGreaterThan(10_000);
    assertThat(image.getRGB(image.getWidth() - 1, 0, 1, image.getHeight(), null, 0, 1))
        .as("the right margin")
        .containsOnly(image.getRGB(0, 0));
    return Jsoup.parse(dom);
  }
}
