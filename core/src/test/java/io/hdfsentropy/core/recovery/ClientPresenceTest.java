package io.hdfsentropy.core.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class ClientPresenceTest {
  private final ClientPresence clients = new ClientPresence(Duration.ofSeconds(3));

  @Test
  void opensAloneAreNoClients() {
    clients.noteReadBegun(0);

    assertThat(clients.isPresent(1)).isFalse();
  }

  @Test
  void clientsThatHaveGoneAreSoonForgotten() {
    clients.noteClientAtWork(0);

    assertThat(clients.isPresent(5_999)).isTrue();
    assertThat(clients.isPresent(6_000)).isFalse();
  }

  @Test
  void sightingLastsAMinuteWhileReadsGoOn() {
    clients.noteClientAtWork(0);
    clients.noteReadBegun(58_000);

    assertThat(clients.isPresent(59_999)).isTrue();
    assertThat(clients.isPresent(60_000)).isFalse();
  }
}
