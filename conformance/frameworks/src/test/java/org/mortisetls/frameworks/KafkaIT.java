package org.mortisetls.frameworks;

import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.tools.StorageTool;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Time;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.fixtures.TestLeaf;
import org.mortisetls.interop.harness.Loopback;
import org.mortisetls.interop.harness.Program;

/** A real broker and its clients, all under the agent. Their certificate has only a common name. */
class KafkaIT {
  @Test
  void recordsGoThroughABroker(@TempDir Path folder) throws Exception {
    var site = new Site(folder);
    var jvm = new Jvm(site);
    TestLeaf leaf = site.authority.draft(KeyAlgorithm.P_256).subject("CN=localhost").issue();
    assertNull(leaf.certificate().getSubjectAlternativeNames());
    Path settings =
        Files.writeString(
            folder.resolve("kafka.properties"),
            """
            ssl.keystore.type=PKCS12
            ssl.keystore.location=%1$s
            ssl.keystore.password=%3$s
            ssl.truststore.type=PKCS12
            ssl.truststore.location=%2$s
            ssl.truststore.password=%3$s

            security.protocol=SSL
            bootstrap.servers=localhost:%4$d

            ssl.client.auth=required
            process.roles=broker,controller
            node.id=1
            log.dirs=data
            log.cleaner.dedupe.buffer.size=2097152
            listeners=SSL://127.0.0.1:%4$d,CONTROLLER://127.0.0.1:%5$d
            advertised.listeners=SSL://localhost:%4$d,CONTROLLER://localhost:%5$d
            listener.security.protocol.map=SSL:SSL,CONTROLLER:SSL
            inter.broker.listener.name=SSL
            controller.listener.names=CONTROLLER
            controller.quorum.voters=1@localhost:%5$d
            """
                .formatted(
                    site.keyStore(leaf),
                    site.trustStore(),
                    new String(Site.PASSWORD),
                    Loopback.freePort(),
                    Loopback.freePort()));
    try (Program broker = jvm.startUnderAgent(Jvm.main(Broker.class), settings)) {
      broker.await("^started\n");
      String output = Jvm.finish(jvm.startUnderAgent(Jvm.main(Clients.class), settings));
      assertTrue(output.contains("received what was sent: true"), output);
      Jvm.assertCarried(2, "client", output);
      Jvm.assertCarried(2, "server", broker.output());
    }
  }

  private static Properties load(String file) throws Exception {
    var settings = new Properties();
    try (Reader in = Files.newBufferedReader(Path.of(file))) {
      settings.load(in);
    }
    return settings;
  }

  static final class Broker {
    public static void main(String[] arguments) throws Exception {
      String cluster = "--cluster-id=" + Uuid.randomUuid();
      StorageTool.execute(new String[] {"format", cluster, "--config", arguments[0]}, System.out);
      new KafkaRaftServer(KafkaConfig.fromProps(load(arguments[0])), Time.SYSTEM).startup();
      System.out.println("started");
    }
  }

  static final class Clients {
    public static void main(String[] arguments) throws Exception {
      Properties settings = load(arguments[0]);
      List<String> sent = Collections.nCopies(5, "0123456789".repeat(10_000));
      try (var producer =
          new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer())) {
        for (String value : sent) {
          producer.send(new ProducerRecord<>("topic", value)).get();
        }
      }
      List<String> received = new ArrayList<>();
      try (var consumer =
          new KafkaConsumer<>(settings, new StringDeserializer(), new StringDeserializer())) {
        List<TopicPartition> partitions = List.of(new TopicPartition("topic", 0));
        consumer.assign(partitions);
        consumer.seekToBeginning(partitions);
        for (int round = 0; round < 40 && received.size() < sent.size(); round++) {
          consumer.poll(Duration.ofSeconds(1)).forEach(record -> received.add(record.value()));
        }
      }
      System.out.println("received what was sent: " + received.equals(sent));
    }
  }
}
