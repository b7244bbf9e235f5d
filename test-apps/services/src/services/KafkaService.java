package services;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.tools.StorageTool;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Time;

/**
 * A Kafka broker that is its own controller, with its log in the working directory. A round sends
 * 5,000 records of 1 KiB and reads as many back.
 */
public final class KafkaService {
  private static final int RECORDS = 5000;
  private static final String SETTINGS =
      """
      process.roles=broker,controller
      node.id=1
      listeners=PLAINTEXT://%1$s,CONTROLLER://%2$s
      controller.quorum.voters=1@%2$s
      controller.listener.names=CONTROLLER
      log.dirs=kafka-log
      """;

  public static void main(String[] arguments) throws Exception {
    String broker = freeAddress();
    Path file =
        Files.writeString(Path.of("kafka.properties"), SETTINGS.formatted(broker, freeAddress()));
    StorageTool.execute(
        new String[] {"format", "-t", Uuid.randomUuid().toString(), "-c", file.toString()},
        System.out);
    Properties settings = new Properties();
    settings.load(Files.newBufferedReader(file));
    new KafkaRaftServer(KafkaConfig.fromProps(settings), Time.SYSTEM).startup();
    Map<String, Object> client = Map.of("bootstrap.servers", broker);
    Load.serve(() -> round(client));
  }

  private static void round(Map<String, Object> client) throws Exception {
    String topic = Thread.currentThread().getName();
    long first;
    try (var producer =
        new KafkaProducer<>(client, new ByteArraySerializer(), new ByteArraySerializer())) {
      first = producer.send(new ProducerRecord<>(topic, new byte[1024])).get().offset();
      for (int i = 1; i < RECORDS; i++) {
        producer.send(new ProducerRecord<>(topic, new byte[1024]));
      }
    }
    try (var consumer =
        new KafkaConsumer<>(client, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
      TopicPartition partition = new TopicPartition(topic, 0);
      consumer.assign(List.of(partition));
      consumer.seek(partition, first);
      for (int read = 0; read < RECORDS; ) {
        int count = consumer.poll(Duration.ofMinutes(1)).count();
        if (count == 0) {
          throw new IllegalStateException("only " + read + " records came back");
        }
        read += count;
      }
    }
  }

  private static String freeAddress() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      return "127.0.0.1:" + socket.getLocalPort();
    }
  }
}
